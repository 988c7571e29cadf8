import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { directSolver, SingularMatrix } from "./direct.ts";
import { planElimination } from "./fronts.ts";
import { patternOfCliques } from "./pattern.ts";
import { findEntry, isSymmetric, multiply, zeroMatrix } from "./sparse.ts";

function random(seed) {
  let state = seed + 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** A matrix on a side × side lattice whose squares are cliques. */
function latticeMatrix(side, entry) {
  const members = [];
  for (let i = 0; i + 1 < side; i++) {
    for (let j = 0; j + 1 < side; j++) members.push(...[0, 1, side, side + 1].map((step) => i * side + j + step));
  }
  const starts = Int32Array.from({ length: members.length / 4 + 1 }, (_, clique) => 4 * clique);
  const matrix = zeroMatrix(patternOfCliques(side * side, { starts, members: Int32Array.from(members) }));
  const { size, rowStarts, columns } = matrix.pattern;
  for (let row = 0; row < size; row++) {
    for (const column of columns.subarray(rowStarts[row], rowStarts[row + 1])) {
      if (column > row) continue;
      const [lower, upper] = entry(row, column, rowStarts[row + 1] - rowStarts[row] - 1);
      matrix.values[findEntry(matrix.pattern, column, row)] = upper;
      matrix.values[findEntry(matrix.pattern, row, column)] = lower;
    }
  }
  const positions = [(unknown) => unknown % side, (unknown) => Math.floor(unknown / side)].map((coordinate) =>
    Float64Array.from({ length: size }, (_, unknown) => coordinate(unknown)),
  );
  return { matrix, plan: planElimination(matrix.pattern, positions) };
}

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
      const { matrix, plan } = latticeMatrix(2 * half, KINDS[kind](next));
      const expected = Float64Array.from({ length: matrix.pattern.size }, next);
      const { values } = directSolver(matrix, plan, isSymmetric(matrix)).solve(multiply(matrix, expected), 1e-13);
      expect(Math.max(...values.map((value, index) => Math.abs(value - expected[index])))).toBeLessThan(1e-7);
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  test.each([5, 60])("refuses a graph Laplacian, which is singular, on %i² unknowns", (side) => {
    const { matrix, plan } = latticeMatrix(side, (row, column, neighbours) => twice(row === column ? neighbours : -1));
    const ones = new Float64Array(side * side).fill(1);
    expect(() => directSolver(matrix, plan, true).solve(ones, 1e-10)).toThrow(SingularMatrix);
  });

  test("nested dissection keeps the fill of an n × n lattice near George's 31/4 n² log₂ n", () => {
    const { plan } = latticeMatrix(128, () => twice(1));
    expect(plan.factorSize).toBeLessThan(1.15 * (31 / 4) * 128 ** 2 * 7);
  });
});
