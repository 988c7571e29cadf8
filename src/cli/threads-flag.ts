import { InputError } from "../core/base/errors.ts";
import type { Arguments, Flag } from "./command.ts";

export const THREADS_FLAG: Flag = {
  name: "--threads",
  value: "N",
  help: "solve on N threads, not on one for each core; the results are the same",
};

export async function enlistAsAsked(parsed: Arguments): Promise<void> {
  const count = parsed.natural(THREADS_FLAG.name);
  if (count === 0) throw new InputError("--threads needs at least 1.");
  // A chunk of its own, because each new thread starts by running that chunk.
  (await import("./threads.ts")).startThreads(count);
}
