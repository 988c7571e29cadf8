// The set-up of smoothed aggregation [Vanek1996].

import { Floats, Ints, List } from "./arrays";
import { thread } from "./host";
import { Matrix } from "./sparse";

const UNASSIGNED = -1;

/** The strong neighbours of each node. Its list begins where its first row does in the matrix. */
@unmanaged
class StrengthGraph {
  matrix: Matrix;
  /** The node of each unknown, and the first unknown of each node. */
  nodes: Ints;
  firstRows: Ints;
  neighbours: Ints;
  counts: Ints;

  @inline
  neighboursOf(node: i32): Ints {
    return this.neighbours.from(this.matrix.rowStarts[this.firstRows[node]]);
  }
}

/**
 * A neighbour is strong if its coupling is at least `threshold` times the node's strongest.
 * `allSquares` has `nodeCount` zeros for each thread.
 */
export function findStrongNeighbours(
  from: i32,
  to: i32,
  strength: StrengthGraph,
  diagonal: Floats,
  threshold: f64,
  allSquares: Floats,
  nodeCount: i32,
): void {
  const matrix = strength.matrix;
  const squares = allSquares.from(thread * nodeCount);
  for (let node = from; node < to; node++) {
    const found = strength.neighboursOf(node);
    let count = 0;
    let strongest: f64 = 0;
    for (let row = strength.firstRows[node]; row < strength.firstRows[node + 1]; row++) {
      for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
        const column = matrix.columns[at];
        const other = strength.nodes[column];
        const square = (matrix.values[at] * matrix.values[at]) / (diagonal[row] * diagonal[column]);
        if (other === node || !(square > 0)) continue;
        if (squares[other] === 0) found[count++] = other;
        squares[other] += square;
        if (squares[other] > strongest) strongest = squares[other];
      }
    }
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const other = found[index];
      found[kept] = other;
      kept += i32(squares[other] >= threshold * threshold * strongest);
      squares[other] = 0;
    }
    strength.counts[node] = kept;
  }
}

/** Each neighbourhood that is still free becomes an aggregate. `total[0]` counts them. */
export function seedAggregates(from: i32, to: i32, roots: Ints, strength: StrengthGraph, total: Ints): void {
  for (let node = from; node < to; node++) {
    const neighbours = strength.neighboursOf(node);
    const count = strength.counts[node];
    let isFree = roots[node] === UNASSIGNED && count > 0;
    for (let index = 0; isFree && index < count; index++) isFree = roots[neighbours[index]] === UNASSIGNED;
    if (!isFree) continue;
    roots[node] = total[0];
    for (let index = 0; index < count; index++) roots[neighbours[index]] = total[0];
    total[0] += 1;
  }
}

/** Gives each unknown its aggregate. A node left over joins a neighbour's, or else the `spare` one. */
export function assignAggregates(
  from: i32,
  to: i32,
  aggregateOf: Ints,
  strength: StrengthGraph,
  roots: Ints,
  spare: i32,
): void {
  for (let node = from; node < to; node++) {
    const neighbours = strength.neighboursOf(node);
    let aggregate = roots[node];
    for (let index = 0; aggregate === UNASSIGNED && index < strength.counts[node]; index++)
      aggregate = roots[neighbours[index]];
    for (let row = strength.firstRows[node]; row < strength.firstRows[node + 1]; row++) {
      aggregateOf[row] = aggregate === UNASSIGNED ? spare : aggregate;
    }
  }
}

export function addProductsByAggregate(
  from: i32,
  to: i32,
  totals: Floats,
  aggregateOf: Ints,
  a: Floats,
  b: Floats,
  weights: Floats,
): void {
  for (let row = from; row < to; row++) totals[aggregateOf[row]] += a[row] * weights[row] * b[row];
}

export function subtractByAggregate(
  from: i32,
  to: i32,
  target: Floats,
  aggregateOf: Ints,
  factors: Floats,
  source: Floats,
): void {
  for (let row = from; row < to; row++) target[row] -= factors[aggregateOf[row]] * source[row];
}

export function divideByAggregate(from: i32, to: i32, target: Floats, aggregateOf: Ints, lengths: Floats): void {
  for (let row = from; row < to; row++)
    target[row] = lengths[aggregateOf[row]] > 0 ? target[row] / lengths[aggregateOf[row]] : 0;
}

/** `columnOf` gives the coarse unknown of each aggregate and basis, or -1. */
export function fillTentativeRows(
  from: i32,
  to: i32,
  result: Matrix,
  aggregateOf: Ints,
  bases: List<Floats>,
  columnOf: Ints,
): void {
  let place = result.rowStarts[from];
  for (let row = from; row < to; row++) {
    for (let basis = 0; basis < bases.length; basis++) {
      const column = columnOf[aggregateOf[row] * bases.length + basis];
      if (column === UNASSIGNED || bases[basis][row] === 0) continue;
      result.columns[place] = column;
      result.values[place++] = bases[basis][row];
    }
    result.rowStarts[row + 1] = place;
  }
}

/** Turns A T into T - damping · D⁻¹ A T. */
export function dampProduct(
  from: i32,
  to: i32,
  product: Matrix,
  tentative: Matrix,
  diagonal: Floats,
  damping: f64,
): void {
  for (let row = from; row < to; row++) {
    const factor = -damping / diagonal[row];
    for (let at = product.rowStarts[row]; at < product.rowStarts[row + 1]; at++) {
      let value = factor * product.values[at];
      for (let own = tentative.rowStarts[row]; own < tentative.rowStarts[row + 1]; own++) {
        if (tentative.columns[own] === product.columns[at]) value += tentative.values[own];
      }
      product.values[at] = value;
    }
  }
}

/**
 * Drops, in place, the entries that add less than `share` of the largest one to their row's interpolation of the
 * coarse `mode`. The others are scaled to make up for them. `state` has the next old row start, and the entries kept so far.
 */
export function truncateRows(from: i32, to: i32, matrix: Matrix, mode: Floats, share: f64, state: Ints): void {
  const columns = matrix.columns;
  const values = matrix.values;
  let start = state[0];
  let place = state[1];
  for (let row = from; row < to; row++) {
    const end = matrix.rowStarts[row + 1];
    let largest: f64 = 0;
    let total: f64 = 0;
    for (let at = start; at < end; at++) {
      const part = values[at] * mode[columns[at]];
      total += part;
      if (abs(part) > largest) largest = abs(part);
    }
    const first = place;
    let kept: f64 = 0;
    for (let at = start; at < end; at++) {
      const part = values[at] * mode[columns[at]];
      const isKept = abs(part) >= share * largest;
      columns[place] = columns[at];
      values[place] = values[at];
      kept += isKept ? part : 0;
      place += i32(isKept);
    }
    const scale = abs(kept) > share * largest ? total / kept : 1;
    for (let at = first; at < place; at++) values[at] *= scale;
    matrix.rowStarts[row + 1] = place;
    start = end;
  }
  state[0] = start;
  state[1] = place;
}
