import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { cachedInHeap, evictFromHeap } from "../../../kernels/cache.ts";
import { InputError } from "../../base/errors.ts";
import { memoPerObject } from "../../base/memo.ts";
import type { Field } from "../../field/field.ts";
import type { NearNullSpace } from "../../linalg/aggregation.ts";
import type { SystemStructure } from "../../linalg/choose-solver.ts";
import { addMultiple, gather, innerProduct } from "../../linalg/dense-vector.ts";
import { type EliminationPlan, planElimination } from "../../linalg/fronts.ts";
import { isFiniteVector } from "../../linalg/heap-vector.ts";
import { bordered, submatrix } from "../../linalg/rearrange.ts";
import { multiply, type Pattern, type SparseMatrix, sparsityOf } from "../../linalg/sparse.ts";
import { wholeDomain } from "../../mesh/domains.ts";
import { FormTemplate } from "../assembly/template.ts";
import { positionsOf, type Unknowns, unknownsOf } from "../assembly/unknowns.ts";
import { WeakForm } from "../assembly/weak-form.ts";
import { argumentExpression } from "../symbolic/expression.ts";
import { dofComponents, type StateComponents, stateComponents } from "./components.ts";
import { evaluateConditions } from "./conditions.ts";
import { type Constraints, constraintsOf } from "./constraints.ts";
import { penalisedDofs } from "./isolated-pressures.ts";
import { constantModes, nodeNumbers, rotationModes } from "./near-null-space.ts";
import type { MatrixSummary, Problem } from "./problem.ts";
import { vertexInterpolation } from "./vertex-interpolation.ts";

/** What one statement keeps from one time that it runs to the next. It also owns what is kept in the heap. */
export interface Workspace {
  template?: FormTemplate;
  constraints?: Constraints;
  /** The unknowns of its last linear problem. */
  assembledOn?: Unknowns;
}

/** The name under which a workspace keeps the solver of a linear problem. */
export const KEPT_SOLVER = "solver";

/** The integral of each basis function of a slot, divided by the measure of the mesh. */
const meanWeights = memoPerObject((unknowns: Unknowns, slot: number): Float64Array => {
  const { mesh, spaces } = unknowns;
  const integrand = argumentExpression({ role: "test", slot, name: "", space: spaces[slot] });
  const weights = new WeakForm(unknowns, [{ mesh, domain: wholeDomain(mesh), integrand }]).residual();
  const total = weights.reduce((a, b) => a + b, 0);
  return weights.map((weight) => weight / total);
});

function withTail(head: Float64Array, tail: readonly number[]): Float64Array {
  if (tail.length === 0) return head;
  const whole = new Float64Array(head.length + tail.length);
  whole.set(head);
  whole.set(tail, head.length);
  return whole;
}

/** The first matrix of this size is reduced in its own place, and nothing is kept to speed up a second one. */
const LARGE_ENTRIES = 2_000_000;

function checkFinite({ values }: SparseMatrix): void {
  if (isFiniteVector(values)) return;
  throw new InputError(
    "The matrix has NaN or infinite entries. Look for a division by zero, a root or logarithm of a negative number, or a flat cell.",
  );
}

/** Frees `matrixArena` if the result is a copy. */
function withBorders(
  arena: Arena,
  matrixArena: Arena,
  matrix: SparseMatrix,
  borders: readonly Float64Array[],
): SparseMatrix {
  if (borders.length === 0) return matrix;
  const whole = bordered(arena, matrix, borders);
  matrixArena.release();
  return whole;
}

function checkedTemplate(unknowns: Unknowns, problem: Problem, workspace: Workspace): FormTemplate {
  const template = new FormTemplate(unknowns, problem.integrals, workspace);
  for (const [slot, { name, testName }] of problem.unknowns.entries()) {
    if (!template.form.uses("test", slot)) throw new InputError(`No equation has the test function ${testName}.`);
    if (!template.form.uses("unknown", slot)) throw new InputError(`No equation has the unknown ${name}.`);
  }
  return template;
}

/** A problem as equations for a state: its free unknowns, then a Lagrange multiplier for each mean. */
export class System implements SystemStructure {
  readonly unknowns: Unknowns;
  readonly form: WeakForm;
  readonly constraints: Constraints;
  readonly dimension: number;
  readonly size: number;
  readonly components: StateComponents;
  /** The rows and columns of the multipliers. */
  readonly borders: readonly Float64Array[];
  /** Systems whose keys match item by item have matrices with the same pattern. */
  readonly shapeKey: readonly unknown[];
  /** Of the matrix that was reduced last. Patterns with the same key are equal. */
  private last!: { readonly pattern: Pattern; readonly key: readonly unknown[]; readonly summary: MatrixSummary };

