import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { InputError } from "../../base/errors.ts";
import { largestOf } from "../../linalg/components.ts";
import { pseudoRandomVector } from "../../linalg/dense-vector.ts";
import { maySwamp } from "../../linalg/direct.ts";
import type { Scaling } from "../../linalg/scaling.ts";
import { type LinearSolver, SingularMatrix } from "../../linalg/solver.ts";
import { multiplyInto, type SparseMatrix } from "../../linalg/sparse.ts";
import { scaleComponents } from "../../linalg/symmetrise.ts";
import { CONDITIONING_CAUSES } from "./digits.ts";
import { canRotate, constantModes } from "./near-kernel.ts";
import type { Monitor } from "./problem.ts";
import type { Sizes } from "./sizes.ts";
import type { System } from "./system.ts";

type Vector = Float64Array;

/** Whether every row gives 0, but for rounding, on a vector whose one component has the size 1. */
function annihilates(matrix: SparseMatrix, scaling: Scaling, vector: Vector, component: number): boolean {
  return withScratch((scratch) => {
    const image = scratch.floats(vector.length);
    multiplyInto(image, matrix, vector);
    const scales = scaling.propagate(scaling.components.ranks.map((_, other) => Number(other === component)));
    const isRounding = (size: number, other: number): boolean => size <= 1e-12 * scales[other];
    return largestOf(scaling.components, image, scaling.pivots).every(isRounding) && vector.some(Boolean);
  });
}

function constantStates(arena: Arena, system: System, slot: number): Vector[] {
  return system.statesOf(arena, (scratch) => constantModes(scratch, system.unknowns, slot));
}

/** The mistake of a matrix that leaves a constant free, even if the data happen to be compatible with it. */
export function findFreeConstant(system: System, matrix: SparseMatrix, scaling: Scaling): InputError | undefined {
  for (const [slot, { name, space }] of system.problem.unknowns.entries()) {
    const first = system.components.slots.indexOf(slot);
    // A reaction term fixes the constant, however small it is.
    const isFree = (mode: Vector, index: number): boolean =>
      !system.form.hasReaction(slot, index) && annihilates(matrix, scaling, mode, first + index);
    const component = withScratch((scratch) => constantStates(scratch, system, slot).findIndex(isFree));
    if (component < 0) continue;
    const free = space.valued === "vector" ? `${name}[${component}]` : name;
    const remedy = space.valued === "scalar" ? `, or mean(${name}) = 0` : "";
    return new InputError(
      `The matrix is singular: no boundary condition fixes ${free}, so any constant could be added to it. Add a condition such as ${free} = 0 on "boundary"${remedy}.`,
    );
  }
  return undefined;
}

/** The weak form is less stiff than the matrix by this factor only in a mode where it has no stiffness at all. */
const SINGULAR_RATIO = 1e-7;
/** A mode that is so many times the solution makes the data negligible. */
const MODE_FACTOR = 1e15;

/**
 * Tells a singular linear problem from an ill-conditioned one, which a rounded matrix cannot. Inverse iteration finds
 * the matrix's softest mode, and the weak form, which is free of that rounding, says whether anything resists it.
 */
export function checkRegular(system: System, solver: LinearSolver, solution: Vector): void {
  const { components, pivots } = solver.scaling;
  const units = solver.scaling.balancedUnits();
  const sizeOf = (vector: Vector): number =>
    Math.max(...largestOf(components, vector).map((size, component) => size / units[component]));
  withScratch((scratch) => {
    const mode = scaleComponents(scratch.floats(system.size), pseudoRandomVector(system.size, 1), components, units);
    const response = scratch.floats(system.size);
    const respondTo = (load: Vector): boolean => solver.estimateInto(response, scratch.copy(load));
    const wanted = MODE_FACTOR * (sizeOf(solution) || 1);
    for (let step = 0; step < 2; step++) {
      if (!respondTo(mode.map((entry, row) => entry * pivots[row]))) return;
      const factor = wanted / sizeOf(response);
      mode.set(response.map((entry) => entry * factor));
    }
    if (!respondTo(system.residual(mode)) || sizeOf(response) > SINGULAR_RATIO * wanted) return;
    const inUnits = mode.map((entry, row) => Math.abs(entry) / units[components.of[row]]);
    const freest = inUnits.findIndex((size) => size > wanted / 2);
    throw new SingularMatrix(freest < 0 ? undefined : freest, !maySwamp(solver.scaling));
  });
}

/** Says which unknown a singular matrix leaves undetermined, where that can be told. */
export function explainSingular(system: System, error: unknown): unknown {
  if (!(error instanceof SingularMatrix)) return error;
  const { unknowns, problem, constraints } = system;
  const dof = error.unknown === undefined ? undefined : constraints.reduction.origins[error.unknown];
  const slot = dof === undefined ? 0 : unknowns.slotOf(dof);
  const name = dof === undefined && unknowns.spaces.length > 1 ? "the unknowns" : problem.unknowns[slot].name;
  if (!error.isCertain) {
    return new InputError(
      `The problem is too ill-conditioned to determine ${name}: its largest terms round the others away. A penalty on a slanted wall does that; use a condition such as dot(u, normal()) = 0 there. ${CONDITIONING_CAUSES}`,
    );
  }
  const causes = [
    canRotate(unknowns.spaces[slot]) && "the conditions leave it free to rotate",
    "a part of the mesh has no boundary condition or a coefficient of 0",
    unknowns.spaces.length > 1 && "the spaces are an unstable pair, as P1 with P1 is for Stokes's equations",
  ];
  return new InputError(
    `The matrix is singular: the equations do not determine ${name}. Perhaps ${causes.filter(Boolean).join(", or ")}.`,
  );
}

const TOLERATED_IMBALANCE = 0.02;

/** A mean's multiplier acts as a uniform source, which is 0 when the data are compatible. */
export function warnIfIncompatible(
  system: System,
  { state, rightSide, sizes }: { state: Vector; rightSide: Vector; sizes: Sizes },
  tolerance: number,
  monitor: Monitor,
): void {
  const { components, unknowns, problem } = system;
  for (const [index, { slot }] of problem.means.entries()) {
    const imbalance = Math.abs(state[system.constraints.reduction.size + index]);
    const component = components.slots.indexOf(slot);
    let sources = 0;
    for (let row = 0; row < state.length; row++)
      if (components.of[row] === component) sources += Math.abs(rightSide[row]);
    // The scale of a multiplier is that of all the terms of its unknown's equations together.
    const terms = sizes.scales[components.slots.length + index];
    // Where a penalty gives the velocity, the fluxes are among those terms: a share as large as the boundary's.
    const nodes = unknowns.offsets[slot + 1] - unknowns.offsets[slot];
    const fluxes = system.form.partners()[slot].includes(slot) ? 0 : (0.1 * terms) / nodes ** (1 / system.dimension);
    const isNoise = imbalance <= Math.max(1e-13, 0.01 * tolerance) * terms;
    if (isNoise || imbalance <= TOLERATED_IMBALANCE * Math.max(sources, fluxes)) continue;
    monitor.warn(
      `The data are far from compatible with mean(${problem.unknowns[slot].name}): sources and boundary fluxes are out of balance by ${imbalance.toPrecision(3)}. A uniform source was added to make up for it.`,
    );
  }
}
