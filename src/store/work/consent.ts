import { holdProblem, runProblem } from "../problem.ts";
import { solverStarted } from "../solver-worker.ts";
import { studio, useStudio } from "../state.ts";
import { viewer } from "../viewer-worker.ts";

/** A problem that took its author longer than this asks before it runs. */
export const HEAVY_SECONDS = 5;
/** One that did not look heavy is stopped after this long, and asks then. */
const TRIAL_SECONDS = 12;

function stopIfItDrags(): void {
  let isOnTrial = true;
  const giveUp = (): void => {
    if (isOnTrial) holdProblem(`It was stopped, as it had not ended after ${TRIAL_SECONDS} seconds.`);
  };
  void solverStarted().then(() => setTimeout(giveUp, 1000 * TRIAL_SECONDS));
  const trial = studio().problem;
  const unsubscribe = useStudio.subscribe(({ problem }) => {
    const isSameRun =
      problem?.id === trial?.id && problem?.text === trial?.text && problem?.settings === trial?.settings;
    if (isSameRun && (problem?.run?.status ?? "running") === "running") return;
    isOnTrial = false;
    unsubscribe();
  });
}

/** Runs a problem that the user has not just written or chosen, unless it is heavy. `seconds` is its author's word. */
export async function runUnlessExpensive(seconds: number = 0): Promise<void> {
  const { problem, namedViews } = studio();
  if (!problem) return;
  const settings = [problem, ...namedViews].map((each) => each.settings);
  const slowness = seconds > HEAVY_SECONDS ? `It last ran for ${Math.round(seconds)} seconds.` : undefined;
  const reason = slowness ?? (await viewer.estimateCost(problem.text, settings));
  if (studio().problem?.id !== problem.id) return;
  if (reason) holdProblem(reason);
  else {
    void runProblem();
    stopIfItDrags();
  }
}
