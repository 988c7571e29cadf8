import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { cachedInHeap } from "../../../kernels/cache.ts";
import { InputError, withSpan } from "../../base/errors.ts";
import { partialDerivatives, roundingErrors } from "../../compiler/derivative.ts";
import { type Scalar, topologicalOrder } from "../../compiler/graph.ts";
import { type SparseMatrix, zeroMatrix } from "../../linalg/sparse.ts";
import { BlockSet, blocksOfTerms, diagonalBlocks } from "./blocks.ts";
import type { BoundKernel, KernelInputs, Term } from "./bound-kernel.ts";
import { type Integral, lowerIntegral } from "./integral.ts";
import { MatrixLayout } from "./matrix-layout.ts";
import { lookupInputs } from "./pointwise.ts";
import type { Sample, Samples } from "./samples.ts";
import { addDiagonals, addMatrices, addVectors } from "./scatter.ts";
import {
  bind,
  coefficientsOf,
  discontinuitiesIn,
  fingerprintOf,
  leavesOf,
  type SplitIntegral,
  splitIntegral,
  withZero,
} from "./terms.ts";
import type { Unknowns } from "./unknowns.ts";

type Rewrite = (samples: Samples, coefficient: Scalar) => Scalar;

function isOnBoundary({ scope }: SplitIntegral): boolean {
  const { neighbours } = scope.samples.group;
  return neighbours.length === 1 && neighbours[0].part.type !== neighbours[0].type;
}

function nonZeroTerms({ scope, jacobian }: SplitIntegral): Term[] {
  return jacobian.filter(({ coefficient }) => coefficient !== scope.graph.zero);
}

/** The equations F(u; v) = 0 for all v, where F is a sum of integrals, and their Jacobian. */
export class WeakForm {
  readonly integrals: readonly SplitIntegral[];
  readonly isLinear: boolean;
  /** Those of its Jacobian. */
  readonly blocks: BlockSet;
  private residualKernels: BoundKernel[] | undefined;
  private loadKernels: BoundKernel[] | undefined;
  private matrixKernels: BoundKernel[] | undefined;
  private roundingKernels: BoundKernel[] | undefined;

  constructor(
    readonly unknowns: Unknowns,
    integrals: readonly Integral[],
    /** The owner of the cached pattern, which the next form may use again. */
    private readonly owner: object = unknowns,
  ) {
    this.integrals = integrals.flatMap((integral) =>
      withSpan(integral.span, () => lowerIntegral(integral).map(splitIntegral)),
    );
    const dependsOnUnknown = ({ scope }: SplitIntegral, roots: readonly Scalar[]): boolean =>
      leavesOf(scope.samples, "unknown", roots).length > 0;
    const hasJumps = this.integrals.some((integral) =>
      dependsOnUnknown(integral, discontinuitiesIn(coefficientsOf(integral.residual))),
    );
    this.isLinear =
      !hasJumps && !this.integrals.some((integral) => dependsOnUnknown(integral, coefficientsOf(integral.jacobian)));
    const blocks = this.integrals.flatMap((integral) =>
      blocksOfTerms(integral.scope.samples.group, nonZeroTerms(integral)),
    );
    this.blocks = new BlockSet(unknowns, [...diagonalBlocks(unknowns), ...blocks]);
  }

  /** Whether a component of a slot meets its own test function in a term with no derivative and no second cell. */
  hasReaction(slot: number, component: number): boolean {
    const isValue = (sample: Sample | undefined): boolean =>
      sample?.source.slot === slot && sample.component === component && sample.axes.length === 0;
    return this.integrals.some(({ scope, jacobian }) => {
      const isReaction = ({ coefficient, test, trial }: Term): boolean =>
        coefficient !== scope.graph.zero && isValue(test) && isValue(trial);
      return scope.samples.group.neighbours.length === 1 && jacobian.some(isReaction);
    });
  }

  /** Whether the unknown, or the test function, of a slot appears anywhere. */
  uses(role: "unknown" | "test", slot: number): boolean {
    const inSlot = ([, { source }]: [Scalar, Sample]): boolean => source.slot === slot;
    return this.integrals.some(({ scope, weighted }) => leavesOf(scope.samples, role, [weighted]).some(inSlot));
  }

  /** For each slot, those whose unknowns are in its equation. */
  coupledSlots(): number[][] {
    const terms = this.integrals.flatMap(nonZeroTerms);
    return this.unknowns.spaces.map((_, slot) => [
      ...new Set(terms.filter(({ test }) => test?.source.slot === slot).map(({ trial }) => trial?.source.slot ?? 0)),
    ]);
  }

  /** Adds F(u; ·), or F(0; ·) without `state`, to a vector in the heap. */
  addResidual(target: Float64Array, state?: Float64Array): void {
    if (state) this.residualKernels ??= this.kernels("residual");
    const atZero: Rewrite = (samples, coefficient) => withZero(samples, "unknown", coefficient);
    if (!state) this.loadKernels ??= this.kernels("residual", atZero);
    this.addVector(target, (state ? this.residualKernels : this.loadKernels) ?? [], state);
  }

  /** The same, as an ordinary array. */
  residual(state?: Float64Array): Float64Array {
    return withScratch((scratch) => {
      const residual = scratch.zeros(this.unknowns.size);
      this.addResidual(residual, state);
      return residual.slice();
    });
  }

