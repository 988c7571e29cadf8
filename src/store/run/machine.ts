import type { Recipe } from "../../core/formats/recipe.ts";
import type { Sparsity } from "../../core/linalg/sparse.ts";
import type { RunOutcome, RunProgress } from "../../session/run/messages.ts";
import { SOLVER_CRASHED } from "../../worker/solver/crash.ts";
import type { SolverReply } from "../../worker/solver/solver-api.ts";
import {
  MAX_CANCEL_MILLISECONDS,
  MAX_LIVE_SECONDS,
  MAX_SUPERSEDED_MILLISECONDS,
  MAX_TRIAL_SECONDS,
  MAX_UNASKED_SECONDS,
  PARTIAL_REPORTS_DELAY_MILLISECONDS,
  PROGRESS_INTERVAL_MILLISECONDS,
  TYPING_PAUSE_MILLISECONDS,
} from "./limits.ts";
import type { RunPorts, SolverPort } from "./ports.ts";
import { ResultDisplay } from "./result-display.ts";
import { RunLog } from "./run-log.ts";
import type { MachineEvent, MachineState, PageEvent, TimerName } from "./states.ts";
import { Timers } from "./timers.ts";

interface Solver {
  readonly port: SolverPort;
  isReady: boolean;
  isHeapOversized: boolean;
}

/**
 * Decides when the problem in the editor runs, stops and runs again. There is at most one run at a time.
 *
 *     idle -> running -> superseded -> cancelling -> publishing -> idle
 *
 * A run may end in any of the three middle states, and Stop leads straight to `cancelling`.
 */
export class RunMachine {
  private state: MachineState = { name: "idle" };
  private solver: Solver | undefined;
  /** How long the problem's last run took. */
  private lastSeconds = 0;
  /** Whether the problem is running without the user's consent, for `MAX_TRIAL_SECONDS` at most. */
  private isOnTrial = false;
  private readonly timers: Timers<TimerName>;
  private readonly display: ResultDisplay;
  private readonly queue: MachineEvent[] = [];
  private readonly idleListeners: (() => void)[] = [];

  constructor(private readonly ports: RunPorts) {
    this.timers = new Timers(ports.clock, (timer) => this.dispatch({ type: "timerExpired", timer }));
    this.display = new ResultDisplay(ports.page);
  }

  get stateName(): MachineState["name"] {
    return this.state.name;
  }

  /** How long the last run took, or the present one has taken if that is longer. */
  get seconds(): number {
    return Math.max(this.lastSeconds, this.state.name === "idle" ? 0 : this.elapsed(this.state.run) / 1000);
  }

  send(event: PageEvent): void {
    this.dispatch(event);
  }

  /**
   * Runs a problem that the user has neither written nor chosen, such as that of a link, or asks for consent if it is
   * expensive under any of these settings. `storedSeconds` is how long it ran for its author.
   */
  async runUnlessExpensive(allSettings: readonly Recipe["settings"][], storedSeconds: number): Promise<void> {
    const { page, viewer } = this.ports;
    const problem = page.problem();
    if (!problem) return;
    const reason =
      storedSeconds > MAX_UNASKED_SECONDS
        ? `It last ran for ${Math.round(storedSeconds)} seconds.`
        : await viewer.estimateCost(problem.text, allSettings);
    if (page.problem()?.id === problem.id) this.dispatch({ type: "costEstimated", reason });
  }

  /** After files have been opened: runs the problem again if it loads one of them, and returns whether it does. */
  async rerunIfItLoads(paths: readonly string[]): Promise<boolean> {
    const { page, viewer } = this.ports;
    const problem = page.problem();
    const loads = problem !== undefined && (await viewer.loadsAnyOf(problem.text, paths));
    if (!loads || page.problem()?.id !== problem.id) return false;
    this.dispatch({ type: "loadedFileArrived" });
    return true;
  }

  whenIdle(): Promise<void> {
    return this.state.name === "idle" ? Promise.resolve() : new Promise((resolve) => this.idleListeners.push(resolve));
  }

  async lastSparsity(): Promise<Sparsity | undefined> {
    return this.solver?.port.lastSparsity();
  }

  /** The store's subscribers run in the middle of a transition, so an event that one of them sends waits its turn. */
  private dispatch(event: MachineEvent): void {
    if (this.queue.push(event) > 1) return;
    try {
      for (const next of this.queue) this.handle(next);
    } finally {
      this.queue.length = 0;
    }
  }

