import { create } from "zustand";
import { clamp, dot, type Vector } from "../core/base/vector.ts";
import type { BasisChoice } from "../core/scene/basis/choice.ts";
import { type Camera, FITTED_CAMERA } from "../core/scene/camera.ts";
import { BASIS_ITEM, type BasisFacts } from "../session/basis-facts.ts";
import type { PointReading } from "../session/view/requests.ts";
import { resultOrNotify } from "./notices.ts";
import { openLesson } from "./open-lesson.ts";
import { frameIn } from "./playback/frames.ts";
import { activePane, studio } from "./state.ts";
import { enterTopic, type LessonName, leaveTopic, useTeaching } from "./teaching.ts";
import { setCamera, setViewFlags, showItem } from "./view.ts";
import { viewer } from "./viewer-worker.ts";

const FIRST: BasisChoice = {
  source: { cell: "triangle" },
  family: "lagrange",
  degree: 2,
  node: 0,
  rule: "none",
  order: 2,
};
/** From the usual direction a triangle is seen almost edge on. */
const OVER_THE_HYPOTENUSE: Camera = { ...FITTED_CAMERA, azimuth: 118, tilt: 32 };
const DEGREES_PER_RADIAN = 180 / Math.PI;

/** What the controls show, and the facts about the last function that was drawn. */
export const useBasis = create<{ choice: BasisChoice; facts?: BasisFacts }>(() => ({ choice: FIRST }));

/** Turns a solid so that its side with this normal can be seen. */
function turnTowards(outward: Vector): void {
  const { camera } = studio();
  const [around, above] = [camera.azimuth / DEGREES_PER_RADIAN, camera.tilt / DEGREES_PER_RADIAN];
  const toward: Vector = [Math.sin(around) * Math.cos(above), -Math.cos(around) * Math.cos(above), Math.sin(above)];
  if (dot(toward, outward) > 0.05) return;
  const isUpright = Math.hypot(outward[0], outward[1]) < 0.1;
  const azimuth = isUpright ? camera.azimuth : Math.atan2(outward[0], -outward[1]) * DEGREES_PER_RADIAN + 20;
  setCamera({ ...camera, azimuth, tilt: outward[2] < -0.3 ? -FITTED_CAMERA.tilt : FITTED_CAMERA.tilt });
}

let requests = 0;

export async function chooseBasis(change: Partial<BasisChoice>, near?: PointReading): Promise<void> {
  const request = ++requests;
  const choice = { ...useBasis.getState().choice, ...change };
  useBasis.setState({ choice });
  const facts = resultOrNotify(await viewer.showBasis(choice, near));
  if (request !== requests) return;
  const last = useBasis.getState().facts;
  useBasis.setState(facts ? { choice: facts.choice, facts } : { choice: last?.choice ?? FIRST });
  if (!facts) return;
  showItem(BASIS_ITEM);
  if (change.source) {
    setViewFlags("");
    setCamera("cell" in change.source && change.source.cell === "triangle" ? OVER_THE_HYPOTENUSE : FITTED_CAMERA);
  }
  if (facts.outward) turnTowards(facts.outward);
}

export function sourceOf(item: string): BasisChoice["source"] {
  const state = studio();
  const { item: shown, picture } = activePane(state);
  return { item, frame: frameIn(state, item), mark: (shown === item && picture?.view.mark) || "" };
}

/** What the explorer has taken the place of. */
let behind: { topic?: LessonName; step: number; item?: string } = { step: 0 };

export async function closeExplorer(): Promise<void> {
  const { topic, step, item } = behind;
  if (studio().items.some(({ id }) => id === item)) showItem(item);
  await (topic ? openLesson(topic, step, true) : leaveTopic());
}

export async function startExplorer(isOnMesh: boolean = false): Promise<void> {
  const { item, picture } = activePane(studio());
  const { camera } = studio();
  const { topic, step } = useTeaching.getState();
  if (item !== BASIS_ITEM) behind = { topic: topic === "basis" ? undefined : topic, step, item };
  enterTopic("basis");
  if (item === BASIS_ITEM) return;
  if (!isOnMesh || item === undefined) return chooseBasis(FIRST);
  const degree = Number(/^P(\d+)/.exec(picture?.subject.summary ?? "")?.[1] ?? 1);
  await chooseBasis({ ...FIRST, source: sourceOf(item), degree: clamp(degree, 1, 10) });
  if (!picture?.view.elevation) setCamera(camera);
}
