import { GrowingArray, nonZeroIndices } from "../base/arrays.ts";
import { memoPerObject } from "../base/memo.ts";
import { CELLS } from "../element/cell.ts";
import type { Block, Mesh } from "./mesh.ts";
import { openVertices } from "./open-vertices.ts";

/** The sides that belong to one cell only: side `locals[i]` of `cells[i]`. */
export interface OuterSides {
  readonly cells: Int32Array;
  readonly locals: Int32Array;
}

const LOCAL_BITS = 3;
const PAIRED = -1;

function rowsTouching({ type, count, vertices }: Block, isOpen: Uint8Array): Int32Array {
  const size = CELLS[type].vertices.length;
  const touches = new Uint8Array(count);
  for (let at = 0; at < vertices.length; at++) if (isOpen[vertices[at]]) touches[Math.floor(at / size)] = 1;
  return nonZeroIndices(touches);
}

/**
 * Calls `visit` with the lowest vertex of each side of some rows of each block, and two others that tell
 * it apart: for a face, the neighbours of the lowest, in increasing order.
 */
function forEachSide(
  mesh: Mesh,
  rows: readonly Int32Array[],
  visit: (lowest: number, second: number, third: number, code: number) => void,
): void {
  for (const [block, { type, first, vertices }] of mesh.cells.entries()) {
    const size = CELLS[type].vertices.length;
    for (const [local, { vertices: corners }] of CELLS[type].parts[mesh.mapDimension - 1].entries()) {
      const { length } = corners;
      for (const row of rows[block]) {
        const start = row * size;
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

/** Without numbering the inner sides: those at open vertices are sorted by them, and pairs are dropped. */
export const outerSides = memoPerObject((mesh: Mesh): OuterSides => {
  const isOpen = openVertices(mesh);
  const rows = mesh.cells.map((block) => rowsTouching(block, isOpen));
  const starts = new Int32Array(mesh.vertexCount + 1);
  forEachSide(mesh, rows, (lowest) => {
    starts[lowest + 1] += isOpen[lowest];
  });
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) starts[vertex + 1] += starts[vertex];
  const next = starts.slice(0, -1);
  const records = new Int32Array(3 * starts[mesh.vertexCount]);
  forEachSide(mesh, rows, (lowest, second, third, code) => {
    if (!isOpen[lowest]) return;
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
