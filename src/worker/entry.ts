/**
 * Loads a worker's code, and holds back its messages until that has started.
 *
 * WebKit evaluates a worker's entry script a second time if another script imports it, as the bundler's shared chunks
 * would. There would then be two copies of the worker's state. So an entry imports nothing but this file statically.
 */
export function startOnceLoaded(loading: Promise<{ start(): void }>): void {
  const early: MessageEvent[] = [];
  const hold = (message: MessageEvent): void => void early.push(message);
  addEventListener("message", hold);
  loading
    .then(({ start }) => {
      removeEventListener("message", hold);
      start();
      for (const message of early.splice(0)) dispatchEvent(message);
    })
    // The page then gets the same event as for an entry that fails to load.
    .catch((error) => reportError(error));
}
