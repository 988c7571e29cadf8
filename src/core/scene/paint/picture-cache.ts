/** Caches the parts of the last picture. A part is dropped after the first picture that does not use it. */
export class PictureCache {
  private earlier = new Map<string, unknown>();
  private current = new Map<string, unknown>();
  private readonly numbers = new WeakMap<object, number>();
  private count = 0;

  /** Objects in the key count by identity. */
  getOrBuild<Result>(key: readonly unknown[], build: () => Result): Result {
    const text = key
      .map((part) => (typeof part === "object" && part ? `#${this.numberOf(part)}` : String(part)))
      .join("|");
    // A search that found nothing is kept too.
    const known = [this.current, this.earlier].find((results) => results.has(text));
    const result = known ? (known.get(text) as Result) : build();
    this.current.set(text, result);
    return result;
  }

  endPicture(): void {
    this.earlier = this.current;
    this.current = new Map();
  }

  private numberOf(object: object): number {
    if (!this.numbers.has(object)) this.numbers.set(object, this.count++);
    return this.numbers.get(object) as number;
  }
}
