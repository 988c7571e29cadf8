import type { SerializedError } from "../../core/base/errors.ts";

/** What the page reports when a solver worker raises an `error` event. The browser gives no cause. */
export const SOLVER_CRASHED: SerializedError = { message: "The solver has crashed, perhaps for lack of memory." };
