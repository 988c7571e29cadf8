import { InputError, withSpan } from "../../base/errors.ts";
import { type SparseMatrix, zeroMatrix } from "../../linalg/sparse.ts";
import { partialDerivatives } from "../scalar/derivative.ts";
import { inOrder, type Scalar } from "../scalar/graph.ts";
import type { BoundKernel, Feed, Term } from "./bound-kernel.ts";
import { type Integral, lowerIntegral } from "./integral.ts";
import { lookupFeed } from "./pointwise.ts";
import type { Sample, Samples } from "./samples.ts";
import { matrixScatter, vectorScatter } from "./scatter.ts";
import {
  bind,
  coefficientsOf,
  fingerprintOf,
  leavesOf,
  type Piece,
  splitIntegral,
  stepsIn,
  withZero,
} from "./terms.ts";
import { patternOf, type Unknowns } from "./unknowns.ts";

type Rewrite = (samples: Samples, coefficient: Scalar) => Scalar;

/** The equations F(u; v) = 0 for all v, where F is a sum of integrals, and their Jacobian. */
export class WeakForm {
  readonly pieces: readonly Piece[];
  readonly isLinear: boolean;
  private residualKernels: BoundKernel[] | undefined;
  private jacobianKernels: BoundKernel[] | undefined;

  constructor(
    readonly unknowns: Unknowns,
    integrals: readonly Integral[],
  ) {
    this.pieces = integrals.flatMap((integral) =>
      withSpan(integral.span, () => lowerIntegral(integral).map(splitIntegral)),
    );
    this.isLinear = this.pieces.every(({ scope, jacobian, residual }) => {
      const { samples, graph } = scope;
      if (leavesOf(samples, "unknown", coefficientsOf(jacobian)).length > 0) return false;
      const steps = stepsIn(coefficientsOf(residual));
      return steps.every((step) => step === graph.zero || leavesOf(samples, "unknown", [step]).length === 0);
    });
  }

  /** Whether the unknown, or the test function, of a slot appears anywhere. */
  uses(role: "unknown" | "test", slot: number): boolean {
    const inSlot = ([, { source }]: [Scalar, Sample]): boolean => source.slot === slot;
    return this.pieces.some(({ scope, weighted }) => leavesOf(scope.samples, role, [weighted]).some(inSlot));
  }

  /** For each slot, those whose unknowns are in its equation. */
  partners(): number[][] {
    const terms = this.pieces.flatMap(({ scope, jacobian }) =>
      jacobian.filter(({ coefficient }) => coefficient !== scope.graph.zero),
    );
    return this.unknowns.spaces.map((_, slot) => [
      ...new Set(terms.filter(({ test }) => test?.source.slot === slot).map(({ trial }) => trial?.source.slot ?? 0)),
    ]);
  }

  /** F(u; ·), or F(0; ·) without `state`. */
  residual(state?: Float64Array): Float64Array {
    if (state) this.residualKernels ??= this.kernels("residual");
    const atZero: Rewrite = (samples, coefficient) => withZero(samples, "unknown", coefficient);
    return this.assembleVector(state ? (this.residualKernels ?? []) : this.kernels("residual", atZero), state);
  }

  jacobian(state?: Float64Array): SparseMatrix {
    this.jacobianKernels ??= this.kernels("jacobian");
    return this.assembleMatrix(this.jacobianKernels, state);
  }

  /** Two linear forms whose fingerprints match item by item have the same matrix. */
  fingerprint(): unknown[] {
    this.jacobianKernels ??= this.kernels("jacobian");
    return [this.unknowns, ...fingerprintOf(this.jacobianKernels)];
  }

  /** M in a Jacobian of the form K - λM. */
  massMatrix(): SparseMatrix {
    const byEigenvalue: Rewrite = ({ graph, eigenvalue }, coefficient) => {
      const [derivative] = partialDerivatives(graph, [coefficient], eigenvalue);
      if (inOrder([derivative]).includes(eigenvalue))
        throw new InputError("The equation must be linear in the eigenvalue.");
      return graph.negate(derivative);
    };
    return this.assembleMatrix(this.kernels("jacobian", byEigenvalue));
  }

  private kernels(part: "residual" | "jacobian", rewrite?: Rewrite): BoundKernel[] {
    return this.pieces.flatMap((piece) => {
      const rewritten = (term: Term): Term =>
        rewrite ? { ...term, coefficient: rewrite(piece.scope.samples, term.coefficient) } : term;
      return bind(piece, piece[part].map(rewritten));
    });
  }

  assembleVector(kernels: readonly BoundKernel[], state?: Float64Array): Float64Array {
    const vector = new Float64Array(this.unknowns.size);
    for (const bound of kernels) bound.run(this.feed(bound, state), vectorScatter(this.unknowns, bound, vector));
    return vector;
  }

  /** Every matrix of a form has room for its Jacobian, so that they can be added entry by entry. */
  assembleMatrix(kernels: readonly BoundKernel[], state?: Float64Array): SparseMatrix {
    const terms = [
      ...this.pieces.flatMap(({ jacobian }) => jacobian),
      ...kernels.flatMap(({ outputs }) => outputs.flat()),
    ];
    const couplesSides = terms.some(({ test, trial }) => test?.source.neighbour !== trial?.source.neighbour);
    const matrix = zeroMatrix(patternOf(this.unknowns, couplesSides));
    for (const bound of kernels) bound.run(this.feed(bound, state), matrixScatter(this.unknowns, bound, matrix));
    return matrix;
  }

  private feed({ samples, points }: BoundKernel, state: Float64Array | undefined): Feed {
    const unknown = (slot: number): Float64Array => this.unknowns.slice(state as Float64Array, slot);
    return { ...lookupFeed(samples.group, points.points), unknown };
  }
}
