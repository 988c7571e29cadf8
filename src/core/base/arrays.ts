/** 0, 1, …, count - 1. */
export function indices(count: number): number[] {
  const all: number[] = [];
  for (let index = 0; index < count; index++) all.push(index);
  return all;
}

export function identityPermutation(count: number): Int32Array {
  const permutation = new Int32Array(count);
  for (let index = 0; index < count; index++) permutation[index] = index;
  return permutation;
}

export function equalArrays<Item>(a: ArrayLike<Item>, b: ArrayLike<Item>): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

export function sum(terms: readonly number[]): number {
  return terms.reduce((total, term) => total + term, 0);
}

/** The positions of the non-zero flags, in increasing order. */
export function nonZeroIndices(flags: Uint8Array): Int32Array {
  let count = 0;
  for (let index = 0; index < flags.length; index++) if (flags[index]) count++;
  const positions = new Int32Array(count);
  count = 0;
  for (let index = 0; index < flags.length; index++) if (flags[index]) positions[count++] = index;
  return positions;
}

type NumberArray = Int32Array | Float32Array | Float64Array;

/** A typed array that grows, for results whose size is not known beforehand. */
export class GrowingArray<Items extends NumberArray> {
  items: Items;
  length = 0;

  constructor(
    private readonly Storage: new (length: number) => Items,
    capacity: number = 64,
  ) {
    this.items = new Storage(Math.max(Math.ceil(capacity), 4));
  }

  push(value: number): void {
    if (this.length === this.items.length) this.grow();
    this.items[this.length++] = value;
  }

  pushThree(a: number, b: number, c: number): void {
    if (this.length + 3 > this.items.length) this.grow();
    this.items[this.length++] = a;
    this.items[this.length++] = b;
    this.items[this.length++] = c;
  }

  reserve(more: number): void {
    if (this.length + more > this.items.length) this.grow(this.length + more);
  }

  finish(): Items {
    return this.length === this.items.length ? this.items : (this.items.slice(0, this.length) as Items);
  }

  private grow(needed: number = 0): void {
    const larger = new this.Storage(Math.max(2 * this.items.length, needed));
    larger.set(this.items);
    this.items = larger;
  }
}
