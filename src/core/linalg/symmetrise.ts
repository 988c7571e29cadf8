import { withScratch } from "../../kernels/arena.ts";
import { indices } from "../base/arrays.ts";
import { type Components, componentSizes } from "./components.ts";
import type { LinearOperator, Residual } from "./operator.ts";
import type { Scaling } from "./scaling.ts";
import type { LinearSolver } from "./solver.ts";
import { diagonalOf, findEntry, type SparseMatrix } from "./sparse.ts";

type Vector = Float64Array;

/** The largest entry of a block, and its mirror image. */
interface MirrorPair {
  entry: number;
  mirror: number;
}

/** For each component: 1 if its diagonal has a positive entry, else -1 if it has a negative one, and else 0. */
export function diagonalSigns(matrix: SparseMatrix, components: Components): number[] {
  const extents = withScratch((scratch) => componentSizes(components, diagonalOf(scratch, matrix)));
  return extents.map(({ least, greatest }) => (greatest > 0 ? 1 : Math.sign(least)));
}

function largestPairs({ pattern, values }: SparseMatrix, { of, ranks }: Components): MirrorPair[][] {
  const pairs = ranks.map(() => ranks.map(() => ({ entry: 0, mirror: 0 })));
  for (let row = 0; row < pattern.size; row++) {
    for (let at = pattern.rowStarts[row]; at < pattern.rowStarts[row + 1]; at++) {
      const column = pattern.columns[at];
      const pair = pairs[of[row]][of[column]];
      if (Math.abs(values[at]) <= Math.abs(pair.entry)) continue;
      pair.entry = values[at];
      pair.mirror = values[findEntry(pattern, column, row)];
    }
  }
  return pairs;
}

/**
 * A factor for the equation of each component that makes the matrices symmetric, if any factors do. In each set of
 * coupled components, the one of lowest rank among those with a sign other than 0 has that sign for its factor.
 */
export function symmetrisingFactors(
  matrices: readonly SparseMatrix[],
  components: Components,
  signs: readonly number[],
): number[] {
  const { ranks } = components;
  const byRank = indices(ranks.length).sort((a, b) => ranks[a] - ranks[b]);
  const pairs = matrices.map((matrix) => largestPairs(matrix, components));
  const factors = ranks.map(() => 0);
  const assign = (root: number, sign: number): void => {
    if (factors[root] !== 0 || sign === 0) return;
    factors[root] = sign;
    const reached = [root];
    for (const own of reached) {
      for (const other of byRank) {
        const pair = pairs.map((each) => each[own][other]).find(({ mirror }) => mirror !== 0);
        if (!pair || factors[other] !== 0) continue;
        const factor = (factors[own] * pair.entry) / pair.mirror;
        factors[other] = Math.abs(factor - factors[own]) < 1e-13 * Math.abs(factor) ? factors[own] : factor;
        reached.push(other);
      }
    }
  };
  for (const root of byRank) assign(root, signs[root]);
  for (const root of byRank) assign(root, 1);
  return factors;
}

/** Multiplies the rows of each component by its factor, in place. */
export function scaleRows({ pattern, values }: SparseMatrix, { of }: Components, factors: readonly number[]): void {
  for (let row = 0; row < pattern.size; row++) {
    const factor = factors[of[row]];
    for (let at = pattern.rowStarts[row]; at < pattern.rowStarts[row + 1]; at++) values[at] *= factor;
  }
}

/** Writes the vector with each component multiplied by its factor. */
export function scaleComponents(
  target: Vector,
  vector: Vector,
  { of }: Components,
  factors: readonly number[],
): Vector {
  for (let row = 0; row < vector.length; row++) target[row] = factors[of[row]] * vector[row];
  return target;
}

/** A solver of the original equations, from one whose equations were multiplied by a factor for each component. */
export function withRowFactors(solver: LinearSolver, scaling: Scaling, factors: readonly number[]): LinearSolver {
  const { components } = scaling;
  const inverses = factors.map((factor) => 1 / factor);
  const withScaled = <Result>(rightSide: Vector, work: (scaled: Vector) => Result): Result =>
    withScratch((scratch) => work(scaleComponents(scratch.floats(rightSide.length), rightSide, components, factors)));
  const operator: LinearOperator = {
    residualInto(target: Residual, solution: Vector, rightSide: Vector): void {
      withScaled(rightSide, (scaled) => solver.operator.residualInto(target, solution, scaled));
      scaleComponents(target.values, target.values, components, inverses);
      scaleComponents(target.magnitudes, target.magnitudes, components, inverses.map(Math.abs));
    },
  };
  return {
    method: solver.method,
    isDirect: solver.isDirect,
    operator,
    scaling,
    solveInto: (solution, rightSide, tolerance) =>
      withScaled(rightSide, (scaled) => solver.solveInto(solution, scaled, tolerance)),
    estimateInto: (solution, rightSide) => withScaled(rightSide, (scaled) => solver.estimateInto(solution, scaled)),
  };
}
