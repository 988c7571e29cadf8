export const TYPING_PAUSE_MILLISECONDS = 300;
/** A problem that takes longer than this does not run again as it is typed. */
export const MAX_LIVE_SECONDS = 4;
/** A superseded run is cancelled when it has run this long. */
export const MAX_SUPERSEDED_MILLISECONDS = 600;
/** A solver that has not answered a cancellation by then is inside one long computation, and is terminated. */
export const MAX_CANCEL_MILLISECONDS = 60;
/** The solver sends progress at once, as it may be terminated at any time. The page renders it at this interval. */
export const PROGRESS_INTERVAL_MILLISECONDS = 200;
/** Until a run is this old, the previous run's reports stay on the screen, so that their table does not blink. */
export const PARTIAL_REPORTS_DELAY_MILLISECONDS = 300;
/** A problem from elsewhere that took its author longer than this asks for consent before it runs. */
export const MAX_UNASKED_SECONDS = 5;
/** One that looked cheap is stopped after this long, and asks then. */
export const MAX_TRIAL_SECONDS = 12;
