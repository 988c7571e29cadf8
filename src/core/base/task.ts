export class Cancelled extends Error {}

const MILLISECONDS_BETWEEN_PAUSES = 40;

/** Long work calls `checkpoint` often, so that its thread can report progress and hear a cancellation. */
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
      await new Promise((resume) => setTimeout(resume));
      this.lastPause = performance.now();
    }
    if (this.cancelled) throw new Cancelled();
  }
}
