import { finiteRangeOf } from "../base/finite-range.ts";
import { memo, memoPerObject } from "../base/memo.ts";
import { addScaled, subtract, type Vector } from "../base/vector.ts";
import { CELLS, type CellType, contains } from "../element/cell.ts";
import { lagrangeBasis } from "../element/lagrange-basis.ts";
import { latticePoints } from "../element/lattice.ts";
import { cellNodes } from "../field/dofs.ts";
import type { CellPoint } from "../mesh/locate.ts";
import { typeOf } from "../mesh/mesh.ts";
import { nodalValues, type Quantity, quantityAt, tabulatedQuantity } from "./quantity.ts";
import type { ValueRange } from "./value-range.ts";

export interface Extremes extends ValueRange {
  readonly atMin?: CellPoint;
  readonly atMax?: CellPoint;
  /** The number of nodes whose value is NaN or infinite. */
  readonly nonFinite: number;
}

interface Candidate extends CellPoint {
  readonly value: number;
}

/** Multiplications that the search between the nodes may take, for each of the two extremes. */
const SEARCH_BUDGET = 2e7;

/** A lattice that is finer than the nodes, with the basis on it and the basis's Lebesgue constant. */
const fineSampling = memo((type: CellType, degree: number) => {
  const points = latticePoints(type, Math.min(2 * degree + 2, CELLS[type].dimension === 3 ? 12 : 24));
  const { size } = lagrangeBasis(type, degree);
  const table = lagrangeBasis(type, degree).tabulate(points);
  const sums = points.map((_, row) =>
    table.subarray(row * size, (row + 1) * size).reduce((all, each) => all + Math.abs(each), 0),
  );
  return { points, table, lebesgue: Math.max(...sums) };
});

/** Gives bounds on a quantity in the cell whose nodes begin at `table[start]`, from the Lebesgue constant. */
export function boundsWithin(
  quantity: Quantity,
  type: CellType,
): (table: Int32Array, start: number) => [number, number] {
  const { values, channels, space } = quantity;
  const nodal = nodalValues(quantity);
  const { size } = lagrangeBasis(type, space.degree);
  const { lebesgue } = fineSampling(type, space.degree);
  return (table: Int32Array, start: number): [number, number] => {
    let low = Infinity;
    let high = -Infinity;
    for (let at = start; at < start + size; at++) {
      low = Math.min(low, nodal[table[at]]);
      high = Math.max(high, nodal[table[at]]);
    }
    if (channels === 1) return [low - ((lebesgue - 1) * (high - low)) / 2, high + ((lebesgue - 1) * (high - low)) / 2];
    // A norm changes no more than its vector does, and an eigenvalue no more than √2 times its channels.
    let farthest = 0;
    for (let at = start + 1; at < start + size; at++) {
      let squares = 0;
      for (let channel = 0; channel < channels; channel++) {
        squares += (values[table[at] * channels + channel] - values[table[start] * channels + channel]) ** 2;
      }
      farthest = Math.max(farthest, squares);
    }
    const reach = lebesgue * Math.sqrt(2 * farthest);
    const lowest = nodal[table[start]] - reach;
    return [quantity.reduce === "norm" ? Math.max(lowest, 0) : lowest, nodal[table[start]] + reach];
  };
}

/** Pattern search along the directions of the cell's edges. */
function patternSearch(quantity: Quantity, start: Candidate, sign: number): Candidate {
  const type = typeOf(quantity.space.mesh.cells, start.cell);
  const { parts, vertices } = CELLS[type];
  const directions = (parts[1] ?? []).map(({ vertices: [a, b] }): Vector => subtract(vertices[b], vertices[a]));
  let best = start;
  for (let step = 0.25, moves = 0; step > 1e-8 && moves < 500; moves++) {
    const before = best;
    for (const direction of directions) {
      for (const length of [step, -step]) {
        const reference = addScaled(best.reference, direction, length);
        const value = contains(type, reference, 0) ? quantityAt(quantity, { cell: start.cell, reference }) : Number.NaN;
        if (sign * (value - best.value) > 1e-14 * Math.abs(best.value)) best = { cell: start.cell, reference, value };
      }
    }
    if (best === before) step /= 2;
  }
  return best;
}

