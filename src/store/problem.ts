import { baseName } from "../core/formats/paths.ts";
import type { Recipe } from "../core/formats/problem.ts";
import type { Param, ParamValue } from "../core/language/host.ts";
import { noteOf } from "../core/language/note.ts";
import type { StarterKind } from "../core/language/starters.ts";
import type { Item } from "../session/item.ts";
import type { Outcome } from "../session/outcome.ts";
import type { RunProgress } from "../session/run/messages.ts";
import type { RunEnd } from "../worker/solver/solver.ts";
import { download } from "./disk.ts";
import { reported } from "./notices.ts";
import { play } from "./player.ts";
import { runInWorker, stopWorker } from "./solver-worker.ts";
import { activeItem, type NamedView, type ProblemState, type RunState, studio, update } from "./state.ts";
import { show } from "./view.ts";
import { viewer } from "./viewer-worker.ts";

const TYPING_PAUSE_MILLISECONDS = 300;
/** A problem that takes longer than this does not run again until it is asked to. */
const LIVE_SECONDS = 4;
/** A run that is superseded may still finish within this time, so that a moving slider keeps giving pictures. */
const FINISHING_MILLISECONDS = 600;

let problems = 0;
let typingTimer: ReturnType<typeof setTimeout> | undefined;
let startedAt: number | undefined;
let running: Promise<void> | undefined;
let runsAgain = false;
let lastSeconds = 0;
/** The problem whose results have been brought to the screen. */
let shownProblem: string | undefined;
/** Whether the panes were set before the run, by a link or by kept work, so that its results leave them alone. */
let isViewGiven = false;

function updateProblem(change: Partial<ProblemState>): void {
  update(({ problem }) => ({ problem: problem && { ...problem, ...change } }));
}

function withNews(run: RunState, { progress, reports, warnings, diagram, lastSolve }: RunProgress): RunState {
  const histories = new Map(Object.entries(run.reports).map(([name, values]) => [name, [...values]]));
  for (const [name, value] of reports) {
    if (!histories.get(name)?.push(value)) histories.set(name, [value]);
  }
  return {
    ...run,
    progress,
    reports: Object.fromEntries(histories),
    warnings: [...run.warnings, ...warnings],
    diagram: [...run.diagram, ...diagram],
    lastSolve: lastSolve ?? run.lastSolve,
  };
}

function bringToScreen(id: string, problem: string): void {
  const state = studio();
  if (isViewGiven && activeItem(state)) return;
  const isFirst = shownProblem !== problem;
  shownProblem = problem;
  if (isFirst || !activeItem(state)?.id.startsWith(`${problem}:`)) show(id);
  if (isFirst && id.endsWith(":frames")) play();
}

/** Frames are shown while their run goes on. */
export function onResult({ id }: Item): void {
  const { problem } = studio();
  if (problem && startedAt !== undefined && id === `${problem.id}:frames` && shownProblem !== problem.id)
    bringToScreen(id, problem.id);
}

async function conclude(
  problem: ProblemState,
  run: RunState,
  params: readonly Param[],
  { result, fault }: Outcome<RunEnd>,
): Promise<void> {
  if (result?.seconds) {
    lastSeconds = result.seconds.total;
    updateProblem({ params, domains: result.domains, run: { ...run, status: "done", seconds: lastSeconds } });
    if (result.opening) bringToScreen(result.opening, problem.id);
    if (run.diagram.length > 0 && !problem.run && !isViewGiven) update({ analysis: "reports" });
    return;
  }
  const reports = Object.keys(run.reports).length > 0 ? run.reports : (problem.run?.reports ?? {});
  if (!fault && runsAgain) return;
  if (!fault) await viewer.keepFrames();
  updateProblem({ run: { ...run, reports, status: fault ? "failed" : "stopped", fault } });
}

async function runOnce(problem: ProblemState): Promise<void> {
  const { id, path, text, settings } = problem;
  const isCurrent = (): boolean => studio().problem?.id === id;
  let run: RunState = { status: "running", progress: 0, reports: {}, warnings: [], diagram: [], text };
  const params: Param[] = [];
  // The last reports stay until there are new ones, so that the table does not blink.
  updateProblem({ run: { ...(problem.run ?? run), status: "running", progress: 0 } });
  const outcome = await runInWorker({ problem: id, path, text, settings, files: await viewer.openFiles() }, (news) => {
    run = withNews(run, news);
    params.push(...news.params);
    const known = studio().problem?.params ?? [];
    const merged = [...params, ...known.filter(({ name }) => !params.some((param) => param.name === name))];
    const isSlow = performance.now() - (startedAt ?? 0) > FINISHING_MILLISECONDS / 2;
    if (isCurrent()) updateProblem({ params: merged, ...(isSlow ? { run } : {}) });
  });
  lastSeconds = (performance.now() - (startedAt ?? 0)) / 1000;
  if (isCurrent()) await conclude(problem, run, params, outcome);
}

