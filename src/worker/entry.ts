/**
 * Waits for a worker's start function to load, calls it, and then delivers the messages that came in the meantime.
 *
 * WebKit evaluates a worker's entry script a second time if another script imports it, as the bundler's shared chunks
 * would. There would then be two copies of the worker's state. So an entry imports nothing but this file statically.
 */
export function startOnceLoaded(loading: Promise<() => void>): void {
  const early: MessageEvent[] = [];
  const hold = (message: MessageEvent): void => void early.push(message);
  addEventListener("message", hold);
  loading
    .then((start) => {
      removeEventListener("message", hold);
      start();
      for (const message of early.splice(0)) dispatchEvent(message);
    })
    // The page then gets the same event as for an entry that fails to load.
    .catch((error) => reportError(error));
}
