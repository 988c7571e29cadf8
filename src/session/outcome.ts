import type { SerializedError } from "../core/base/errors.ts";
import { faultOf } from "../core/base/errors.ts";

export async function outcomeOf<Result>(work: () => Promise<Result>): Promise<Outcome<Result>> {
  try {
    return { result: await work() };
  } catch (error) {
    return { fault: faultOf(error) };
  }
}

/** The answer of a worker, or why there is none. Errors themselves lose their place on the way between threads. */
export type Outcome<Result> =
  | { readonly result: Result; readonly fault?: undefined }
  | { readonly result?: undefined; readonly fault: SerializedError };