async function runWhileAsked(): Promise<void> {
  for (let { problem } = studio(); problem && runsAgain; { problem } = studio()) {
    runsAgain = false;
    startedAt = performance.now();
    await runOnce(problem);
  }
  startedAt = undefined;
}

/** Runs the present text and settings, as soon as any run in progress has finished or been stopped. */
export async function runProblem(): Promise<void> {
  clearTimeout(typingTimer);
  if (studio().problem?.consentReason) updateProblem({ consentReason: undefined });
  runsAgain = true;
  if (startedAt !== undefined) {
    const superseded = startedAt;
    setTimeout(() => startedAt === superseded && stopWorker(), superseded + FINISHING_MILLISECONDS - performance.now());
  } else running = runWhileAsked();
  await running;
}

/** After a change. A heavy problem from elsewhere still waits to be asked. */
function runUnlessHeld(): void {
  if (!studio().problem?.consentReason) void runProblem();
}

/** How long the last run took, or this one has taken if that is longer. */
export function runSeconds(): number {
  return Math.max(lastSeconds, startedAt === undefined ? 0 : (performance.now() - startedAt) / 1000);
}

/** Stops any run, until the user consents. */
export function holdProblem(reason: string): void {
  stopProblem();
  updateProblem({ consentReason: reason });
}

export async function closeProblem(): Promise<void> {
  stopProblem();
  update({ problem: undefined, setAside: [] });
  await running;
}

export function stopProblem(): void {
  clearTimeout(typingTimer);
  runsAgain = false;
  stopWorker();
}

export function setText(text: string): void {
  isViewGiven = false;
  updateProblem({ text });
  clearTimeout(typingTimer);
  if (lastSeconds < LIVE_SECONDS) typingTimer = setTimeout(runUnlessHeld, TYPING_PAUSE_MILLISECONDS);
}

/** With `keepsView`, the results leave the panes as they are. */
export function setSettings(settings: ProblemState["settings"], keepsView: boolean = false): void {
  isViewGiven = keepsView;
  updateProblem({ settings });
  runUnlessHeld();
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
  return problem !== undefined && item?.startsWith(`${problem.id}:`) === true;
}

export function newProblemId(): string {
  return `problem ${++problems}`;
}

function putInEditor({ namedViews: itsViews = [], ...problem }: ProblemState, runs: boolean): void {
  update(({ problem: old, setAside, namedViews }) => {
    const isOfOld = ({ panes }: NamedView): boolean => panes.some(({ item }) => isResultOf(old, item));
    const leaving = namedViews.filter(isOfOld);
    const kept = old && (isEdited(old) || leaving.length > 0) ? [{ ...old, namedViews: leaving }] : [];
    return {
      problem,
      namedViews: [...namedViews.filter((view) => !isOfOld(view)), ...itsViews],
      setAside: [...setAside.filter(({ id }) => id !== problem.id), ...kept],
      sidebar: "problem",
      dialog: undefined,
      analysis: undefined,
    };
  });
  lastSeconds = 0;
  shownProblem = undefined;
  isViewGiven = false;
  if (runs) runUnlessHeld();
}

/** Takes the place of the problem without running, for panes that are set already. It last took so many seconds. */
export function adoptProblem(problem: ProblemState, seconds: number): void {
  update({ problem });
  lastSeconds = seconds;
  shownProblem = problem.id;
  isViewGiven = true;
}

/** An edited problem is set aside, not lost. With `isKept`, this one will be too, edited or not. */
export function openProblem(
  path: string,
  { text, settings }: Recipe,
  { isKept = false, runs = true }: { isKept?: boolean; runs?: boolean } = {},
): void {
  putInEditor(
    { id: newProblemId(), path, text, savedText: isKept ? "" : text, settings, params: [], domains: [] },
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
  const text = reported(await viewer.starter(id, kind), name);
  if (text) openProblem(`${kind}.wf`, { text, settings: {} });
}

/** After files have been opened: runs the problem again if it loads one of them, and says whether it did. */
export function rerunIfItLoads(paths: readonly string[]): boolean {
  const loaded = [...(studio().problem?.text.matchAll(/\bload\(\s*"([^"]+)"/g) ?? [])].map(([, name]) =>
    baseName(name),
  );
  const loads = paths.some((path) =>
    loaded.some((name) => baseName(path) === name || baseName(path).startsWith(`${name}.`)),
  );
  if (loads) runUnlessHeld();
  return loads;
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
