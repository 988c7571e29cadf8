import { GrowingArray } from "../base/arrays.ts";
import { type RectangularMatrix, RowBuilder } from "./product.ts";
import { diagonalOf, type Pattern, type SparseMatrix } from "./sparse.ts";

/** What multigrid knows about the unknowns besides their matrix. */
export interface NearKernel {
  /** The node of each unknown, never decreasing. The unknowns of one node are coarsened together. */
  readonly nodes: Int32Array;
  /** Vectors that the matrix nearly annihilates: constants, or rigid motions. */
  readonly modes: readonly Float64Array[];
  /** Where the degree is above 1: each unknown as a combination of those at vertices. */
  readonly fromVertices?: SparseMatrix;
}

export interface Coarsening {
  readonly prolongation: RectangularMatrix;
  /** Of the coarse unknowns. */
  readonly kernel: NearKernel;
}

const UNASSIGNED = -1;

/** For each node, those whose coupling to it is at least `threshold` times its strongest. */
function strongCouplings(matrix: SparseMatrix, nodes: Int32Array, threshold: number): Pattern {
  const { size, rowStarts, columns } = matrix.pattern;
  const { values } = matrix;
  const nodeCount = nodes[size - 1] + 1;
  const diagonal = diagonalOf(matrix);
  const starts = new Int32Array(nodeCount + 1);
  const strong = new Int32Array(columns.length);
  let strongCount = 0;
  const squares = new Float64Array(nodeCount);
  const found = new Int32Array(nodeCount);
  for (let node = 0, row = 0; node < nodeCount; node++) {
    let count = 0;
    let strongest = 0;
    for (; row < size && nodes[row] === node; row++) {
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
        const other = nodes[columns[at]];
        const square = (values[at] * values[at]) / (diagonal[row] * diagonal[columns[at]]);
        if (other === node || !(square > 0)) continue;
        if (squares[other] === 0) found[count++] = other;
        squares[other] += square;
        if (squares[other] > strongest) strongest = squares[other];
      }
    }
    for (let at = 0; at < count; at++) {
      if (squares[found[at]] >= threshold * threshold * strongest) strong[strongCount++] = found[at];
      squares[found[at]] = 0;
    }
    starts[node + 1] = strongCount;
  }
  return { size: nodeCount, rowStarts: starts, columns: strong };
}

/** Free neighbourhoods become aggregates, and the nodes left over join a neighbour's. */
function aggregate({ size, rowStarts, columns }: Pattern): { aggregates: Int32Array; count: number } {
  const roots = new Int32Array(size).fill(UNASSIGNED);
  let count = 0;
  for (let node = 0; node < size; node++) {
    let isFree = roots[node] === UNASSIGNED && rowStarts[node] < rowStarts[node + 1];
    for (let at = rowStarts[node]; isFree && at < rowStarts[node + 1]; at++) isFree = roots[columns[at]] === UNASSIGNED;
    if (!isFree) continue;
    roots[node] = count;
    for (let at = rowStarts[node]; at < rowStarts[node + 1]; at++) roots[columns[at]] = count;
    count++;
  }
  const aggregates = roots.slice();
  for (let node = 0; node < size; node++) {
    for (let at = rowStarts[node]; aggregates[node] === UNASSIGNED && at < rowStarts[node + 1]; at++) {
      aggregates[node] = roots[columns[at]];
    }
  }
  return { aggregates, count };
}

/**
 * The tentative prolongation of Vaněk, Mandel and Brezina: on each aggregate, an orthonormal basis of
 * the modes. All aggregates go through Gram-Schmidt together, one pair of modes at a time.
 */
export function tentativeProlongation(
  matrix: SparseMatrix,
  { nodes, modes }: NearKernel,
  threshold: number,
): Coarsening {
  const { aggregates, count } = aggregate(strongCouplings(matrix, nodes, threshold));
  const size = nodes.length;
  // Unknowns without an aggregate go to a spare one, which is then ignored.
  const homes = new Int32Array(size);
  for (let row = 0; row < size; row++)
    homes[row] = aggregates[nodes[row]] === UNASSIGNED ? count : aggregates[nodes[row]];
  const products = (a: Float64Array, b: Float64Array): Float64Array => {
    const totals = new Float64Array(count + 1);
    for (let row = 0; row < size; row++) totals[homes[row]] += a[row] * b[row];
    return totals;
  };

  const bases: Float64Array[] = [];
  const coefficients = modes.map((mode) => {
    const rest = mode.slice();
    const column = bases.map((basis) => {
      const projections = products(basis, rest);
      for (let row = 0; row < size; row++) rest[row] -= projections[homes[row]] * basis[row];
      return projections;
    });
    const before = products(mode, mode);
    const lengths = products(rest, rest).map((square, home) => (square > 1e-16 * before[home] ? Math.sqrt(square) : 0));
    for (let row = 0; row < size; row++) rest[row] = lengths[homes[row]] > 0 ? rest[row] / lengths[homes[row]] : 0;
    bases.push(rest);
    return [...column, lengths];
  });

  const coarseNodes = new GrowingArray<Int32Array>(Int32Array, count);
  const coarseModes = modes.map(() => new GrowingArray<Float64Array>(Float64Array, count));
  const columnOf = new Int32Array((count + 1) * modes.length).fill(UNASSIGNED);
  for (let home = 0; home < count; home++) {
    for (let basis = 0; basis < modes.length; basis++) {
      if (coefficients[basis][basis][home] === 0) continue;
      columnOf[home * modes.length + basis] = coarseNodes.length;
      coarseNodes.push(home);
      for (let mode = 0; mode < modes.length; mode++) coarseModes[mode].push(coefficients[mode][basis]?.[home] ?? 0);
    }
  }
  const builder = new RowBuilder(size * modes.length);
  for (let row = 0; row < size; row++) {
    for (let basis = 0; basis < modes.length; basis++) {
      const column = columnOf[homes[row] * modes.length + basis];
      if (column !== UNASSIGNED && bases[basis][row] !== 0) builder.add(column, bases[basis][row]);
    }
    builder.endRow();
  }
  const kernel = { nodes: coarseNodes.finish(), modes: coarseModes.map((mode) => mode.finish()) };
  return { prolongation: builder.finish(coarseNodes.length), kernel };
}
