import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { equalArrays } from "../../base/arrays.ts";
import { memoPerObject } from "../../base/memo.ts";
import { partialDerivatives } from "../../compiler/derivative.ts";
import type { Scalar } from "../../compiler/graph.ts";
import { addTo } from "../../linalg/heap-vector.ts";
import { multiplyInto, type SparseMatrix } from "../../linalg/sparse.ts";
import type { BoundKernel, Term } from "./bound-kernel.ts";
import type { Sample, SampledFunction } from "./samples.ts";
import { bind, discontinuitiesIn, fingerprintOf, leavesOf, type SplitIntegral, withZero } from "./terms.ts";
import type { WeakForm } from "./weak-form.ts";

/** A right side as c + Σ B f, where each f is a known field in the space of an unknown. */
interface Split {
  readonly constant: BoundKernel[];
  /** The source of each f has its present values. */
  readonly products: { readonly source: SampledFunction; readonly slot: number; readonly kernels: BoundKernel[] }[];
}

/** Adds one integral to a split, and says whether it is of that form. */
function addToSplit(form: WeakForm, integral: SplitIntegral, split: Split): boolean {
  const { samples, graph } = integral.scope;
  const slotOf = ({ source }: Sample): number => form.unknowns.spaces.indexOf(source.space);
  const fieldsIn = (roots: readonly Scalar[]): [Scalar, Sample][] =>
    leavesOf(samples, "field", roots).filter(([, sample]) => slotOf(sample) >= 0);
  const termsOf = (coefficients: readonly Scalar[], trial?: Sample): Term[] =>
    coefficients.map((coefficient, at) => ({ coefficient, test: integral.residual[at].test, trial }));

  const coefficients = integral.residual.map(({ coefficient }) => withZero(samples, "unknown", coefficient));
  const fields = new Map(fieldsIn(coefficients));
  const slopes = [...fields].map(([leaf, sample]) => ({
    sample,
    slope: partialDerivatives(graph, coefficients, leaf),
  }));
  if (fieldsIn([...discontinuitiesIn(coefficients), ...slopes.flatMap(({ slope }) => slope)]).length > 0) return false;

  const atZero = coefficients.map((root) =>
    graph.substitute(root, (node) => (fields.has(node) ? graph.zero : undefined)),
  );
  split.constant.push(...bind(integral, termsOf(atZero)));
  for (const values of new Set(slopes.map(({ sample }) => sample.source.values as Float64Array))) {
    const own = slopes.filter(({ sample }) => sample.source.values === values);
    const [{ sample: first }] = own;
    const slot = slotOf(first);
    const terms = own.flatMap(({ sample, slope }) => termsOf(slope, { ...sample, source: { ...sample.source, slot } }));
    const known = split.products.find(({ source }) => source.values === values);
    if (known) known.kernels.push(...bind(integral, terms));
    else split.products.push({ source: first.source, slot, kernels: bind(integral, terms) });
  }
  return true;
}

const splitOf = memoPerObject((form: WeakForm): Split | undefined => {
  const split: Split = { constant: [], products: [] };
  return form.integrals.every((integral) => addToSplit(form, integral, split)) ? split : undefined;
});

/** Assembling a matrix costs as much as several vectors, so it waits until it has been wanted this often. */
const REPEATS_BEFORE_ASSEMBLY = 2;

/** In a time loop, turns the integrals of earlier solutions into products with matrices that are kept. */
export class RightSideCache {
  private constant: { readonly fingerprint: unknown[]; readonly vector: Float64Array } | undefined;
  private fingerprint: unknown[] = [];
  private repeats = 0;
  private matrices: SparseMatrix[] | undefined;
  private readonly matrixArena: Arena;

  constructor(private readonly arena: Arena) {
    this.matrixArena = arena.child();
  }

  /** Adds F(0; ·) of a linear form, on the same unknowns as the last one, to a vector in the heap. */
  addResidual(target: Float64Array, form: WeakForm): void {
    const split = splitOf(form);
    if (!split || !this.isRepeated(split)) {
      form.addResidual(target);
      return;
    }
    this.matrices ??= split.products.map(({ kernels }) => form.assembleMatrix(this.matrixArena, kernels));
    addTo(target, 1, this.constantPart(form, split.constant));
    for (const [index, { source, slot }] of split.products.entries()) {
      const matrix = this.matrices[index];
      withScratch((scratch) => {
        const field = form.unknowns.spaces.length > 1 ? scratch.zeros(target.length) : scratch.floats(target.length);
        field.set(source.values as Float64Array, form.unknowns.offsets[slot]);
        multiplyInto(target, matrix, field, { base: target });
      });
    }
  }

  private isRepeated({ products }: Split): boolean {
    const fingerprint = products.flatMap(({ slot, kernels }) => [slot, ...fingerprintOf(kernels)]);
    if (!equalArrays(fingerprint, this.fingerprint)) {
      this.fingerprint = fingerprint;
      this.repeats = 0;
      this.matrices = undefined;
      this.matrixArena.release();
    }
    return this.repeats++ >= REPEATS_BEFORE_ASSEMBLY;
  }

  private constantPart(form: WeakForm, kernels: readonly BoundKernel[]): Float64Array {
    const fingerprint = fingerprintOf(kernels);
    if (this.constant && equalArrays(fingerprint, this.constant.fingerprint)) return this.constant.vector;
    const vector = this.constant?.vector ?? this.arena.floats(form.unknowns.size);
    this.constant = undefined;
    form.addVector(vector.fill(0), kernels);
    this.constant = { fingerprint, vector };
    return vector;
  }
}
