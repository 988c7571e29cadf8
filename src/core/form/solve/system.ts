import { equalArrays } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { memoPerObject } from "../../base/memo.ts";
import type { Field } from "../../field/field.ts";
import type { NearKernel } from "../../linalg/aggregation.ts";
import type { Structure } from "../../linalg/choose.ts";
import { addMultiple, allFinite, gather, innerProduct } from "../../linalg/dense-vector.ts";
import type { LinearSolver } from "../../linalg/direct.ts";
import { type EliminationPlan, planElimination } from "../../linalg/fronts.ts";
import { bordered } from "../../linalg/product.ts";
import type { Pattern, SparseMatrix } from "../../linalg/sparse.ts";
import { wholeDomain } from "../../mesh/domains.ts";
import type { RightSideCache } from "../assembly/right-side.ts";
import { positionsOf, type Unknowns, unknownsOf } from "../assembly/unknowns.ts";
import { WeakForm } from "../assembly/weak-form.ts";
import { argumentExpression } from "../symbolic/expression.ts";
import { Prescriptions } from "./conditions.ts";
import { constantModes, nodeNumbers, rotationModes } from "./near-kernel.ts";
import type { Problem } from "./problem.ts";
import { type Constraints, constraintsOf } from "./reduction.ts";
import { vertexInterpolation } from "./vertex-interpolation.ts";

/** What one statement keeps from one time that it runs to the next. */
export interface Workspace {
  constraints?: Constraints;
  planned?: { readonly pattern: Pattern; readonly plan: EliminationPlan };
  linear?: {
    readonly fingerprint: readonly unknown[];
    readonly matrix: SparseMatrix;
    readonly reduced: SparseMatrix;
    readonly solver: LinearSolver;
    /** From the second solve with this matrix. */
    rightSides?: RightSideCache;
  };
}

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

/** A problem as equations for a state: its free unknowns, then a Lagrange multiplier for each mean. */
export class System implements Structure {
  readonly unknowns: Unknowns;
  readonly form: WeakForm;
  readonly constraints: Constraints;
  readonly dimension: number;
  readonly size: number;
  /** The rows and columns of the multipliers. */
  readonly borders: readonly Float64Array[];
  private pattern: Pattern | undefined;

  constructor(
    readonly problem: Problem,
    private readonly workspace: Workspace,
  ) {
    this.unknowns = unknownsOf(problem.unknowns.map(({ space }) => space));
    this.dimension = this.unknowns.mesh.mapDimension;
    this.form = new WeakForm(this.unknowns, problem.integrals);
    for (const [slot, { name, testName }] of problem.unknowns.entries()) {
      if (!this.form.uses("test", slot)) throw new InputError(`No equation has the test function ${testName}.`);
      if (!this.form.uses("unknown", slot)) throw new InputError(`No equation has the unknown ${name}.`);
    }
    const given = new Prescriptions(this.unknowns, problem.conditions);
    this.constraints = constraintsOf(this.unknowns, given, this.form.partners(), workspace.constraints);
    workspace.constraints = this.constraints;
    const { reduction } = this.constraints;
    this.borders = problem.means.map(({ slot }) => reduction.restrict(meanWeights(this.unknowns, slot)));
    this.size = reduction.size + this.borders.length;
  }

  /** Every degree of freedom. */
  expand(state: Float64Array): Float64Array {
    const { reduction, lifting } = this.constraints;
    return reduction.expand(state, lifting);
  }

  /** The state nearest to some degrees of freedom, with multipliers of 0. */
  stateOf(dofs: Float64Array): Float64Array {
    return withTail(
      this.constraints.reduction.project(dofs),
      this.borders.map(() => 0),
    );
  }

  fieldsOf(state: Float64Array): Field[] {
    const dofs = this.expand(state);
    return this.problem.unknowns.map(({ name, space }, slot) => ({
      name,
      space,
      values: this.unknowns.slice(dofs, slot),
    }));
  }

  /** The system's residual, given that of the weak form at the same state. */
  reduceResidual(formResidual: Float64Array, state: Float64Array): Float64Array {
    const { reduction } = this.constraints;
    const residual = reduction.restrict(formResidual);
    const misses = this.problem.means.map(({ slot, value }, index) => {
      addMultiple(residual, this.borders[index], state[reduction.size + index]);
      return innerProduct(meanWeights(this.unknowns, slot), this.expand(state)) - value;
    });
    return withTail(residual, misses);
  }

  residual(state: Float64Array): Float64Array {
    return this.reduceResidual(this.form.residual(this.expand(state)), state);
  }

  reduceMatrix(matrix: SparseMatrix, borders: readonly Float64Array[] = this.borders): SparseMatrix {
    if (!allFinite(matrix.values)) {
      throw new InputError(
        "The matrix has NaN or infinite entries. Look for a division by zero, a root or logarithm of a negative number, or a flat cell.",
      );
    }
    const free = this.constraints.reduction.reduce(matrix);
    const reduced = borders.length > 0 ? bordered(free, borders) : free;
    this.pattern = reduced.pattern;
    return reduced;
  }

  jacobian(state: Float64Array): SparseMatrix {
    return this.reduceMatrix(this.form.jacobian(this.expand(state)));
  }

  /** For the matrix that was reduced last. */
  plan(): EliminationPlan {
    const pattern = this.pattern as Pattern;
    const { planned } = this.workspace;
    const isSame = (known: Pattern): boolean =>
      known === pattern ||
      (equalArrays(known.rowStarts, pattern.rowStarts) && equalArrays(known.columns, pattern.columns));
    if (planned && isSame(planned.pattern)) return planned.plan;
    const nowhere = this.borders.map(() => Number.NaN);
    const { origins } = this.constraints.reduction;
    const positions = positionsOf(this.unknowns).map((axis) => withTail(gather(axis, origins), nowhere));
    this.workspace.planned = { pattern, plan: planElimination(pattern, positions) };
    return this.workspace.planned.plan;
  }

  nearKernel(): NearKernel {
    const { unknowns } = this;
    const modes = unknowns.spaces.flatMap((_, slot) => [
      ...constantModes(unknowns, slot),
      ...rotationModes(unknowns, slot),
    ]);
    const { origins } = this.constraints.reduction;
    const hasPlainNodes = this.constraints.key.directions.length === 0 && !unknowns.mesh.periods?.length;
    return {
      nodes: nodeNumbers(unknowns, origins, this.borders.length),
      modes: modes.map((mode) => this.stateOf(mode)),
      fromVertices: hasPlainNodes ? vertexInterpolation(unknowns, origins, this.borders.length) : undefined,
    };
  }
}
