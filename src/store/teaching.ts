import { create } from "zustand";
import { BASIS_ITEM } from "../session/basis-facts.ts";
import { studio, update } from "./state.ts";
import { viewer } from "./viewer-worker.ts";

/** In their order. A lesson's text is `lessons/NAME.md`, and its name is a part of its link. */
export const LESSONS = {
  hats: { title: "From hat functions to a matrix", summary: "What the unknowns are, and where the entries come from." },
  boundaries: { title: "Boundary conditions", summary: "Those that you impose, and those that come by themselves." },
  convergence: { title: "Convergence orders", summary: "How fast the error falls, and how that finds a bug." },
  stokes: { title: "Why P1-P1 Stokes fails", summary: "Pressures that no velocity can feel." },
  stability: { title: "Time-step stability", summary: "The shortest wave on the mesh sets the longest step." },
  adaptation: { title: "Singularities and adaptation", summary: "One corner spoils the order; the mesh wins it back." },
} as const;

export type LessonName = keyof typeof LESSONS;
export type Topic = LessonName | "basis";

/** What the sidebar's last tab holds. The rest of a lesson or of the explorer loads on demand. */
export const useTeaching = create<{ topic?: Topic; step: number }>(() => ({ step: 0 }));

/** The address follows the lesson, so that it can be copied or reloaded. */
async function setTopic(topic: Topic | undefined, step: number): Promise<void> {
  useTeaching.setState({ topic, step });
  const parameters = { lesson: topic, step: step > 0 && step + 1, embed: studio().embedding };
  const query = Object.entries(parameters).flatMap(([key, value]) => (value ? `${key}=${value}` : []));
  history.replaceState(history.state, "", query.length > 0 ? `?${query.join("&")}` : location.pathname);
  if (topic !== "basis" && studio().items.some(({ id }) => id === BASIS_ITEM)) await viewer.close(BASIS_ITEM);
}

export function enterTopic(topic: Topic, step: number = 0): void {
  void setTopic(topic, step);
  update({ sidebar: "teaching", dialog: undefined });
}

export async function leaveTopic(): Promise<void> {
  if (!useTeaching.getState().topic) return;
  update(({ problem, sidebar }) => ({ sidebar: sidebar && (problem ? "problem" : "files") }));
  await setTopic(undefined, 0);
}
