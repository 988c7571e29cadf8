/** In the standalone page this takes the place of `worker/solver/threads.ts`: it solves on one thread. */
export function startThreads(): Promise<void> {
  return Promise.resolve();
}
