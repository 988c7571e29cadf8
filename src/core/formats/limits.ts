import { InputError } from "../base/errors.ts";
import { counted, formatCount } from "../base/wording.ts";

/** Of the points or cells in one file. A few bytes can declare a structured grid of any size. */
export const MAX_ENTITIES = 50_000_000;
/** Of the numbers at one point or cell. */
export const MAX_COMPONENTS = 1024;
/** Of the files in an archive, a collection or a series. */
export const MAX_FILES = 100_000;
/** Of XML elements, and of files that name files. */
export const MAX_FILE_NESTING = 32;

/** The message for a count that is beyond its limit, if it is. */
export function limitMessage(count: number, noun: string, limit: number = MAX_ENTITIES): string | undefined {
  return count > limit
    ? `This is too large: ${counted(count, noun)}, where the limit is ${formatCount(limit)}.`
    : undefined;
}

export function checkCount(count: number, noun: string, limit?: number): void {
  const tooLarge = limitMessage(count, noun, limit);
  if (tooLarge) throw new InputError(tooLarge);
}
