import type { SolverEvent } from "./ports.ts";
import type { RunLog } from "./run-log.ts";

export type MachineState =
  | { readonly name: "idle" }
  | { readonly name: "running"; readonly run: RunLog }
  /** A newer run is wanted. This one may still finish, so that a slider that keeps moving keeps giving pictures. */
  | { readonly name: "superseded"; readonly run: RunLog }
  /** The solver has been asked to cancel, and is terminated unless it answers soon. */
  | { readonly name: "cancelling"; readonly run: RunLog; readonly runsAgain: boolean }
  /** The run has been stopped, and the viewer is publishing the frames that it had sent. */
  | { readonly name: "publishing"; readonly run: RunLog; readonly runsAgain: boolean };

export type TimerName =
  /** The pause in typing after which the problem runs. */
  | "typing"
  /** The time that a superseded run has left. */
  | "supersede"
  /** The time that a solver has to answer a cancellation. */
  | "terminate"
  /** The interval at which progress is written to the page. */
  | "progress"
  /** The time that a problem may run without the user's consent. */
  | "trial";

/** What the rest of the page sends. A change to the problem is made in the store before its event is sent. */
export type PageEvent =
  /** Another problem is in the editor. It runs if `runs` is set, unless it waits for consent. */
  | { readonly type: "problemOpened"; readonly runs: boolean }
  /** Stored work has brought a problem, and has set the panes for it. It last ran for so many seconds. */
  | { readonly type: "problemRestored"; readonly seconds: number }
  | { readonly type: "textEdited" }
  /** With `keepsView`, the results leave the panes as they are. */
  | { readonly type: "settingsChanged"; readonly keepsView: boolean }
  /** The Run command, which also gives consent. */
  | { readonly type: "runRequested" }
  | { readonly type: "stopRequested" }
  /** The viewer has a new or changed result. */
  | { readonly type: "resultPublished"; readonly id: string };

/** Replies of the viewer worker. */
type ViewerReply =
  /** `reason` says why the problem is too expensive to run without consent, if it is. */
  | { readonly type: "costEstimated"; readonly reason: string | undefined }
  | { readonly type: "loadedFileArrived" }
  | { readonly type: "framesPublished" };

export type MachineEvent =
  PageEvent | ViewerReply | SolverEvent | { readonly type: "timerExpired"; readonly timer: TimerName };
