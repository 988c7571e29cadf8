import { InputError, withSpan } from "../../base/errors.ts";
import { type SparseMatrix, zeroMatrix } from "../../linalg/sparse.ts";
import { partialDerivatives } from "../scalar/derivative.ts";
import { inOrder, type Scalar } from "../scalar/graph.ts";
import { BoundKernel, type Feed, storedComponent, type Term } from "./bound-kernel.ts";
import { type Integral, type LoweredIntegral, lowerIntegral } from "./integral.ts";
import { lookupFeed } from "./pointwise.ts";
import type { Sample, Samples, Source } from "./samples.ts";
import { matrixScatter, vectorScatter } from "./scatter.ts";
import { patternOf, type Unknowns } from "./unknowns.ts";

/** An integral on one group, split by its test functions and differentiated by its unknowns. */
interface Piece extends LoweredIntegral {
  readonly residual: readonly Term[];
  readonly jacobian: readonly Term[];
}

function leavesOf(samples: Samples, role: Source["role"], roots: readonly Scalar[]): [Scalar, Sample][] {
  return inOrder(roots).flatMap((node): [Scalar, Sample][] => {
    const sample = samples.samples.get(node);
    return sample?.source.role === role ? [[node, sample]] : [];
  });
}

function coefficientsOf(terms: readonly Term[]): Scalar[] {
  return terms.map(({ coefficient }) => coefficient);
}

function withZero(samples: Samples, role: Source["role"], root: Scalar): Scalar {
  const { graph } = samples;
  return graph.substitute(root, (node) => (samples.samples.get(node)?.source.role === role ? graph.zero : undefined));
}

function splitIntegral(lowered: LoweredIntegral): Piece {
  const { weighted } = lowered;
  const { samples, graph } = lowered.scope;
  const residual = leavesOf(samples, "test", [weighted]).map(([leaf, test]) => ({
    test,
    coefficient: partialDerivatives(graph, [weighted], leaf)[0],
  }));
  const coefficients = coefficientsOf(residual);
  if (leavesOf(samples, "test", coefficients).length > 0) {
    throw new InputError("This integral is not linear in the test function. Each term needs it exactly once.");
  }
  if (withZero(samples, "test", weighted) !== graph.zero) {
    throw new InputError("A term of this integral has no test function. Multiply it by one.");
  }
  const jacobian = leavesOf(samples, "unknown", coefficients).flatMap(([leaf, trial]) =>
    partialDerivatives(graph, coefficients, leaf).map((coefficient, at) => ({
      coefficient,
      test: residual[at].test,
      trial,
    })),
  );
  return { ...lowered, residual, jacobian };
}

/** Terms go in one output when they add to the same block of the element matrix. */
function bind({ scope, rule }: Piece, terms: readonly Term[]): BoundKernel[] {
  const blocks = new Map<string, Term[]>();
  const place = (sample: Sample | undefined): string =>
    sample ? `${sample.source.slot} ${sample.source.neighbour} ${storedComponent(sample)}` : "";
  for (const term of terms.filter(({ coefficient }) => coefficient !== scope.graph.zero)) {
    const key = `${place(term.test)}, ${place(term.trial)}`;
    blocks.set(key, [...(blocks.get(key) ?? []), term]);
  }
  return blocks.size > 0 ? [new BoundKernel(scope.samples, rule, [...blocks.values()])] : [];
}

type Rewrite = (samples: Samples, coefficient: Scalar) => Scalar;

/** The equations F(u; v) = 0 for all v, where F is a sum of integrals, and their Jacobian. */
export class WeakForm {
  private readonly pieces: Piece[];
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
      // sign(u) has a zero derivative and is not linear for all that.
      const isStep = ({ operation }: Scalar): boolean =>
        ["sign", "floor", "less", "lessOrEqual", "equal"].includes(operation);
      const steps = inOrder(coefficientsOf(residual)).filter(isStep);
      return steps.every((step) => step === graph.zero || leavesOf(samples, "unknown", [step]).length === 0);
    });
  }

  /** Whether the unknown, or the test function, of a slot appears anywhere. */
  uses(role: "unknown" | "test", slot: number): boolean {
    const inSlot = ([, { source }]: [Scalar, Sample]): boolean => source.slot === slot;
    return this.pieces.some(({ scope, weighted }) => leavesOf(scope.samples, role, [weighted]).some(inSlot));
  }

  /** F(u; ·), or F(0; ·) without `state`. */
  residual(state?: Float64Array): Float64Array {
    const vector = new Float64Array(this.unknowns.size);
    if (state) this.residualKernels ??= this.kernels("residual");
    const atZero: Rewrite = (samples, coefficient) => withZero(samples, "unknown", coefficient);
    for (const bound of state ? (this.residualKernels ?? []) : this.kernels("residual", atZero)) {
      bound.run(this.feed(bound, state), vectorScatter(this.unknowns, bound, vector));
    }
    return vector;
  }

  jacobian(state?: Float64Array): SparseMatrix {
    this.jacobianKernels ??= this.kernels("jacobian");
    return this.assemble(this.jacobianKernels, state);
  }

  /** Two linear forms whose fingerprints match item by item have the same matrix. */
  fingerprint(): unknown[] {
    this.jacobianKernels ??= this.kernels("jacobian");
    const blocks = (bound: BoundKernel): string =>
      bound.outputs
        .flat()
        .flatMap(({ test, trial }) => [test, trial])
        .map((sample) => `${sample?.source.slot} ${sample?.source.neighbour} ${sample?.component} ${sample?.axes}`)
        .join();
    return [this.unknowns, ...this.jacobianKernels.flatMap((bound) => [blocks(bound), ...bound.fingerprint()])];
  }

  /** M in a Jacobian of the form K - λM. */
  massMatrix(): SparseMatrix {
    const byEigenvalue: Rewrite = ({ graph, eigenvalue }, coefficient) => {
      const [derivative] = partialDerivatives(graph, [coefficient], eigenvalue);
      if (inOrder([derivative]).includes(eigenvalue))
        throw new InputError("The equation must be linear in the eigenvalue.");
      return graph.negate(derivative);
    };
    return this.assemble(this.kernels("jacobian", byEigenvalue));
  }

  private kernels(part: "residual" | "jacobian", rewrite?: Rewrite): BoundKernel[] {
    return this.pieces.flatMap((piece) => {
      const rewritten = (term: Term): Term =>
        rewrite ? { ...term, coefficient: rewrite(piece.scope.samples, term.coefficient) } : term;
      return bind(piece, piece[part].map(rewritten));
    });
  }

  private assemble(kernels: readonly BoundKernel[], state?: Float64Array): SparseMatrix {
    const couplesSides = ({ jacobian }: Piece): boolean =>
      jacobian.some(({ test, trial }) => test?.source.neighbour !== trial?.source.neighbour);
    const matrix = zeroMatrix(patternOf(this.unknowns, this.pieces.some(couplesSides)));
    for (const bound of kernels) bound.run(this.feed(bound, state), matrixScatter(this.unknowns, bound, matrix));
    return matrix;
  }

  private feed({ samples, points }: BoundKernel, state: Float64Array | undefined): Feed {
    const unknown = (slot: number): Float64Array => this.unknowns.slice(state as Float64Array, slot);
    return { ...lookupFeed(samples.group, points.points), unknown };
  }
}
