export interface Clock {
  /** In milliseconds. */
  now(): number;
  /** Returns the function that cancels the callback. */
  schedule(callback: () => void, milliseconds: number): () => void;
}

export const SYSTEM_CLOCK: Clock = {
  now: () => performance.now(),
  schedule(callback, milliseconds) {
    const timer = setTimeout(callback, milliseconds);
    return () => clearTimeout(timer);
  },
};

/** Named timers, of which at most one of each name is pending. */
export class Timers<Name extends string> {
  private readonly pending = new Map<Name, () => void>();

  constructor(
    private readonly clock: Clock,
    private readonly onExpired: (name: Name) => void,
  ) {}

  /** A timer that is already pending keeps its deadline. */
  start(name: Name, milliseconds: number): void {
    if (this.pending.has(name)) return;
    const expire = (): void => {
      this.pending.delete(name);
      this.onExpired(name);
    };
    this.pending.set(name, this.clock.schedule(expire, Math.max(milliseconds, 0)));
  }

  isPending(name: Name): boolean {
    return this.pending.has(name);
  }

  cancel(...names: Name[]): void {
    for (const name of names) {
      this.pending.get(name)?.();
      this.pending.delete(name);
    }
  }
}
