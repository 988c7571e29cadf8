import { equalArrays } from "../../base/arrays.ts";
import { type Accumulator, accumulator } from "../../linalg/stored-matrix.ts";
import { partialDerivatives } from "../scalar/derivative.ts";
import type { Scalar } from "../scalar/graph.ts";
import type { BoundKernel, Term } from "./bound-kernel.ts";
import type { Sample } from "./samples.ts";
import { bind, fingerprintOf, leavesOf, type Piece, stepsIn, withZero } from "./terms.ts";
import type { WeakForm } from "./weak-form.ts";

/** A right side as c + Σ B f, where each f is a known field in the space of an unknown. */
interface Split {
  readonly constant: BoundKernel[];
  /** By the values of f. */
  readonly products: Map<Float64Array, { readonly slot: number; readonly kernels: BoundKernel[] }>;
}

/** Adds one piece to a split, and says whether it is of that form. */
function splitPiece(form: WeakForm, piece: Piece, split: Split): boolean {
  const { samples, graph } = piece.scope;
  const slotOf = ({ source }: Sample): number => form.unknowns.spaces.indexOf(source.space);
  const fieldsIn = (roots: readonly Scalar[]): [Scalar, Sample][] =>
    leavesOf(samples, "field", roots).filter(([, sample]) => slotOf(sample) >= 0);
  const termsOf = (coefficients: readonly Scalar[], trial?: Sample): Term[] =>
    coefficients.map((coefficient, at) => ({ coefficient, test: piece.residual[at].test, trial }));

  const coefficients = piece.residual.map(({ coefficient }) => withZero(samples, "unknown", coefficient));
  const fields = new Map(fieldsIn(coefficients));
  const slopes = [...fields].map(([leaf, sample]) => ({
    sample,
    slope: partialDerivatives(graph, coefficients, leaf),
  }));
  if (fieldsIn([...stepsIn(coefficients), ...slopes.flatMap(({ slope }) => slope)]).length > 0) return false;

  const atZero = coefficients.map((root) =>
    graph.substitute(root, (node) => (fields.has(node) ? graph.zero : undefined)),
  );
  split.constant.push(...bind(piece, termsOf(atZero)));
  for (const values of new Set(slopes.map(({ sample }) => sample.source.values as Float64Array))) {
    const own = slopes.filter(({ sample }) => sample.source.values === values);
    const slot = slotOf(own[0].sample);
    const terms = own.flatMap(({ sample, slope }) => termsOf(slope, { ...sample, source: { ...sample.source, slot } }));
    split.products.set(values, {
      slot,
      kernels: [...(split.products.get(values)?.kernels ?? []), ...bind(piece, terms)],
    });
  }
  return true;
}

/** Assembling a matrix costs as much as several vectors, so it waits until it has been wanted this often. */
const REPEATS_BEFORE_ASSEMBLY = 2;

/** In a time loop, turns the integrals of earlier solutions into products with matrices that are kept. */
export class RightSideCache {
  private constant: { readonly fingerprint: unknown[]; readonly vector: Float64Array } | undefined;
  private fingerprint: unknown[] = [];
  private repeats = 0;
  private matrices: Accumulator[] | undefined;

  /** F(0; ·) of a linear form on the same unknowns as the last one. */
  residual(form: WeakForm): Float64Array {
    const split: Split = { constant: [], products: new Map() };
    if (!form.pieces.every((piece) => splitPiece(form, piece, split))) return form.residual();
    const products = [...split.products.values()];
    const fingerprint = products.flatMap(({ slot, kernels }) => [slot, ...fingerprintOf(kernels)]);
    if (!equalArrays(fingerprint, this.fingerprint)) {
      this.fingerprint = fingerprint;
      this.repeats = 0;
      this.matrices = undefined;
    }
    if (this.repeats++ < REPEATS_BEFORE_ASSEMBLY) return form.residual();

    this.matrices ??= products.map(({ kernels }) => accumulator(form.assembleMatrix(kernels)));
    const total = this.constantPart(form, split.constant).slice();
    for (const [index, [values, { slot }]] of [...split.products].entries()) {
      const field = new Float64Array(total.length);
      field.set(values, form.unknowns.offsets[slot]);
      this.matrices[index](total, field, 1);
    }
    return total;
  }

  private constantPart(form: WeakForm, kernels: readonly BoundKernel[]): Float64Array {
    const fingerprint = fingerprintOf(kernels);
    if (!this.constant || !equalArrays(fingerprint, this.constant.fingerprint)) {
      this.constant = { fingerprint, vector: form.assembleVector(kernels) };
    }
    return this.constant.vector;
  }
}