  private handle(event: MachineEvent): void {
    switch (event.type) {
      case "problemOpened":
        this.resetForProblem(0, false);
        if (event.runs) this.runIfAllowed();
        break;
      case "problemRestored":
        this.resetForProblem(event.seconds, true);
        break;
      case "textEdited":
        this.acceptEdit(false);
        this.timers.cancel("typing");
        if (this.lastSeconds < MAX_LIVE_SECONDS) this.timers.start("typing", TYPING_PAUSE_MILLISECONDS);
        break;
      case "settingsChanged":
        this.acceptEdit(event.keepsView);
        this.runIfAllowed();
        break;
      case "loadedFileArrived":
        this.runIfAllowed();
        break;
      case "runRequested":
        this.requestRun();
        break;
      case "stopRequested":
        this.stop();
        break;
      case "costEstimated":
        if (event.reason === undefined) this.startTrial();
        else this.askForConsent(event.reason);
        break;
      case "resultPublished":
        this.showEarlyResult(event.id);
        break;
      case "solverReady":
        (this.solver as Solver).isReady = true;
        this.timeTrial();
        break;
      case "progress":
        this.logProgress(event.progress);
        break;
      case "runEnded":
        this.acceptReply(event.reply);
        break;
      case "solverCrashed":
        this.terminateSolver();
        this.endRun({ status: "failed", fault: SOLVER_CRASHED });
        break;
      case "framesPublished":
        this.finishStopping();
        break;
      case "timerExpired":
        this.handleTimer(event.timer);
        break;
    }
  }

  private handleTimer(timer: TimerName): void {
    const { state } = this;
    if (timer === "typing") this.runIfAllowed();
    else if (timer === "trial") {
      this.askForConsent(`It was stopped, as it had not ended after ${MAX_TRIAL_SECONDS} seconds.`);
    } else if (timer === "supersede" && state.name === "superseded") this.cancel(state.run, true);
    else if (timer === "progress" && state.name !== "idle") this.renderProgress(state.run);
    else if (timer === "terminate") {
      this.terminateSolver();
      this.endRun({ status: "cancelled" });
    }
  }

  // Changes to the problem.

  private resetForProblem(lastSeconds: number, isViewRestored: boolean): void {
    this.lastSeconds = lastSeconds;
    this.display.reset(isViewRestored);
    this.timers.cancel("typing");
    this.endTrial();
  }

  private acceptEdit(keepsView: boolean): void {
    this.display.keepsView = keepsView;
    this.endTrial();
  }

  // Starting.

  /** After a change. A problem that waits for consent goes on waiting. */
  private runIfAllowed(): void {
    if (!this.ports.page.problem()?.consentReason) this.requestRun();
  }

  private requestRun(): void {
    const { state } = this;
    const { page } = this.ports;
    this.timers.cancel("typing");
    if (page.problem()?.consentReason) page.updateProblem({ consentReason: undefined });
    if (state.name === "idle") this.startRun();
    else if (state.name === "running") {
      this.state = { name: "superseded", run: state.run };
      this.timers.start("supersede", MAX_SUPERSEDED_MILLISECONDS - this.elapsed(state.run));
    } else if (state.name !== "superseded") this.state = { ...state, runsAgain: true };
  }

  /** It takes the text, the settings and the files as they are now, however often they have changed. */
  private startRun(): void {
    const { clock, page, viewer } = this.ports;
    const problem = page.problem();
    if (!problem || problem.consentReason) return;
    const run = new RunLog(problem, clock.now());
    this.state = { name: "running", run };
    if (this.solver?.isHeapOversized) this.terminateSolver();
    this.solver ??= this.startSolver();
    const { id, path, text, settings } = problem;
    this.solver.port.run({ problem: id, path, text, settings, files: viewer.openFiles() });
    page.updateProblem({ run: { ...(problem.run ?? run.toState("running")), status: "running", progress: 0 } });
  }

  private startSolver(): Solver {
    const port = this.ports.startSolver((event) => {
      // A solver that has been terminated may still have messages on their way.
      if (this.solver?.port === port) this.dispatch(event);
    });
    return { port, isReady: false, isHeapOversized: false };
  }

  // Progress.

  private logProgress(progress: RunProgress): void {
    if (this.state.name === "idle" || this.state.name === "publishing") return;
    this.state.run.add(progress);
    this.timers.start("progress", PROGRESS_INTERVAL_MILLISECONDS);
  }

