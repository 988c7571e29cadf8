import type { Task } from "../../base/task.ts";
import { counted, formatCount } from "../../base/wording.ts";
import { HASH, type Scanner } from "./scanner.ts";

const BATCH = 10_000;

/** Runs `read` over 0…count in batches, with a checkpoint after each. */
export async function scanInBatches(
  scanner: Scanner,
  count: number,
  task: Task,
  read: (from: number, to: number) => void,
): Promise<void> {
  for (let from = 0; from < count; from += BATCH) {
    await scanner.slide();
    read(from, Math.min(from + BATCH, count));
    await task.checkpoint(scanner.progress);
  }
}

/** A coordinate must be finite; a field's value may be NaN or infinite. */
export async function readNumbers(
  scanner: Scanner,
  count: number,
  noun: "coordinate" | "value",
  task: Task,
): Promise<Float64Array> {
  const declared = (): string => counted(count, noun);
  if (count > scanner.remaining) {
    scanner.failAtEnd(`The header declares ${declared()}, but the file ends before them. Is it truncated?`);
  }
  const numbers = new Float64Array(count);
  const what = `a number (a ${noun})`;
  await scanInBatches(scanner, count, task, (from, to) => {
    for (let index = from; index < to; index++) {
      const next = scanner.peek();
      if (next < 0) scanner.failAtEnd(`The file ends after ${formatCount(index)} of ${declared()}. Is it truncated?`);
      if (next === HASH)
        scanner.fail(`Only ${formatCount(index)} of the declared ${declared()} come before this mark.`);
      numbers[index] = scanner.number(what);
      if (noun === "coordinate") finiteCoordinate(scanner, numbers[index]);
    }
  });
  return numbers;
}

export function finiteCoordinate(scanner: Scanner, value: number): number {
  return Number.isFinite(value) ? value : scanner.fail("A coordinate is not finite.");
}
