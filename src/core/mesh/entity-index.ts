const NONE = -1;
const RECORD = 4;
const PADDING = 2 ** 30 - 1;

/**
 * Finds an edge or face by its set of vertices. Entities are chained from their lowest vertex, and
 * the chains are a few links long, so nothing is hashed.
 */
export class EntityIndex {
  count = 0;
  private readonly heads: Int32Array;
  /** Per entity: the next in its chain, then its other vertices in increasing order. */
  private records: Int32Array;
  private lowest = NONE;
  private second = NONE;
  private third = NONE;
  private fourth = NONE;

  constructor(vertexCount: number, expectedCount: number) {
    this.heads = new Int32Array(vertexCount).fill(NONE);
    this.records = new Int32Array(RECORD * Math.max(expectedCount, 1));
  }

  /** The entity made of `vertices[start + local]` for each of `locals`, or -1. */
  find(vertices: Int32Array, start: number, locals: readonly number[]): number {
    this.sort(vertices, start, locals);
    const { records, second, third, fourth } = this;
    for (let entity = this.heads[this.lowest]; entity !== NONE; entity = records[RECORD * entity]) {
      const at = RECORD * entity;
      if (records[at + 1] === second && records[at + 2] === third && records[at + 3] === fourth) return entity;
    }
    return NONE;
  }

  /** Appends an entity, which takes the next index. */
  add(vertices: Int32Array, start: number, locals: readonly number[]): void {
    this.sort(vertices, start, locals);
    this.addSought();
  }

  /** Appends the entity that `find` has just missed, and gives its index. */
  addSought(): number {
    const at = RECORD * this.count;
    if (at === this.records.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.records);
      this.records = larger;
    }
    const { records } = this;
    records[at] = this.heads[this.lowest];
    records[at + 1] = this.second;
    records[at + 2] = this.third;
    records[at + 3] = this.fourth;
    this.heads[this.lowest] = this.count;
    return this.count++;
  }

  /** A sorting network. An entity with fewer than four vertices is padded. */
  private sort(vertices: Int32Array, start: number, locals: readonly number[]): void {
    const { length } = locals;
    const a = vertices[start + locals[0]];
    const b = length > 1 ? vertices[start + locals[1]] : PADDING;
    const c = length > 2 ? vertices[start + locals[2]] : PADDING;
    const d = length > 3 ? vertices[start + locals[3]] : PADDING;
    const higherLow = Math.max(Math.min(a, b), Math.min(c, d));
    const lowerHigh = Math.min(Math.max(a, b), Math.max(c, d));
    this.lowest = Math.min(a, b, c, d);
    this.second = Math.min(higherLow, lowerHigh);
    this.third = Math.max(higherLow, lowerHigh);
    this.fourth = Math.max(a, b, c, d);
  }
}