  private renderProgress(run: RunLog): void {
    const { page } = this.ports;
    if (!this.isCurrent(run)) return;
    const params = run.paramsWith(page.problem()?.params ?? []);
    const showsReports = this.elapsed(run) > PARTIAL_REPORTS_DELAY_MILLISECONDS;
    page.updateProblem(showsReports ? { params, run: run.toState("running") } : { params });
  }

  private showEarlyResult(id: string): void {
    const problem = this.ports.page.problem();
    if (problem && this.state.name !== "idle") this.display.showEarly(id, problem.id);
  }

  // Stopping.

  private stop(): void {
    const { state } = this;
    this.timers.cancel("typing");
    if (state.name === "running" || state.name === "superseded") this.cancel(state.run, false);
    else if (state.name !== "idle") this.state = { ...state, runsAgain: false };
  }

  private cancel(run: RunLog, runsAgain: boolean): void {
    this.state = { name: "cancelling", run, runsAgain };
    this.timers.cancel("supersede");
    this.timers.start("terminate", MAX_CANCEL_MILLISECONDS);
    this.solver?.port.cancel();
  }

  private terminateSolver(): void {
    this.solver?.port.terminate();
    this.solver = undefined;
  }

  // Ending.

  private acceptReply({ outcome, progress, isHeapOversized }: SolverReply): void {
    (this.solver as Solver).isHeapOversized = isHeapOversized;
    this.logProgress(progress);
    this.endRun(outcome);
  }

  private endRun(outcome: RunOutcome): void {
    const { state } = this;
    if (state.name === "idle" || state.name === "publishing") return;
    const { run } = state;
    const runsAgain = state.name === "superseded" || (state.name === "cancelling" && state.runsAgain);
    if (this.timers.isPending("progress")) this.renderProgress(run);
    this.timers.cancel("supersede", "terminate", "progress");
    if (this.isCurrent(run)) {
      this.lastSeconds = outcome.status === "done" ? outcome.seconds : this.elapsed(run) / 1000;
      if (outcome.status === "cancelled" && !runsAgain) {
        this.publishFrames(run);
        return;
      }
      this.renderOutcome(run, outcome);
    }
    this.leaveRun(runsAgain);
  }

  /** A run that has been cancelled in favour of another leaves no trace. */
  private renderOutcome(run: RunLog, outcome: RunOutcome): void {
    const { page } = this.ports;
    if (outcome.status === "cancelled") return;
    this.endTrial();
    if (outcome.status === "failed") {
      page.updateProblem({ run: run.toUnfinishedState("failed", outcome.fault) });
      return;
    }
    const { seconds, domains, opening } = outcome;
    const finished = { ...run.toState("done"), seconds };
    page.updateProblem({ params: run.params, domains, run: finished });
    if (opening) this.display.show(opening, run.problem.id);
    const isFirstRun = run.problem.run === undefined;
    if (finished.diagram.length > 0 && isFirstRun && !this.display.keepsView) page.showDiagram();
  }

  private publishFrames(run: RunLog): void {
    this.state = { name: "publishing", run, runsAgain: false };
    void this.ports.viewer.publishFrames().then(() => this.dispatch({ type: "framesPublished" }));
  }

  private finishStopping(): void {
    if (this.state.name !== "publishing") return;
    const { run, runsAgain } = this.state;
    if (this.isCurrent(run)) {
      this.endTrial();
      this.ports.page.updateProblem({ run: run.toUnfinishedState("stopped") });
    }
    this.leaveRun(runsAgain);
  }

  private leaveRun(runsAgain: boolean): void {
    this.state = { name: "idle" };
    if (runsAgain) this.startRun();
    if (this.state.name === "idle") for (const resolve of this.idleListeners.splice(0)) resolve();
  }

  // Consent.

  private askForConsent(reason: string): void {
    this.endTrial();
    this.stop();
    this.ports.page.updateProblem({ consentReason: reason });
  }

  private startTrial(): void {
    this.endTrial();
    this.isOnTrial = true;
    this.requestRun();
    this.timeTrial();
  }

  /** The time that the solver's code takes to load does not count. */
  private timeTrial(): void {
    if (this.isOnTrial && this.solver?.isReady) this.timers.start("trial", 1000 * MAX_TRIAL_SECONDS);
  }

  private endTrial(): void {
    this.isOnTrial = false;
    this.timers.cancel("trial");
  }

  /** Whether the run belongs to the problem that is in the editor. */
  private isCurrent(run: RunLog): boolean {
    return this.ports.page.problem()?.id === run.problem.id;
  }

  private elapsed(run: RunLog): number {
    return this.ports.clock.now() - run.startedAt;
  }
}
