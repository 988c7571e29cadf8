import fc from "fast-check";
import { expect, test } from "vitest";
import { latticeMatrix, relativeDistance, solveDensely } from "../../../test-support/matrices.ts";
import { random } from "../../../test-support/random.ts";
import { withScratch } from "../../kernels/arena.ts";
import { heap } from "../../kernels/heap.ts";
import { chooseSolver } from "./choose-solver.ts";
import { planElimination } from "./fronts.ts";
import { Scaling } from "./scaling.ts";
import { solutionOf } from "./solver.ts";
import { matrixInHeap } from "./sparse.ts";

/** Calls `visit` with the corners of each square, row by row. */
function forEachSquare(side, visit) {
  for (let first = 0; first < side * (side - 1); first++) {
    if ((first + 1) % side !== 0) visit([first, first + 1, first + side, first + side + 1]);
  }
}

/** Adds weight · form ⊗ form, where a form is a list of unknowns and their factors. */
function addSquare({ add }, weight, form) {
  for (const [row, a] of form) for (const [column, b] of form) add(row, column, weight * a * b);
}

/** A spring along each side of each square for one component, and a stiff support under the first row. */
function addDiffusion(lattice, side, conductivity, component = 0, components = 1) {
  const unknown = (node) => node * components + component;
  forEachSquare(side, ([a, b, c, d]) => {
    const weight = conductivity(a);
    for (const pair of [
      [a, b],
      [a, c],
      [b, d],
      [c, d],
    ]) {
      addSquare(
        lattice,
        weight,
        pair.map((node, end) => [unknown(node), end ? 1 : -1]),
      );
    }
    if (a < side) for (const node of [a, b]) addSquare(lattice, weight, [[unknown(node), 1]]);
  });
}

function divergenceForm(corners, components) {
  return corners.flatMap((node, corner) => [
    [components * node, corner & 1 ? 1 : -1],
    [components * node + 1, corner & 2 ? 1 : -1],
  ]);
}

/** All have enough unknowns for multigrid to have a coarse level. */
const KINDS = {
  "coefficient jumps of 1e8": (next) => {
    const lattice = latticeMatrix(26);
    const edge = 3 + 20 * next();
    addDiffusion(lattice, 26, (node) => (node % 26 < edge ? 1e8 : 1) * (1 + next()));
    return lattice;
  },
  "strong convection": (next) => {
    const lattice = latticeMatrix(24);
    const winds = [next(), next()];
    addDiffusion(lattice, 24, () => 1e-3);
    forEachSquare(24, ([a, b, c, d]) => {
      for (const [axis, upwind] of [next() < 0.5 ? c : a, b].entries()) {
        lattice.add(d, d, winds[axis]);
        lattice.add(d, upwind, -winds[axis]);
      }
    });
    return lattice;
  },
  "a zero diagonal block": (next) => {
    const lattice = latticeMatrix(16, 3);
    for (const component of [0, 1]) addDiffusion(lattice, 16, () => 1 + next(), component, 3);
    const isConstraint = new Set();
    forEachSquare(16, (corners) => {
      const pressure = 3 * corners[3] + 2;
      isConstraint.add(pressure);
      for (const [velocity, factor] of divergenceForm(corners, 3)) {
        lattice.add(pressure, velocity, factor);
        lattice.add(velocity, pressure, factor);
      }
    });
    for (let spare = 2; spare < 3 * 16 ** 2; spare += 3) if (!isConstraint.has(spare)) lattice.add(spare, spare, -1);
    return lattice;
  },
  "near-incompressibility": (next) => {
    const lattice = latticeMatrix(17, 2);
    for (const component of [0, 1]) addDiffusion(lattice, 17, () => 1 + next(), component, 2);
    forEachSquare(17, (corners) => addSquare(lattice, 1e4, divergenceForm(corners, 2)));
    return lattice;
  },
};

function structureOf({ matrix: { pattern }, positions }, arena) {
  const components = positions[0].findIndex((x) => x > 0);
  const each = (Type, value) => Type.from({ length: pattern.size }, (_, unknown) => value(unknown));
  const mode = (component) => each(Float64Array, (unknown) => Number(unknown % components === component));
  return {
    dimension: 2,
    components: { of: each(Int32Array, (unknown) => unknown % components), ranks: [0, 0, 1].slice(0, components) },
    plan: (matrix) => planElimination(arena, matrix.pattern, positions),
    nearNullSpace: () => ({
      nodes: each(Int32Array, (unknown) => Math.floor(unknown / components)),
      modes: Array.from({ length: components }, (_, component) => mode(component)),
    }),
  };
}

test.each([
  ["coefficient jumps of 1e8", ["direct", "cg", "minres", "gmres", "bicgstab"]],
  ["strong convection", ["direct", "gmres", "bicgstab"]],
  ["a zero diagonal block", ["direct", "minres", "gmres"]],
  ["near-incompressibility", ["direct", "cg"]],
])("with %s, each of %j agrees with a dense solve and frees its memory", (kind, names) => {
  const property = fc.property(fc.nat(1e6), (seed) => {
    const next = random(seed);
    const lattice = KINDS[kind](next);
    const rightSide = Float64Array.from({ length: lattice.matrix.pattern.size }, () => next() - 0.3);
    const expected = solveDensely(lattice.matrix, rightSide);
    const before = heap().usedBytes;
    for (const name of names) {
      const found = withScratch((arena) => {
        const [matrix, structure] = [matrixInHeap(arena, lattice.matrix), structureOf(lattice, arena)];
        const solver = chooseSolver(arena, matrix, new Scaling(arena, matrix, structure.components), name, structure);
        return solutionOf(solver, rightSide, 1e-10);
      });
      expect(relativeDistance(found, expected), name).toBeLessThan(1e-7);
    }
    expect(heap().usedBytes).toBe(before);
  });
  fc.assert(property, { seed: 1, numRuns: 6 });
});
