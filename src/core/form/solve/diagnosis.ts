import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { componentCount } from "../../field/components.ts";
import { floorsFor, measureResidual } from "../../linalg/backward-error.ts";
import { largestOf } from "../../linalg/components.ts";
import { symmetricEigenpairs } from "../../linalg/dense.ts";
import { addMultiple, innerProduct } from "../../linalg/dense-vector.ts";
import { allocateResidual, operatorOf } from "../../linalg/operator.ts";
import type { Scaling } from "../../linalg/scaling.ts";
import { SingularMatrix } from "../../linalg/solver.ts";
import { multiply, type SparseMatrix } from "../../linalg/sparse.ts";
import { boundarySides } from "../../mesh/domains.ts";
import { CONDITIONING_CAUSES } from "./digits.ts";
import { canRotate, constantModes, rotationModes } from "./near-null-space.ts";
import type { Problem } from "./problem.ts";
import type { System } from "./system.ts";

type Vector = Float64Array;

/** A row gives 0 but for rounding if it gives less than this share of its terms. */
const ANNIHILATED = 1e-12;

/** Whether every row gives 0 on the vector. The rows of a boundary penalty count as conditions, and need not. */
function annihilates({ form }: System, matrix: SparseMatrix, scaling: Scaling, vector: Vector): boolean {
  const { components, pivots } = scaling;
  const scales = scaling.propagate(largestOf(components, vector));
  if (!scales.some(Boolean)) return false;
  return withScratch((scratch) => {
    const image = allocateResidual(scratch, vector.length);
    operatorOf(matrix).residualInto(image, vector, scratch.zeros(vector.length));
    if (form.hasBoundaryTerms())
      return largestOf(components, image.values, pivots).every((size, at) => size <= ANNIHILATED * scales[at]);
    return measureResidual(scaling, image, floorsFor(scaling, scales)).every(({ rowwise }) => rowwise <= ANNIHILATED);
  });
}

/** Whether a condition fixes all of an unknown on a domain of at least some dimension. */
function isClamped({ problem }: System, slot: number, dimension: number): boolean {
  return problem.conditions.some(
    (each) => each.slot === slot && each.fixes === "all" && each.domain.dimension >= dimension,
  );
}

function constantStates(arena: Arena, system: System, slot: number): Vector[] {
  return system.statesOf(arena, (scratch) => constantModes(scratch, system.unknowns, slot));
}

function freeConstantError({ name, space }: Problem["unknowns"][number], component: number): InputError {
  const free = space.valued === "vector" ? `${name}[${component}]` : name;
  const hasBoundary = boundarySides(space.mesh).length > 0;
  const remedies = [
    (hasBoundary || space.valued !== "scalar") && `${free} = 0 on ${hasBoundary ? '"boundary"' : "some domain"}`,
    space.valued === "scalar" && `mean(${name}) = 0`,
  ];
  return new InputError(
    `The matrix is singular: no boundary condition fixes ${free}, so any constant could be added to it. Add a condition such as ${remedies.filter(Boolean).join(", or ")}.`,
  );
}

/**
 * Whether the matrix leaves a constant free, even if the data happen to be compatible with it. That is a mistake
 * unless the form has a reaction term, which may be very small, or vanish only where Newton's method starts.
 */
export function findFreeConstant(
  system: System,
  matrix: SparseMatrix,
  scaling: Scaling,
): { mistake?: InputError } | undefined {
  const { problem, form } = system;
  if (scaling.emptyRow !== undefined) return undefined;
  for (const [slot, unknown] of problem.unknowns.entries()) {
    if (isClamped(system, slot, 0)) continue;
    const isFree = (mode: Vector): boolean => annihilates(system, matrix, scaling, mode);
    const component = withScratch((scratch) => constantStates(scratch, system, slot).findIndex(isFree));
    if (component >= 0)
      return { mistake: form.hasReaction(slot, component) ? undefined : freeConstantError(unknown, component) };
  }
  return undefined;
}

/** The combination of some vectors on which the matrix, with its rows scaled, is smallest. */
function softestCombination(matrix: SparseMatrix, { pivots }: Scaling, vectors: readonly Vector[]): Vector {
  const images = vectors.map((vector) => multiply(matrix, vector).map((entry, row) => entry / pivots[row]));
  const [softest] = symmetricEigenpairs(images.map((left) => images.map((right) => innerProduct(left, right))));
  const combination = new Float64Array(pivots.length);
  for (const [at, vector] of vectors.entries()) addMultiple(combination, vector, softest.vector[at]);
  return combination;
}

/** Refuses a linear problem that leaves a constant or a rotation free, which an iterative solver would not notice. */
export function checkNoRigidModes(system: System, matrix: SparseMatrix, scaling: Scaling): void {
  const mistake = findFreeConstant(system, matrix, scaling)?.mistake;
  if (mistake) throw mistake;
  const { unknowns, form, components } = system;
  for (const [slot, space] of unknowns.spaces.entries()) {
    const hasReaction = indices(componentCount(space)).some((component) => form.hasReaction(slot, component));
    if (!canRotate(space) || hasReaction || isClamped(system, slot, system.dimension - 1)) continue;
    const isFree = withScratch((scratch) => {
      const motions = system.statesOf(scratch, (own) => [
        ...constantModes(own, unknowns, slot),
        ...rotationModes(own, unknowns, slot),
      ]);
      return annihilates(system, matrix, scaling, softestCombination(matrix, scaling, motions));
    });
    if (isFree) throw new SingularMatrix(components.of.findIndex((component) => components.slots[component] === slot));
  }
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
