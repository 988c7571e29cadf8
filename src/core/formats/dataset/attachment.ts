import { GrowingArray, indices } from "../../base/arrays.ts";
import { CELLS, digitLists } from "../../element/cell.ts";
import { EntityIndex } from "../../mesh/entity-index.ts";
import { cornersOf } from "./build-mesh.ts";
import type { Dataset, ElementBlock } from "./dataset.ts";

/** The base of a pyramid has become two of these triangles. */
export const QUADRANGLE_HALVES = digitLists("012 023 013 123");

/** The faces, edges or vertices of a file's elements that may be among its elements of that lower dimension. */
export class Attachments {
  private readonly index: EntityIndex;
  /** Linked lists of the elements that have each part: its latest link, and for each link the one before. */
  private readonly latest = new GrowingArray<Int32Array>(Int32Array);
  private readonly previous = new GrowingArray<Int32Array>(Int32Array);
  private readonly sources = new GrowingArray<Int32Array>(Int32Array);

  constructor({ points, elements: { blocks } }: Dataset, dimension: number) {
    const flags = new Uint8Array(points.length / 3);
    for (const { nodes } of blocks.filter(({ shape }) => shape.dimension === dimension)) {
      for (let at = 0; at < nodes.length; at++) flags[nodes.items[at]] = 1;
    }
    this.index = new EntityIndex(flags.length, 1024);
    for (const block of blocks.filter(({ shape }) => shape.dimension > dimension)) {
      for (const subcell of block.shape.subcells.keys()) this.addFlaggedParts(block, subcell, dimension, flags);
    }
  }

  /** For each row of a block: the sources of the higher elements of which it is a part. A free element has none. */
  ownersIn(block: ElementBlock): (row: number) => number[] {
    const corners = cornersOf(block, 0);
    const halves = corners.length === 4 ? QUADRANGLE_HALVES.map((half) => half.map((at) => corners[at])) : [];
    return (row: number): number[] => {
      const find = (locals: readonly number[]): number =>
        this.index.find(block.nodes.items, row * block.shape.size, locals);
      const whole = find(corners);
      if (whole >= 0) return this.ownersOf(whole);
      const found = halves.map(find).filter((half) => half >= 0);
      return found.length > 1 ? found.flatMap((half) => this.ownersOf(half)) : [];
    };
  }

  private ownersOf(part: number): number[] {
    const owners: number[] = [];
    for (let link = this.latest.items[part]; link >= 0; link = this.previous.items[link]) {
      owners.push(this.sources.items[link]);
    }
    return owners;
  }

  private addFlaggedParts(block: ElementBlock, subcell: number, dimension: number, flags: Uint8Array): void {
    const { size, subcells } = block.shape;
    const corners = cornersOf(block, subcell);
    const parts = CELLS[subcells[subcell].type].parts[dimension].map(({ vertices }) => vertices);
    const masks = parts.map((vertices) => vertices.reduce((mask, corner) => mask | (1 << corner), 0));
    const locals = indices(parts.length).map((part) => parts[part].map((corner) => corners[corner]));
    const nodes = block.nodes.items;
    for (let row = 0; row < block.sources.length; row++) {
      let flagged = 0;
      for (let at = 0; at < corners.length; at++) flagged |= flags[nodes[row * size + corners[at]]] << at;
      for (let part = 0; flagged !== 0 && part < masks.length; part++) {
        if ((flagged & masks[part]) !== masks[part]) continue;
        this.link(this.index.find(nodes, row * size, locals[part]), block.sources.items[row]);
      }
    }
  }

  /** `found` is what the index has just given for the part. */
  private link(found: number, source: number): void {
    const part = found < 0 ? this.index.addSought() : found;
    if (found < 0) this.latest.push(-1);
    this.previous.push(this.latest.items[part]);
    this.latest.items[part] = this.sources.length;
    this.sources.push(source);
  }
}
