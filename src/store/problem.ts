// The problem in the editor, and the changes that the user makes to it. `run/machine.ts` decides when it runs.
import { baseName } from "../core/formats/paths.ts";
import type { Recipe } from "../core/formats/recipe.ts";
import type { ParamValue } from "../core/language/host.ts";
import { noteOf } from "../core/language/note.ts";
import type { StarterKind } from "../core/language/starters.ts";
import { type Item, isResultId } from "../session/item.ts";
import { download } from "./disk.ts";
import { resultOrNotify } from "./notices.ts";
import { runMachine } from "./run/instance.ts";
import { type NamedView, type ProblemState, studio, update, updateProblem } from "./state.ts";
import { viewer } from "./viewer-worker.ts";

let problemCount = 0;

export function requestRun(): void {
  runMachine.send({ type: "runRequested" });
}

/** Runs a problem that came from a link or from stored work, or asks first. It last ran for `storedSeconds`. */
export function runUnlessExpensive(storedSeconds: number = 0): Promise<void> {
  const { problem, namedViews } = studio();
  const allSettings = [problem ?? [], namedViews].flat().map(({ settings }) => settings);
  return runMachine.runUnlessExpensive(allSettings, storedSeconds);
}

export function requestStop(): void {
  runMachine.send({ type: "stopRequested" });
}

/** Resolves when its run has ended, so that no more results will come. */
export function closeProblem(): Promise<void> {
  requestStop();
  update({ problem: undefined, setAside: [] });
  return runMachine.whenIdle();
}

export function setText(text: string): void {
  updateProblem({ text });
  runMachine.send({ type: "textEdited" });
}

/** With `keepsView`, the results leave the panes as they are. */
export function setSettings(settings: ProblemState["settings"], keepsView: boolean = false): void {
  updateProblem({ settings });
  runMachine.send({ type: "settingsChanged", keepsView });
}

/** Without a value, the param goes back to the one that is written. */
export function setParam(name: string, value: ParamValue | undefined): void {
  const { [name]: _, ...others } = studio().problem?.settings ?? {};
  setSettings(value === undefined ? others : { ...others, [name]: value });
}

export function isEdited({ text, savedText }: ProblemState): boolean {
  return text !== savedText && text.trim() !== "";
}

export function isResultOf(problem: Pick<ProblemState, "id"> | undefined, item: string | undefined): boolean {
  return problem !== undefined && isResultId(problem.id, item);
}

export function newProblemId(): string {
  return `problem ${++problemCount}`;
}

function putInEditor({ namedViews: itsViews = [], ...problem }: ProblemState, runs: boolean): void {
  update(({ problem: old, setAside, namedViews }) => {
    const isOfOld = ({ panes }: NamedView): boolean => panes.some(({ item }) => isResultOf(old, item));
    const leaving = namedViews.filter(isOfOld);
    const replaced = old && (isEdited(old) || leaving.length > 0) ? [{ ...old, namedViews: leaving }] : [];
    return {
      problem,
      namedViews: [...namedViews.filter((view) => !isOfOld(view)), ...itsViews],
      setAside: [...setAside.filter(({ id }) => id !== problem.id), ...replaced],
      sidebar: "problem",
      dialog: undefined,
      analysis: undefined,
    };
  });
  runMachine.send({ type: "problemOpened", runs });
}

/** Puts a stored problem in the editor without running it. The caller sets the panes. It last ran for `seconds`. */
export function adoptProblem(problem: ProblemState, seconds: number): void {
  update({ problem });
  runMachine.send({ type: "problemRestored", seconds });
}

/** An edited problem is set aside, not lost. With `isUnsaved`, this one counts as edited from the start. */
export function openProblem(
  path: string,
  { text, settings }: Recipe,
  { isUnsaved = false, runs = true }: { isUnsaved?: boolean; runs?: boolean } = {},
): void {
  putInEditor(
    { id: newProblemId(), path, text, savedText: isUnsaved ? "" : text, settings, params: [], domains: [] },
    runs,
  );
}

export function restoreProblem(problem: ProblemState): void {
  putInEditor({ ...problem, run: undefined }, true);
}

export function titleOf({ text, path }: Pick<ProblemState, "text" | "path">): string {
  return noteOf(text)?.title || baseName(path);
}

export function saveProblem(): void {
  const { problem } = studio();
  if (!problem) return;
  download(new Blob([problem.text], { type: "text/plain" }), baseName(problem.path));
  updateProblem({ savedText: problem.text });
}

export async function solveOnMesh({ id, name }: Item, kind: StarterKind): Promise<void> {
  const text = resultOrNotify(await viewer.starterProblem(id, kind), name);
  if (text) openProblem(`${kind}.wf`, { text, settings: {} });
}

const FIRST_PROBLEM = `# A new problem
#
# Change anything: it is solved again as you type.
param n = 16 in 2..128
param source = 1.0 in -5..5

omega = grid("triangle", n)
V = space(omega, "P2")

solve u in V for v {
  integrate(dot(grad(u), grad(v))) = integrate(source*v)
  u = 0 on "boundary"
}

report peak = max(u)
show u
`;

export function newProblem(): void {
  openProblem("problem.wf", { text: FIRST_PROBLEM, settings: {} });
}
