import { type Arena, withScratch } from "../../kernels/arena.ts";
import { type KernelArgument, listOf, parallelLoop, serialLoop } from "../../kernels/call.ts";
import { threadCount } from "../../kernels/pool.ts";
import { type MatrixRecord, type RectangularMatrix, recordOf, type SparseMatrix, trimmed } from "./sparse.ts";

type Vector = Float64Array;

/** What multigrid knows about the unknowns besides their matrix. */
export interface NearKernel {
  /** The node of each unknown, never decreasing. The unknowns of one node are coarsened together. */
  readonly nodes: Int32Array;
  /** Vectors that the matrix nearly annihilates: constants, or rigid motions. */
  readonly modes: readonly Vector[];
  /** Where the degree is above 1: each unknown as a combination of those at vertices. */
  readonly fromVertices?: SparseMatrix;
}

export interface Coarsening {
  readonly prolongation: RectangularMatrix;
  /** Of the coarse unknowns. */
  readonly kernel: NearKernel;
}

const UNASSIGNED = -1;
const STRENGTH_THRESHOLD = 0.25;

const findStrongNeighbours = parallelLoop<[KernelArgument, Vector, number, Vector, number]>("findStrongNeighbours");
const foundAggregates = serialLoop<[Int32Array, KernelArgument, Int32Array]>("foundAggregates");
const assignHomes = parallelLoop<[Int32Array, KernelArgument, Int32Array, number]>("assignHomes");
const addProductsByHome = serialLoop<[Vector, Int32Array, Vector, Vector, Vector]>("addProductsByHome");
const subtractByHome = parallelLoop<[Vector, Int32Array, Vector, Vector]>("subtractByHome");
const divideByHome = parallelLoop<[Vector, Int32Array, Vector]>("divideByHome");
const listBases = serialLoop<[MatrixRecord, Int32Array, KernelArgument, Int32Array]>("listBases");

function firstRowsOf(arena: Arena, nodes: Int32Array): Int32Array {
  const firstRows = arena.integers(nodes[nodes.length - 1] + 2).fill(nodes.length);
  for (let row = nodes.length - 1; row >= 0; row--) firstRows[nodes[row]] = row;
  // A node whose unknowns have all been left out has no rows.
  for (let node = firstRows.length - 2; node >= 0; node--) {
    if (firstRows[node] > firstRows[node + 1]) firstRows[node] = firstRows[node + 1];
  }
  return firstRows;
}

/** The aggregate of each unknown. Those without one go to a spare, whose number is `count`. */
function aggregate(
  arena: Arena,
  matrix: SparseMatrix,
  diagonal: Vector,
  nodes: Int32Array,
): { homes: Int32Array; count: number } {
  const homes = arena.integers(nodes.length);
  return withScratch((scratch) => {
    const firstRows = firstRowsOf(scratch, nodes);
    const nodeCount = firstRows.length - 1;
    const lists = [scratch.integers(matrix.values.length), scratch.integers(nodeCount)];
    const strength = [recordOf(matrix), scratch.adopt(nodes), firstRows, ...lists];
    const range = { count: nodeCount, work: matrix.values.length };
    const squares = scratch.zeros(threadCount() * nodeCount);
    findStrongNeighbours(range, strength, diagonal, STRENGTH_THRESHOLD, squares, nodeCount);
    const roots = scratch.integers(nodeCount).fill(UNASSIGNED);
    const total = scratch.integers(1).fill(0);
    foundAggregates(range, roots, strength, total);
    assignHomes(range, homes, strength, roots, total[0]);
    return { homes, count: total[0] };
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
  homes: Int32Array,
  count: number,
): { bases: Vector[]; coefficients: Vector[][] } {
  const size = homes.length;
  const products = (a: Vector, b: Vector): Vector => {
    const totals = arena.zeros(count + 1);
    addProductsByHome(size, totals, homes, a, b, diagonal);
    return totals;
  };
  const bases: Vector[] = [];
  const coefficients = modes.map((mode) => {
    const rest = arena.copy(mode);
    const before = products(rest, rest);
    const column = bases.map((basis) => {
      const projections = products(basis, rest);
      subtractByHome(size, rest, homes, projections, basis);
      return projections;
    });
    const lengths = products(rest, rest);
    for (let home = 0; home <= count; home++) {
      lengths[home] = lengths[home] > 1e-16 * before[home] ? Math.sqrt(lengths[home]) : 0;
    }
    divideByHome(size, rest, homes, lengths);
    bases.push(rest);
    return [...column, lengths];
  });
  return { bases, coefficients };
}

/** Each basis of each aggregate is a coarse unknown, and the coefficients are the modes in terms of those. */
function numberBases(coefficients: readonly Vector[][], count: number): { columnOf: Int32Array; kernel: NearKernel } {
  const modeCount = coefficients.length;
  const columnOf = new Int32Array((count + 1) * modeCount).fill(UNASSIGNED);
  const nodes = new Int32Array(count * modeCount);
  const modes = coefficients.map(() => new Float64Array(nodes.length));
  let width = 0;
  for (let home = 0; home < count; home++) {
    for (let basis = 0; basis < modeCount; basis++) {
      if (coefficients[basis][basis][home] === 0) continue;
      for (let mode = basis; mode < modeCount; mode++) modes[mode][width] = coefficients[mode][basis][home];
      nodes[width] = home;
      columnOf[home * modeCount + basis] = width++;
    }
  }
  return { columnOf, kernel: { nodes: nodes.subarray(0, width), modes: modes.map((mode) => mode.subarray(0, width)) } };
}

/** The tentative prolongation of Vaněk, Mandel and Brezina: on each aggregate, an orthonormal basis of the modes. */
export function tentativeProlongation(
  arena: Arena,
  matrix: SparseMatrix,
  diagonal: Vector,
  { nodes, modes }: NearKernel,
): Coarsening {
  const size = nodes.length;
  return withScratch((scratch) => {
    const { homes, count } = aggregate(scratch, matrix, diagonal, nodes);
    const { bases, coefficients } = orthonormalise(scratch, modes, diagonal, homes, count);
    const { columnOf, kernel } = numberBases(coefficients, count);
    const rowStarts = arena.integers(size + 1).fill(0);
    const [columns, values] = [arena.integers(size * modes.length), arena.floats(size * modes.length)];
    const tentative = { pattern: { size, rowStarts, columns }, values, width: kernel.nodes.length };
    listBases(size, recordOf(tentative), homes, listOf(bases), columnOf);
    return { prolongation: trimmed(arena, tentative), kernel };
  });
}
