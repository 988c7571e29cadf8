import { InputError, type SerializedError, serializeError } from "../core/base/errors.ts";

/** A result or an error, as plain data. An exception would lose its file and line on the way to another thread. */
export type Outcome<Result> =
  | { readonly result: Result; readonly fault?: undefined }
  | { readonly result?: undefined; readonly fault: SerializedError };

export async function outcomeOf<Result>(work: () => Promise<Result>): Promise<Outcome<Result>> {
  try {
    return { result: await work() };
  } catch (error) {
    return { fault: serializeError(error) };
  }
}

/** The inverse of `outcomeOf`: returns the result, or throws the error. */
export function unwrap<Result>(outcome: Outcome<Result>): Result {
  if (outcome.fault) throw new InputError(outcome.fault.message, outcome.fault);
  return outcome.result;
}
