import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { InputError } from "../../base/errors.ts";
import { allZero, euclideanNorm, innerProduct } from "../../linalg/dense-vector.ts";
import { SingularMatrix } from "../../linalg/direct.ts";
import { magnitudesInto, multiplyInto, type SparseMatrix } from "../../linalg/sparse.ts";
import { canRotate, constantModes } from "./near-kernel.ts";
import type { Monitor } from "./problem.ts";
import type { System } from "./system.ts";

/** Whether every row gives 0 on the vector, but for rounding. */
function annihilates(matrix: SparseMatrix, vector: Float64Array): boolean {
  if (allZero(vector)) return false;
  return withScratch((scratch) => {
    const [image, magnitudes] = [scratch.floats(vector.length), scratch.floats(vector.length)];
    const size = multiplyInto(image, matrix, vector);
    const scale = magnitudesInto(magnitudes, matrix, vector);
    const floor = (1e-3 * scale) / Math.sqrt(vector.length);
    const isRounding = (entry: number, row: number): boolean =>
      Math.abs(entry) <= 2e-13 * Math.max(magnitudes[row], floor);
    return size <= 1e-12 * scale && image.every(isRounding);
  });
}

function constantStates(arena: Arena, system: System, slot: number): Float64Array[] {
  return system.statesOf(arena, (scratch) => constantModes(scratch, system.unknowns, slot));
}

/** Refuses a matrix that leaves a constant free, even if the data happen to be compatible with it. */
export function checkAnchored(system: System, matrix: SparseMatrix): void {
  for (const [slot, { name, space }] of system.problem.unknowns.entries()) {
    const component = withScratch((scratch) =>
      constantStates(scratch, system, slot).findIndex((mode) => annihilates(matrix, mode)),
    );
    if (component < 0) continue;
    const free = space.valued === "vector" ? `${name}[${component}]` : name;
    const remedy = space.valued === "scalar" ? `, or mean(${name}) = 0` : "";
    throw new InputError(
      `The matrix is singular: no boundary condition fixes ${free}, so any constant could be added to it. Add a condition such as ${free} = 0 on "boundary"${remedy}.`,
    );
  }
}

/** Says which unknown a singular matrix leaves undetermined, where that can be told. */
export function explainSingular(system: System, error: unknown): unknown {
  if (!(error instanceof SingularMatrix)) return error;
  const { unknowns, problem, constraints } = system;
  const dof = error.unknown === undefined ? undefined : constraints.reduction.origins[error.unknown];
  const slot = dof === undefined ? 0 : unknowns.slotOf(dof);
  const name = dof === undefined && unknowns.spaces.length > 1 ? "the unknowns" : problem.unknowns[slot].name;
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
  state: Float64Array,
  rightSide: Float64Array,
  monitor: Monitor,
): void {
  for (const [index, { slot }] of system.problem.means.entries()) {
    const multiplier = state[system.constraints.reduction.size + index];
    const data = withScratch((scratch) =>
      innerProduct(constantStates(scratch, system, slot)[0], rightSide.map(Math.abs)),
    );
    const isNoise = Math.abs(multiplier) < 1e-9 * euclideanNorm(rightSide) * Math.sqrt(state.length);
    if (isNoise || Math.abs(multiplier) <= TOLERATED_IMBALANCE * data) continue;
    monitor.warn(
      `The data are far from compatible with mean(${system.problem.unknowns[slot].name}): sources and boundary fluxes are out of balance by ${Math.abs(multiplier).toPrecision(3)}. A uniform source was added to make up for it.`,
    );
  }
}
