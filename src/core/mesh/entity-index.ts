import { GrowingArray } from "../base/arrays.ts";

const NONE = -1;
const RECORD = 4;

/**
 * Finds an edge or face by its set of vertices. Entities are chained from their lowest vertex, and
 * the chains are a few links long, so nothing is hashed.
 */
export class EntityIndex {
  private readonly heads: Int32Array;
  /** Per entity: the next in its chain, then its other vertices in increasing order. */
  private readonly records: GrowingArray<Int32Array>;
  private readonly sorted = new Int32Array(RECORD);

  constructor(vertexCount: number, expectedCount: number) {
    this.heads = new Int32Array(vertexCount).fill(NONE);
    this.records = new GrowingArray<Int32Array>(Int32Array, RECORD * expectedCount);
  }

  /** The entity made of `vertices[start + local]` for each of `locals`, or -1. */
  find(vertices: ArrayLike<number>, start: number, locals: readonly number[]): number {
    const { sorted } = this;
    const records = this.records.items;
    this.sort(vertices, start, locals);
    for (let entity = this.heads[sorted[0]]; entity !== NONE; entity = records[RECORD * entity]) {
      const at = RECORD * entity;
      if (records[at + 1] === sorted[1] && records[at + 2] === sorted[2] && records[at + 3] === sorted[3]) {
        return entity;
      }
    }
    return NONE;
  }

  /** Appends an entity, which takes the next index. */
  add(vertices: ArrayLike<number>, start: number, locals: readonly number[]): void {
    const { sorted, records } = this;
    this.sort(vertices, start, locals);
    const entity = records.length / RECORD;
    records.push(this.heads[sorted[0]]);
    records.pushThree(sorted[1], sorted[2], sorted[3]);
    this.heads[sorted[0]] = entity;
  }

  private sort(vertices: ArrayLike<number>, start: number, locals: readonly number[]): void {
    const { sorted } = this;
    sorted[1] = sorted[2] = sorted[3] = NONE;
    for (let count = 0; count < locals.length; count++) {
      const vertex = vertices[start + locals[count]];
      let place = count;
      for (; place > 0 && sorted[place - 1] > vertex; place--) sorted[place] = sorted[place - 1];
      sorted[place] = vertex;
    }
  }
}
