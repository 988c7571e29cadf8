import { sum } from "../../base/arrays.ts";
import { counted } from "../../base/wording.ts";
import { checkCount } from "../limits.ts";
import { type DataArray, type Dataset, ElementList } from "./dataset.ts";

function elementCount({ elements }: Dataset): number {
  return Math.max(0, ...elements.blocks.map(({ sources }) => sources.items[sources.length - 1] + 1));
}

function startsOf(counts: readonly number[]): number[] {
  const starts = [0];
  for (const [at, count] of counts.entries()) starts.push(starts[at] + count);
  return starts;
}

/** Each array of any piece, over all pieces. It is NaN on a piece that lacks it. */
function joinArrays(pieces: readonly Dataset[], starts: Record<"point" | "cell", readonly number[]>): DataArray[] {
  const joined = new Map<string, DataArray>();
  for (const [index, { arrays }] of pieces.entries()) {
    for (const array of arrays) {
      const { name, location, components } = array;
      const own = starts[location === "point" ? "point" : "cell"];
      const key = JSON.stringify([name, location, components]);
      const whole = joined.get(key) ?? {
        ...array,
        values: new Float64Array(own[pieces.length] * components).fill(NaN),
      };
      whole.values.set(array.values.subarray(0, (own[index + 1] - own[index]) * components), own[index] * components);
      joined.set(key, whole);
    }
  }
  return [...joined.values()];
}

/** For each point, the first with exactly the same coordinates, found by hashing their bits. */
function firstCoincidentPoints(points: Float64Array): Int32Array {
  const count = points.length / 3;
  const bits = new Int32Array(points.map((coordinate) => coordinate + 0).buffer);
  const slots = new Int32Array(2 * count + 1).fill(-1);
  const firsts = new Int32Array(count);
  const isAt = (point: number, other: number): boolean =>
    [0, 1, 2].every((axis) => points[3 * point + axis] === points[3 * other + axis]);
  for (let point = 0; point < count; point++) {
    let hash = 0;
    for (let at = 6 * point; at < 6 * point + 6; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ bits[at], 0x9e3779b1);
    let slot = ((hash ^ (hash >>> 15)) >>> 0) % slots.length;
    while (slots[slot] >= 0 && !isAt(point, slots[slot])) slot = (slot + 1) % slots.length;
    if (slots[slot] < 0) slots[slot] = point;
    firsts[point] = slots[slot];
  }
  return firsts;
}

/**
 * For each point, the one that stands for it. Pieces are joined where they share a point with the same values,
 * unless a piece itself has two points there: that is a crack or a discontinuous field.
 */
function mergedPoints(points: Float64Array, arrays: readonly DataArray[], starts: readonly number[]): Int32Array {
  const firsts = firstCoincidentPoints(points);
  const onPoints = arrays.filter(({ location }) => location === "point");
  const agree = (point: number, other: number): boolean =>
    onPoints.every(({ values, components }) =>
      values
        .subarray(point * components, (point + 1) * components)
        .every((value, at) => value === values[other * components + at] || Number.isNaN(value)),
    );
  const staysApart = new Uint8Array(firsts.length);
  const lastPiece = new Int32Array(firsts.length).fill(-1);
  for (let piece = 0; piece + 1 < starts.length; piece++) {
    for (let point = starts[piece]; point < starts[piece + 1]; point++) {
      const first = firsts[point];
      if (lastPiece[first] === piece || (first !== point && !agree(point, first))) staysApart[first] = 1;
      lastPiece[first] = piece;
    }
  }
  return firsts.map((first, point) => (staysApart[first] ? point : first));
}

/** The pieces of one data set, as one. */
export function mergePieces(pieces: readonly Dataset[]): Dataset {
  if (pieces.length === 1) return pieces[0];
  const pointStarts = startsOf(pieces.map(({ points }) => points.length / 3));
  const cellStarts = startsOf(pieces.map(elementCount));
  checkCount(pointStarts[pieces.length], "point");
  checkCount(cellStarts[pieces.length], "cell");
  const points = new Float64Array(sum(pieces.map((piece) => piece.points.length)));
  for (const [index, piece] of pieces.entries()) points.set(piece.points, 3 * pointStarts[index]);
  const arrays = joinArrays(pieces, { point: pointStarts, cell: cellStarts });
  const merged = mergedPoints(points, arrays, pointStarts);

  const elements = new ElementList();
  for (const [index, piece] of pieces.entries()) {
    for (const { shape, nodes, sources } of piece.elements.blocks) {
      const own = new Int32Array(shape.size);
      for (let row = 0; row < sources.length; row++) {
        for (let local = 0; local < shape.size; local++) {
          own[local] = merged[pointStarts[index] + nodes.items[row * shape.size + local]];
        }
        elements.add(shape, own, cellStarts[index] + sources.items[row]);
      }
    }
  }
  const [warning, ...others] = new Set(pieces.flatMap((piece) => piece.warnings));
  const more = others.length > 0 ? ` The other pieces have ${counted(others.length, "more warning")}.` : "";
  const time = pieces.find((piece) => piece.time !== undefined)?.time;
  return { points, elements, arrays, groups: [], warnings: warning ? [warning + more] : [], time };
}