  jacobian(arena: Arena, state?: Float64Array): SparseMatrix {
    return this.assembleMatrix(arena, this.jacobianKernels(), state);
  }

  /**
   * The rounding error that the integrands leave in each entry of F(u; ·). The errors at the quadrature points are
   * taken as independent, so their squares add up, as the diagonal of a matrix does.
   */
  residualRounding(state: Float64Array): Float64Array {
    this.roundingKernels ??= this.integrals.flatMap((integral) => {
      const { graph } = integral.scope;
      const squares = roundingErrors(graph, coefficientsOf(integral.residual)).map((error) =>
        graph.multiply(error, error),
      );
      return bind(
        integral,
        integral.residual.map(({ test }, at) => ({ coefficient: squares[at], test, trial: test })),
      );
    });
    const variances = this.assembleDiagonal(this.roundingKernels, state);
    return variances.map((variance) => (variance < Infinity ? Number.EPSILON * Math.sqrt(variance) : 0));
  }

  /** The Jacobian's diagonal at a state of zero, from the integrals over the boundary or from the others. */
  diagonalFrom(part: "boundary" | "inside"): Float64Array {
    const chosen = this.integrals.filter((integral) => isOnBoundary(integral) === (part === "boundary"));
    const kernels = chosen.flatMap((integral) => bind(integral, integral.jacobian));
    return this.assembleDiagonal(kernels, new Float64Array(this.unknowns.size));
  }

  hasBoundaryTerms(): boolean {
    return this.integrals.some((integral) => isOnBoundary(integral) && integral.jacobian.length > 0);
  }

  /** The matrix of a linear form, on a pattern that belongs to the arena too. */
  ownMatrix(arena: Arena): SparseMatrix {
    return this.assembleOn(arena, new MatrixLayout(arena, this.unknowns, this.blocks), this.jacobianKernels());
  }

  /** Two linear forms whose fingerprints match item by item have the same matrix. */
  fingerprint(): unknown[] {
    return [this.unknowns, ...fingerprintOf(this.jacobianKernels())];
  }

  /** M in a Jacobian of the form K - λM. */
  massMatrix(arena: Arena): SparseMatrix {
    const byEigenvalue: Rewrite = ({ graph, eigenvalue }, coefficient) => {
      const [derivative] = partialDerivatives(graph, [coefficient], eigenvalue);
      if (topologicalOrder([derivative]).includes(eigenvalue))
        throw new InputError("The equation must be linear in the eigenvalue.");
      return graph.negate(derivative);
    };
    return this.assembleMatrix(arena, this.kernels("jacobian", byEigenvalue));
  }

  private jacobianKernels(): BoundKernel[] {
    this.matrixKernels ??= this.kernels("jacobian");
    return this.matrixKernels;
  }

  private kernels(part: "residual" | "jacobian", rewrite?: Rewrite): BoundKernel[] {
    return this.integrals.flatMap((integral) => {
      const rewritten = (term: Term): Term =>
        rewrite ? { ...term, coefficient: rewrite(integral.scope.samples, term.coefficient) } : term;
      return bind(integral, integral[part].map(rewritten));
    });
  }

  addVector(target: Float64Array, kernels: readonly BoundKernel[], state?: Float64Array): void {
    for (const bound of kernels) addVectors(target, this.unknowns, bound, this.inputsOf(bound, state));
  }

  /** Matrices whose blocks the Jacobian has all share its pattern, so that they can be added entry by entry. */
  assembleMatrix(arena: Arena, kernels: readonly BoundKernel[], state?: Float64Array): SparseMatrix {
    const { unknowns } = this;
    const needed = kernels.flatMap(({ samples, outputs }) =>
      outputs.flatMap((terms) => blocksOfTerms(samples.group, terms.slice(0, 1))),
    );
    if (!needed.every((block) => this.blocks.has(block))) {
      return this.assembleOn(arena, new MatrixLayout(arena, unknowns, new BlockSet(unknowns, needed)), kernels, state);
    }
    const key = [unknowns, ...this.blocks.key()];
    const layout = cachedInHeap(this.owner, "layout", key, (own) => new MatrixLayout(own, unknowns, this.blocks));
    return this.assembleOn(arena, layout, kernels, state);
  }

  private assembleDiagonal(kernels: readonly BoundKernel[], state: Float64Array): Float64Array {
    return withScratch((scratch) => {
      const diagonal = scratch.zeros(this.unknowns.size);
      for (const bound of kernels) addDiagonals(diagonal, this.unknowns, bound, this.inputsOf(bound, state));
      return diagonal.slice();
    });
  }

  private assembleOn(
    arena: Arena,
    layout: MatrixLayout,
    kernels: readonly BoundKernel[],
    state?: Float64Array,
  ): SparseMatrix {
    const matrix = zeroMatrix(arena, layout.pattern);
    for (const bound of kernels) addMatrices(matrix, layout, bound, this.inputsOf(bound, state));
    return matrix;
  }

  private inputsOf({ samples, points }: BoundKernel, state: Float64Array | undefined): KernelInputs {
    const unknown = (slot: number): Float64Array => this.unknowns.slice(state as Float64Array, slot);
    return { ...lookupInputs(samples.group, points.points), unknown };
  }
}