  constructor(
    readonly problem: Problem,
    readonly workspace: Workspace,
    /** Whether the workspace's earlier systems are finished with, so that their form can be used again. */
    isAlone: boolean = true,
  ) {
    this.unknowns = unknownsOf(problem.unknowns.map(({ space }) => space));
    this.dimension = this.unknowns.mesh.mapDimension;
    if (!isAlone || !workspace.template?.rebind(this.unknowns, problem.integrals)) {
      workspace.template = checkedTemplate(this.unknowns, problem, workspace);
    }
    this.form = workspace.template.form;
    const conditions = evaluateConditions(this.unknowns, problem.conditions);
    const couplings = { coupledSlots: this.form.coupledSlots(), penalised: penalisedDofs(this.form, workspace) };
    this.constraints = constraintsOf(this.unknowns, conditions, couplings, workspace.constraints);
    workspace.constraints = this.constraints;
    const { reduction } = this.constraints;
    this.borders = problem.means.map(({ slot }) =>
      reduction.restrict(new Float64Array(reduction.size), meanWeights(this.unknowns, slot)),
    );
    this.size = reduction.size + this.borders.length;
    this.components = stateComponents(this.unknowns, reduction, this.borders.length);
    this.shapeKey = [reduction, ...this.form.blocks.key(), problem.means.map(({ slot }) => slot).join()];
  }

  /** Every degree of freedom. */
  expand(state: Float64Array, lifting: Float64Array = this.constraints.lifting): Float64Array {
    return this.constraints.reduction.expand(state, lifting);
  }

  /** The state nearest to some degrees of freedom, with multipliers of 0. */
  stateOf(dofs: Float64Array, state: Float64Array = new Float64Array(this.size)): Float64Array {
    this.constraints.reduction.project(state, dofs);
    return state;
  }

  /** Some modes of the degrees of freedom, as states in the heap. */
  statesOf(arena: Arena, modes: (scratch: Arena) => readonly Float64Array[]): Float64Array[] {
    return withScratch((scratch) => modes(scratch).map((mode) => this.stateOf(mode, arena.zeros(this.size))));
  }

  fieldsOf(state: Float64Array): Field[] {
    const dofs = this.expand(state);
    return this.problem.unknowns.map(({ name, space }, slot) => ({
      name,
      space,
      values: this.unknowns.slice(dofs, slot),
    }));
  }

  /** Writes the system's residual, given that of the weak form at some degrees of freedom, for multipliers of 0. */
  reduceResidual(target: Float64Array, formResidual: Float64Array, dofs: Float64Array): Float64Array {
    const { reduction } = this.constraints;
    reduction.restrict(target, formResidual);
    for (const [index, { slot, value }] of this.problem.means.entries()) {
      target[reduction.size + index] = innerProduct(meanWeights(this.unknowns, slot), dofs) - value;
    }
    return target;
  }

  /** With the problem's boundary values, or with those of another lifting. */
  residual(state: Float64Array, lifting?: Float64Array): Float64Array {
    const { size } = this.constraints.reduction;
    const dofs = this.expand(state, lifting);
    const residual = this.reduceResidual(new Float64Array(this.size), this.form.residual(dofs), dofs);
    for (const [index, border] of this.borders.entries())
      addMultiple(residual.subarray(0, size), border, state[size + index]);
    return residual;
  }

  /** The rounding error that the integrands leave in each entry of the residual. */
  residualRounding(state: Float64Array, lifting?: Float64Array): Float64Array {
    const { reduction } = this.constraints;
    const errors = this.form.residualRounding(this.expand(state, lifting));
    // The sums of a slip wall's rows have signs, and may cancel.
    const sums = reduction.restrict(new Float64Array(this.size), errors);
    return sums.map((total, row) => Math.max(Math.abs(total), errors[reduction.origins[row]] ?? 0));
  }