function bestNode(quantity: Quantity, sign: number): Candidate | undefined {
  const values = nodalValues(quantity);
  const { blocks, tables } = cellNodes(quantity.space);
  let best: Candidate | undefined;
  let bestValue = -Infinity;
  tables.forEach((table, index) => {
    const { type, first } = blocks[index];
    const points = latticePoints(type, quantity.space.degree);
    let bestAt = -1;
    for (let at = 0; at < table.length; at++) {
      const value = sign * values[table[at]];
      if (value > bestValue && value < Infinity) {
        bestValue = value;
        bestAt = at;
      }
    }
    if (bestAt < 0) return;
    best = {
      cell: first + Math.floor(bestAt / points.length),
      reference: points[bestAt % points.length],
      value: sign * bestValue,
    };
  });
  return best;
}

/** Looks inside those cells in which the Lebesgue constant allows a value beyond the best so far. */
function searchInside(quantity: Quantity, start: Candidate, sign: number): Candidate {
  const { blocks, tables } = cellNodes(quantity.space);
  const cellsToSearch: { cell: number; nodes: Int32Array; type: CellType; bound: number }[] = [];
  tables.forEach((table, index) => {
    const { type, first, count } = blocks[index];
    const size = table.length / count;
    const boundsOf = boundsWithin(quantity, type);
    for (let row = 0; row < count; row++) {
      const bound = sign * boundsOf(table, row * size)[sign < 0 ? 0 : 1];
      if (bound > sign * start.value)
        cellsToSearch.push({ cell: first + row, nodes: table.subarray(row * size, (row + 1) * size), type, bound });
    }
  });

  let best = start;
  let spent = 0;
  const bestInCells: Candidate[] = [];
  for (const { cell, nodes, type, bound } of cellsToSearch.sort((a, b) => b.bound - a.bound)) {
    if (bound <= sign * best.value || spent > SEARCH_BUDGET) break;
    const { points, table } = fineSampling(type, quantity.space.degree);
    const sampled = points.map((reference, row) => ({
      cell,
      reference,
      value: tabulatedQuantity(quantity, nodes, table, row),
    }));
    const local = sampled.reduce((a, b) => (sign * b.value > sign * a.value ? b : a));
    if (Number.isFinite(local.value)) bestInCells.push(local);
    if (Number.isFinite(local.value) && sign * (local.value - best.value) > 1e-14 * Math.abs(best.value)) best = local;
    spent += table.length * quantity.channels;
  }
  const refined = bestInCells
    .sort((a, b) => sign * (b.value - a.value))
    .slice(0, 6)
    .map((each) => patternSearch(quantity, each, sign));
  return refined.reduce((a, b) => (sign * (b.value - a.value) > 1e-14 * Math.abs(a.value) ? b : a), best);
}

/** The extremes of the function itself, which above degree 1 may lie between the nodes. */
export const extremesOf = memoPerObject((quantity: Quantity): Extremes => {
  const values = nodalValues(quantity);
  const { degree } = quantity.space;
  const [atMin, atMax] = [-1, 1].map((sign) => {
    const start = bestNode(quantity, sign);
    const mayBeInside = degree > 1 || (degree === 1 && quantity.channels > 1);
    return start && mayBeInside ? searchInside(quantity, start, sign) : start;
  });
  let smallestPositive = Infinity;
  for (let node = 0; node < values.length; node++) {
    if (values[node] > 0 && values[node] < smallestPositive) smallestPositive = values[node];
  }
  const { nonFinite } = finiteRangeOf(values);
  return { min: atMin?.value ?? Infinity, max: atMax?.value ?? -Infinity, smallestPositive, atMin, atMax, nonFinite };
});
