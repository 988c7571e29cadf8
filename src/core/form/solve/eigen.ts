import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { InputError } from "../../base/errors.ts";
import type { Field } from "../../field/field.ts";
import { smallestEigenpairs } from "../../linalg/eigen.ts";
import { diagonalOf, findEntry, isSymmetric, type SparseMatrix } from "../../linalg/sparse.ts";
import { explainSingular } from "./diagnosis.ts";
import type { Problem } from "./problem.ts";
import type { SolveRequest } from "./solve.ts";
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

function matricesOf(arena: Arena, system: System): { stiffness: SparseMatrix; mass: SparseMatrix } {
  const { form, constraints, problem } = system;
  if (!form.isLinear || form.residual().some((entry) => entry !== 0)) {
    throw new InputError("Every term of an eigenvalue problem must be linear in the unknown, with no source term.");
  }
  if (constraints.lifting.some((value) => value !== 0) || problem.means.some(({ value }) => value !== 0)) {
    throw new InputError("The conditions of an eigenvalue problem must have the value 0.");
  }
  const freeMass = system.reduceMatrix(arena, form.massMatrix(arena), []);
  const stiffness = system.reduceMatrix(arena, form.jacobian(arena));
  const mass = widened(arena, freeMass, stiffness);
  if (!isSymmetric(stiffness) || !isSymmetric(mass)) {
    throw new InputError("Both sides of an eigenvalue problem must be symmetric in the unknown and the test function.");
  }
  const masses = diagonalOf(arena, mass);
  if (masses.every((entry) => entry === 0)) throw new InputError("No term is multiplied by the eigenvalue.");
  if (masses.some((entry) => entry < 0)) {
    throw new InputError("Write the problem as a(u, v) = lambda*m(u, v), where m(u, u) is positive.");
  }
  return { stiffness, mass };
}

/** The smallest eigenvalues, each with a mode of unit mass whose largest entry is positive. */
export function eigenmodes(problem: Problem, count: number, { options, workspace, monitor }: SolveRequest): Mode[] {
  const system = monitor.time("assemble", () => new System(problem, workspace));
  try {
    const pairs = withScratch((scratch) => {
      const pencil = monitor.time("assemble", () => matricesOf(scratch, system));
      const found = monitor.time("solve", () =>
        smallestEigenpairs(scratch, { ...pencil, plan: system.plan(pencil.stiffness) }, count, options.tolerance),
      );
      const residual = Math.max(...found.map((pair) => pair.residual));
      monitor.solved({ ...system.summary(), method: "block Krylov, LDLT", residual, history: [] });
      return found;
    });
    return pairs.map(({ value, vector }) => {
      const [{ values }] = system.fieldsOf(vector);
      const largest = values.reduce((best, entry) => (Math.abs(entry) > Math.abs(best) ? entry : best), 0);
      return { value, fields: system.fieldsOf(largest < 0 ? vector.map((entry) => -entry) : vector) };
    });
  } catch (error) {
    throw explainSingular(system, error);
  }
}