  reduceMatrix(arena: Arena, matrix: SparseMatrix, borders: readonly Float64Array[] = this.borders): SparseMatrix {
    if (this.form.isLinear) checkFinite(matrix);
    const matrixArena = arena.child();
    const reduced = withBorders(arena, matrixArena, this.constraints.reduction.reduce(matrixArena, matrix), borders);
    return this.remember(reduced, [...this.shapeKey, borders.length]);
  }

  /** The matrix of a linear problem, and the whole matrix's columns for the degrees of freedom that are lifted. */
  linearMatrices(arena: Arena): [SparseMatrix, SparseMatrix] {
    const { form, constraints, workspace, unknowns } = this;
    const liftedColumns = (matrix: SparseMatrix): SparseMatrix =>
      submatrix(arena, matrix, undefined, constraints.lifted);
    const { shrink } = constraints.reduction;
    const mayBeOnlyOne = workspace.assembledOn !== unknowns;
    workspace.assembledOn = unknowns;
    if (!shrink || !mayBeOnlyOne || unknowns.estimatedEntries < LARGE_ENTRIES) {
      return withScratch((scratch) => {
        const matrix = form.jacobian(scratch);
        return [this.reduceMatrix(arena, matrix), liftedColumns(matrix)];
      });
    }
    const matrixArena = arena.child();
    const matrix = form.ownMatrix(matrixArena);
    checkFinite(matrix);
    const columns = liftedColumns(matrix);
    const reduced = withBorders(arena, matrixArena, shrink(matrixArena, matrix, dofComponents(unknowns)), this.borders);
    return [this.remember(reduced, [reduced]), columns];
  }

  /** It may have entries that are not finite. */
  jacobian(arena: Arena, state: Float64Array, lifting?: Float64Array): SparseMatrix {
    return withScratch((scratch) => this.reduceMatrix(arena, this.form.jacobian(scratch, this.expand(state, lifting))));
  }

  /** The Jacobian, and the change of the residual, to first order, when `shift` is added to the lifting. */
  jacobianWithResponse(
    arena: Arena,
    state: Float64Array,
    lifting: Float64Array,
    shift: Float64Array,
  ): [SparseMatrix, Float64Array] {
    return withScratch((scratch) => {
      const whole = this.form.jacobian(scratch, this.expand(state, lifting));
      const { reduction } = this.constraints;
      const response = reduction.restrict(new Float64Array(this.size), multiply(whole, shift));
      for (const [index, { slot }] of this.problem.means.entries())
        response[reduction.size + index] = innerProduct(meanWeights(this.unknowns, slot), shift);
      return [this.reduceMatrix(arena, whole), response];
    });
  }

  /** Of the matrix that was reduced last. */
  summary(): MatrixSummary {
    return this.last.summary;
  }

  /** For the matrix that was reduced last, or for one that a solver has made of it. */
  plan({ pattern }: SparseMatrix): EliminationPlan {
    return cachedInHeap(this.workspace, "plan", pattern === this.last.pattern ? this.last.key : [pattern], (arena) => {
      const nowhere = this.borders.map(() => Number.NaN);
      const { origins } = this.constraints.reduction;
      const positions = positionsOf(this.unknowns).map((axis) => withTail(gather(axis, origins), nowhere));
      return planElimination(arena, pattern, positions);
    });
  }

  nearNullSpace(arena: Arena): NearNullSpace {
    const { unknowns, borders } = this;
    const { origins } = this.constraints.reduction;
    const hasPlainNodes = this.constraints.key.directions.length === 0 && !unknowns.mesh.periods?.length;
    return {
      nodes: nodeNumbers(arena, unknowns, origins, borders.length),
      modes: this.statesOf(arena, (scratch) =>
        unknowns.spaces.flatMap((_, slot) => [
          ...constantModes(scratch, unknowns, slot),
          ...rotationModes(scratch, unknowns, slot),
        ]),
      ),
      fromVertices: hasPlainNodes ? vertexInterpolation(arena, unknowns, origins, borders.length) : undefined,
    };
  }

  private remember(matrix: SparseMatrix, key: readonly unknown[]): SparseMatrix {
    // A solver that was kept for an earlier matrix relies on the plan, which this one may replace.
    evictFromHeap(this.workspace, KEPT_SOLVER);
    const { pattern } = matrix;
    const summary = cachedInHeap(this.workspace, "summary", key, () => ({
      unknowns: this.unknowns.size,
      entries: pattern.columns.length,
      sparsity: sparsityOf(pattern),
    }));
    this.last = { pattern, key, summary };
    return matrix;
  }
}
