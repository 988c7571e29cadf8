import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { latticeMatrix, relativeDistance } from "../../../test-support/matrices.ts";
import { random } from "../../../test-support/random.ts";
import { withScratch } from "../../kernels/arena.ts";
import { directSolver } from "./direct.ts";
import { planElimination } from "./fronts.ts";
import { Scaling } from "./scaling.ts";
import { solutionOf } from "./solver.ts";
import { matrixInHeap, multiply } from "./sparse.ts";

/** `entry` gives each entry on or below the diagonal, and then its mirror image. */
function filledLattice(side, entry) {
  const lattice = latticeMatrix(side);
  const { size, rowStarts, columns } = lattice.matrix.pattern;
  for (let row = 0; row < size; row++) {
    for (const column of columns.subarray(rowStarts[row], rowStarts[row + 1]).filter((other) => other <= row)) {
      const [lower, upper] = entry(row, column, rowStarts[row + 1] - rowStarts[row] - 1);
      lattice.add(row, column, lower);
      if (column < row) lattice.add(column, row, upper);
    }
  }
  return lattice;
}

function withSolver({ matrix, positions }, work) {
  return withScratch((arena) => {
    const own = matrixInHeap(arena, matrix);
    const scaling = new Scaling(arena, own, { of: new Int32Array(matrix.pattern.size), ranks: [0] });
    return work(directSolver(arena, own, planElimination(arena, matrix.pattern, positions), scaling));
  });
}

const solveDirectly = (lattice, rightSide, tolerance) =>
  withSolver(lattice, (solver) => solutionOf(solver, rightSide, tolerance));

const twice = (value) => [value, value];
const KINDS = {
  "positive definite": (next) => (row, column) => twice(row === column ? 8 + next() : next() - 0.5),
  "symmetric indefinite": (next) => () => twice(next() - 0.5),
  "symmetric with a zero diagonal": (next) => (row, column) => twice(row === column ? 0 : next() - 0.5),
  "saddle point": (next) => (row, column) =>
    twice(row % 5 === 2 && row === column ? 0 : next() - 0.5 + 4 * (row === column)),
  unsymmetric: (next) => () => [next() - 0.5, next() - 0.5],
  "skew-symmetric plus a tiny diagonal": (next) => (row, column) => {
    const value = next() - 0.5;
    return row === column ? twice(1e-9) : [value, -value];
  },
};

describe("the direct solver", () => {
  test.each(Object.keys(KINDS))("recovers a known solution: %s", (kind) => {
    const property = fc.property(fc.integer({ min: 1, max: 20 }), fc.nat(1e6), (half, seed) => {
      const next = random(seed);
      const lattice = filledLattice(2 * half, KINDS[kind](next));
      const expected = Float64Array.from({ length: lattice.matrix.pattern.size }, next);
      expect(
        relativeDistance(solveDirectly(lattice, multiply(lattice.matrix, expected), 1e-13), expected),
      ).toBeLessThan(1e-7);
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  test.each([5, 60])(
    "finds the one negligible pivot of a graph Laplacian, which is singular, on %i² unknowns",
    (side) => {
      const lattice = filledLattice(side, (row, column, neighbours) => twice(row === column ? neighbours : -1));
      expect(withSolver(lattice, (solver) => solver.negligible)).toHaveLength(1);
    },
  );

  test("nested dissection keeps the fill of an n × n lattice near George's 31/4 n² log₂ n", () => {
    const { matrix, positions } = latticeMatrix(128);
    expect(withScratch((arena) => planElimination(arena, matrix.pattern, positions).factorSize)).toBeLessThan(
      1.15 * (31 / 4) * 128 ** 2 * 7,
    );
  });
});
