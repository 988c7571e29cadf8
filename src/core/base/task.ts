export class Cancelled extends Error {}

const MILLISECONDS_BETWEEN_PAUSES = 40;

/** Resolves after the waiting messages have been handled. A timer would idle for 4 ms. */
function yieldToEventLoop(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resume) => {
    port1.onmessage = (): void => resume(port1.close());
    port2.postMessage(undefined);
  });
}

/** Long work calls `checkpoint` often, so that its thread can report progress and receive a cancellation. */
export class Task {
  private cancelled = false;
  private lastPause = performance.now();

  constructor(private readonly onProgress?: (fraction: number) => void) {}

  cancel(): void {
    this.cancelled = true;
  }

  async checkpoint(fraction: number): Promise<void> {
    if (this.onProgress && performance.now() - this.lastPause > MILLISECONDS_BETWEEN_PAUSES) {
      this.onProgress(fraction);
      await yieldToEventLoop();
      this.lastPause = performance.now();
    }
    if (this.cancelled) throw new Cancelled();
  }
}
