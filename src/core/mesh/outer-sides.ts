import { GrowingArray } from "../base/arrays.ts";
import { memoPerObject } from "../base/memo.ts";
import { CELLS } from "../element/cell.ts";
import type { Mesh } from "./mesh.ts";

/** The sides that belong to one cell only: side `locals[i]` of `cells[i]`. */
export interface OuterSides {
  readonly cells: Int32Array;
  readonly locals: Int32Array;
}

const LOCAL_BITS = 3;
const PAIRED = -1;

/**
 * Calls `visit` with each side's lowest vertex and two others that tell it apart: for a face, the
 * neighbours of the lowest, in increasing order.
 */
function forEachSide(mesh: Mesh, visit: (lowest: number, second: number, third: number, code: number) => void): void {
  for (const { type, first, count, vertices } of mesh.cells) {
    const size = CELLS[type].vertices.length;
    for (const [local, { vertices: corners }] of CELLS[type].parts[mesh.mapDimension - 1].entries()) {
      const { length } = corners;
      for (let row = 0, start = 0; row < count; row++, start += size) {
        let place = 0;
        for (let corner = 1; corner < length; corner++) {
          if (vertices[start + corners[corner]] < vertices[start + corners[place]]) place = corner;
        }
        const next = vertices[start + corners[place + 1 === length ? 0 : place + 1]];
        const previous = vertices[start + corners[place === 0 ? length - 1 : place - 1]];
        visit(
          vertices[start + corners[place]],
          Math.min(next, previous),
          Math.max(next, previous),
          ((first + row) << LOCAL_BITS) | local,
        );
      }
    }
  }
}

/** Without numbering the inner sides: all are sorted by their lowest vertex, and those that pair up are dropped. */
export const outerSides = memoPerObject((mesh: Mesh): OuterSides => {
  const starts = new Int32Array(mesh.vertexCount + 1);
  forEachSide(mesh, (lowest) => {
    starts[lowest + 1]++;
  });
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) starts[vertex + 1] += starts[vertex];
  const next = starts.slice(0, -1);
  const records = new Int32Array(3 * starts[mesh.vertexCount]);
  forEachSide(mesh, (lowest, second, third, code) => {
    const at = 3 * next[lowest]++;
    records[at] = second;
    records[at + 1] = third;
    records[at + 2] = code;
  });

  const cells = new GrowingArray<Int32Array>(Int32Array);
  const locals = new GrowingArray<Int32Array>(Int32Array);
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    for (let at = 3 * starts[vertex], end = 3 * starts[vertex + 1]; at < end; at += 3) {
      if (records[at] === PAIRED) continue;
      let other = at + 3;
      while (other < end && (records[other] !== records[at] || records[other + 1] !== records[at + 1])) other += 3;
      if (other < end) records[other] = PAIRED;
      else {
        cells.push(records[at + 2] >> LOCAL_BITS);
        locals.push(records[at + 2] & (2 ** LOCAL_BITS - 1));
      }
    }
  }
  return { cells: cells.finish(), locals: locals.finish() };
});
