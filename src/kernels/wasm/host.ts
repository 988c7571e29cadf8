// The imports of the kernels, which `instance.ts` supplies for each thread.

/** The thread's index, from 0. It selects the thread's own part of a workspace. */
export declare const thread: i32;

/** Runs a generated program on some pairs of cells. */
export declare function runProgram(
  id: i32,
  code: usize,
  length: i32,
  constants: usize,
  records: usize,
  pairs: i32,
): void;

/** Has all threads run `updateColumns`. Only thread 0 may ask, and only from outside a shared job. */
export declare function shareUpdate(update: usize, tasks: i32): void;
