import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { InputError } from "../../base/errors.ts";
import type { Field } from "../../field/field.ts";
import { componentSizes } from "../../linalg/components.ts";
import { allZero, innerProduct } from "../../linalg/dense-vector.ts";
import { type Spectrum, smallestEigenpairs } from "../../linalg/eigen.ts";
import type { Pencil } from "../../linalg/pencil.ts";
import { Scaling } from "../../linalg/scaling.ts";
import { diagonalOf, findEntry, type SparseMatrix } from "../../linalg/sparse.ts";
import { diagonalSigns, scaleComponents, scaleRows, symmetrisingFactors } from "../../linalg/symmetrise.ts";
import { explainSingular } from "./diagnosis.ts";
import { CONDITIONING_CAUSES, describeDigits, needsWarning } from "./digits.ts";
import type { Problem } from "./problem.ts";
import type { SolveRequest } from "./request.ts";
import { System } from "./system.ts";

export interface Mode {
  readonly value: number;
  readonly fields: readonly Field[];
}

/** The matrix on a larger pattern. */
function widened(arena: Arena, { pattern, values }: SparseMatrix, like: SparseMatrix): SparseMatrix {
  const wide = arena.zeros(like.values.length);
  for (let row = 0; row < pattern.size; row++) {
    for (let at = pattern.rowStarts[row]; at < pattern.rowStarts[row + 1]; at++) {
      wide[findEntry(like.pattern, row, pattern.columns[at])] = values[at];
    }
  }
  return { pattern: like.pattern, values: wide };
}

/** The matrices, with the factor by which the equation of each component was multiplied to make them symmetric. */
function pencilOf(arena: Arena, system: System): Pencil & { factors: number[] } {
  const { form, constraints, problem, components } = system;
  if (!form.isLinear || form.residual().some((entry) => entry !== 0)) {
    throw new InputError("Every term of an eigenvalue problem must be linear in the unknown, with no source term.");
  }
  if (constraints.lifting.some((value) => value !== 0) || problem.means.some(({ value }) => value !== 0)) {
    throw new InputError("The conditions of an eigenvalue problem must have the value 0.");
  }
  const freeMass = system.reduceMatrix(arena, form.massMatrix(arena), []);
  const stiffness = system.reduceMatrix(arena, form.jacobian(arena));
  const mass = widened(arena, freeMass, stiffness);
  if (allZero(mass.values)) throw new InputError("No term is multiplied by the eigenvalue.");
  // An equation with both sides negative has only been written the other way round.
  const stiffnessSigns = diagonalSigns(stiffness, components);
  const signs = componentSizes(components, diagonalOf(arena, mass)).map(({ least, greatest, largest }, at) => {
    const isReversed = stiffnessSigns[at] === 0 ? greatest <= 0 : stiffnessSigns[at] < 0 && least < 0;
    return Math.sign(largest) * (isReversed ? -1 : 1);
  });
  const factors = symmetrisingFactors([stiffness, mass], components, signs);
  for (const matrix of [stiffness, mass]) {
    scaleRows(matrix, components, factors);
    if (withScratch((scratch) => new Scaling(scratch, matrix, components).isSymmetric)) continue;
    throw new InputError("Both sides of an eigenvalue problem must be symmetric in the unknown and the test function.");
  }
  return { stiffness, mass, components, factors, plan: system.plan(stiffness) };
}

/**
 * The Rayleigh quotient of each mode, from the weak form, which is free of the rounding of the matrix. Its distance
 * from the matrix's eigenvalue is of the first order in that rounding, and its own error of the second.
 */
function rayleighQuotients(
  system: System,
  factors: readonly number[],
  { pairs, shift }: Spectrum,
  { options: { tolerance }, monitor }: SolveRequest,
): number[] {
  const quotients = pairs.map(({ vector }) => {
    const load = system.residual(vector);
    return innerProduct(vector, scaleComponents(load, load, system.components, factors));
  });
  const errors = quotients.map((quotient, at) => {
    const distance = Math.abs(quotient - pairs[at].value);
    const isZero = Math.abs(quotient) < 1e-3 * distance;
    const byRounding = isZero ? 0 : (distance / Math.max(Math.abs(quotient), 1e-6 * (quotient - shift))) ** 2;
    return Math.max(byRounding, pairs[at].residual > tolerance ? pairs[at].residual : 0);
  });
  const worst = Math.max(...errors);
  if (!needsWarning(errors, tolerance)) return quotients;
  const subject = `eigenvalue ${errors.indexOf(worst)}`;
  const message = `The problem is ill-conditioned: ${describeDigits(worst, subject)}. ${CONDITIONING_CAUSES}`;
  if (!(worst < 0.5)) throw new InputError(message);
  monitor.warn(message);
  return quotients;
}

/**
 * The smallest eigenvalues, or the least positive ones if the mass is indefinite. Each has a mode of unit mass whose
 * largest entry is positive.
 */
export function eigenmodes(problem: Problem, count: number, request: SolveRequest): Mode[] {
  const { options, workspace, monitor } = request;
  const system = monitor.time("assemble", () => new System(problem, workspace));
  try {
    const { factors, spectrum } = withScratch((scratch) => {
      const pencil = monitor.time("assemble", () => pencilOf(scratch, system));
      const found = monitor.time("solve", () => smallestEigenpairs(scratch, pencil, count, options.tolerance));
      return { factors: pencil.factors, spectrum: found };
    });
    const quotients = monitor.time("assemble", () => rayleighQuotients(system, factors, spectrum, request));
    const residual = Math.max(...spectrum.pairs.map((pair) => pair.residual));
    monitor.solved({ ...system.summary(), method: "block Krylov, LDLT", residual, history: [] });
    const modes = spectrum.pairs.map(({ vector }, at) => {
      const [{ values }] = system.fieldsOf(vector);
      const largest = values.reduce((best, entry) => (Math.abs(entry) > Math.abs(best) ? entry : best), 0);
      return { value: quotients[at], fields: system.fieldsOf(largest < 0 ? vector.map((entry) => -entry) : vector) };
    });
    return modes.sort((a, b) => a.value - b.value);
  } catch (error) {
    throw explainSingular(system, error);
  }
}
