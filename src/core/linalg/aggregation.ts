import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type KernelArgument, listOf, parallelLoop, serialLoop } from "../../kernels/call.ts";
import { threadCount } from "../../kernels/pool.ts";
import { type MatrixRecord, type RectangularMatrix, recordOf, type SparseMatrix, trimmed } from "./sparse.ts";

type Vector = Float64Array;

/** The near-null space of a matrix and the grouping of its unknowns, which smoothed aggregation needs. */
export interface NearNullSpace {
  /** The node of each unknown, never decreasing. The unknowns of one node are coarsened together. */
  readonly nodes: Int32Array;
  /** Vectors that the matrix nearly annihilates: constants, or rigid motions. */
  readonly modes: readonly Vector[];
  /** Where the degree is above 1: each unknown as a combination of those at vertices. */
  readonly fromVertices?: SparseMatrix;
}

export interface Coarsening {
  readonly prolongation: RectangularMatrix;
  /** The same space, in terms of the coarse unknowns. */
  readonly nullSpace: NearNullSpace;
}

const UNASSIGNED = -1;
const STRENGTH_THRESHOLD = 0.25;

const findStrongNeighbours = parallelLoop<[KernelArgument, Vector, number, Vector, number]>("findStrongNeighbours");
const seedAggregates = serialLoop<[Int32Array, KernelArgument, Int32Array]>("seedAggregates");
const assignAggregates = parallelLoop<[Int32Array, KernelArgument, Int32Array, number]>("assignAggregates");
const addProductsByAggregate = serialLoop<[Vector, Int32Array, Vector, Vector, Vector]>("addProductsByAggregate");
const subtractByAggregate = parallelLoop<[Vector, Int32Array, Vector, Vector]>("subtractByAggregate");
const divideByAggregate = parallelLoop<[Vector, Int32Array, Vector]>("divideByAggregate");
const fillTentativeRows = serialLoop<[MatrixRecord, Int32Array, KernelArgument, Int32Array]>("fillTentativeRows");

function firstRowsOf(arena: Arena, nodes: Int32Array): Int32Array {
  const firstRows = arena.integers(nodes[nodes.length - 1] + 2).fill(nodes.length);
  for (let row = nodes.length - 1; row >= 0; row--) firstRows[nodes[row]] = row;
  // A node whose unknowns have all been left out has no rows.
  for (let node = firstRows.length - 2; node >= 0; node--) {
    if (firstRows[node] > firstRows[node + 1]) firstRows[node] = firstRows[node + 1];
  }
  return firstRows;
}

/** Finds the aggregate of each unknown. Unknowns without one get the extra number `count`. */
function formAggregates(
  arena: Arena,
  matrix: SparseMatrix,
  diagonal: Vector,
  nodes: Int32Array,
): { aggregateOf: Int32Array; count: number } {
  const aggregateOf = arena.integers(nodes.length);
  return withScratch((scratch) => {
    const firstRows = firstRowsOf(scratch, nodes);
    const nodeCount = firstRows.length - 1;
    const lists = [scratch.integers(matrix.values.length), scratch.integers(nodeCount)];
    const strength = [recordOf(matrix), scratch.ensureInHeap(nodes), firstRows, ...lists];
    const range = { count: nodeCount, work: matrix.values.length };
    const squares = scratch.zeros(threadCount() * nodeCount);
    findStrongNeighbours(range, strength, diagonal, STRENGTH_THRESHOLD, squares, nodeCount);
    const roots = scratch.integers(nodeCount).fill(UNASSIGNED);
    const total = scratch.integers(1).fill(0);
    seedAggregates(range, roots, strength, total);
    assignAggregates(range, aggregateOf, strength, roots, total[0]);
    return { aggregateOf, count: total[0] };
  });
}

/**
 * Gram-Schmidt on all aggregates together, one pair of modes at a time. `coefficients[mode][basis]` has an entry for
 * each aggregate, and the diagonal one is 0 where a mode adds nothing new. The inner product is weighted by the
 * matrix's diagonal, so that no coarse unknown has to cancel a penalty against another.
 */
function orthonormalise(
  arena: Arena,
  modes: readonly Vector[],
  diagonal: Vector,
  aggregateOf: Int32Array,
  count: number,
): { bases: Vector[]; coefficients: Vector[][] } {
  const size = aggregateOf.length;
  const products = (a: Vector, b: Vector): Vector => {
    const totals = arena.zeros(count + 1);
    addProductsByAggregate(size, totals, aggregateOf, a, b, diagonal);
    return totals;
  };
  const bases: Vector[] = [];
  const coefficients = modes.map((mode) => {
    const rest = arena.copy(mode);
    const before = products(rest, rest);
    const column = bases.map((basis) => {
      const projections = products(basis, rest);
      subtractByAggregate(size, rest, aggregateOf, projections, basis);
      return projections;
    });
    const lengths = products(rest, rest);
    for (let aggregate = 0; aggregate <= count; aggregate++) {
      lengths[aggregate] = lengths[aggregate] > 1e-16 * before[aggregate] ? Math.sqrt(lengths[aggregate]) : 0;
    }
    divideByAggregate(size, rest, aggregateOf, lengths);
    bases.push(rest);
    return [...column, lengths];
  });
  return { bases, coefficients };
}

/** Each basis of each aggregate is a coarse unknown, and the coefficients are the modes in terms of those. */
function numberBases(
  coefficients: readonly Vector[][],
  count: number,
): { columnOf: Int32Array; nullSpace: NearNullSpace } {
  const modeCount = coefficients.length;
  const columnOf = new Int32Array((count + 1) * modeCount).fill(UNASSIGNED);
  const nodes = new Int32Array(count * modeCount);
  const modes = coefficients.map(() => new Float64Array(nodes.length));
  let width = 0;
  for (let aggregate = 0; aggregate < count; aggregate++) {
    for (let basis = 0; basis < modeCount; basis++) {
      if (coefficients[basis][basis][aggregate] === 0) continue;
      for (let mode = basis; mode < modeCount; mode++) modes[mode][width] = coefficients[mode][basis][aggregate];
      nodes[width] = aggregate;
      columnOf[aggregate * modeCount + basis] = width++;
    }
  }
  return {
    columnOf,
    nullSpace: { nodes: nodes.subarray(0, width), modes: modes.map((mode) => mode.subarray(0, width)) },
  };
}

/** The tentative prolongation of [Vanek1996]: on each aggregate, an orthonormal basis of the modes. */
export function tentativeProlongation(
  arena: Arena,
  matrix: SparseMatrix,
  diagonal: Vector,
  { nodes, modes }: NearNullSpace,
): Coarsening {
  const size = nodes.length;
  return withScratch((scratch) => {
    const { aggregateOf, count } = formAggregates(scratch, matrix, diagonal, nodes);
    const { bases, coefficients } = orthonormalise(scratch, modes, diagonal, aggregateOf, count);
    const { columnOf, nullSpace } = numberBases(coefficients, count);
    const rowStarts = arena.integers(size + 1).fill(0);
    const [columns, values] = [arena.integers(size * modes.length), arena.floats(size * modes.length)];
    const tentative = { pattern: { size, rowStarts, columns }, values, width: nullSpace.nodes.length };
    fillTentativeRows(size, recordOf(tentative), aggregateOf, listOf(bases), columnOf);
    return { prolongation: trimmed(arena, tentative), nullSpace };
  });
}
