import { InputError } from "../../base/errors.ts";
import { partialDerivatives } from "../../compiler/derivative.ts";
import { type Scalar, topologicalOrder } from "../../compiler/graph.ts";
import { BoundKernel, storedComponent, type Term } from "./bound-kernel.ts";
import type { LoweredIntegral } from "./integral.ts";
import type { Sample, SampledFunction, Samples } from "./samples.ts";

/** An integral on one group, split by its test functions and differentiated by its unknowns. */
export interface SplitIntegral extends LoweredIntegral {
  readonly residual: readonly Term[];
  readonly jacobian: readonly Term[];
}

export function leavesOf(
  samples: Samples,
  role: SampledFunction["role"],
  roots: readonly Scalar[],
): [Scalar, Sample][] {
  return topologicalOrder(roots).flatMap((node): [Scalar, Sample][] => {
    const sample = samples.samples.get(node);
    return sample?.source.role === role ? [[node, sample]] : [];
  });
}

export function coefficientsOf(terms: readonly Term[]): Scalar[] {
  return terms.map(({ coefficient }) => coefficient);
}

export function withZero(samples: Samples, role: SampledFunction["role"], root: Scalar): Scalar {
  const { graph } = samples;
  return graph.substitute(root, (node) => (samples.samples.get(node)?.source.role === role ? graph.zero : undefined));
}

export function splitIntegral(lowered: LoweredIntegral): SplitIntegral {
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
export function bind({ scope, rule }: SplitIntegral, terms: readonly Term[]): BoundKernel[] {
  const blocks = new Map<string, Term[]>();
  const place = (sample: Sample | undefined): string =>
    sample ? `${sample.source.slot} ${sample.source.neighbour} ${storedComponent(sample)}` : "";
  for (const term of terms.filter(({ coefficient }) => coefficient !== scope.graph.zero)) {
    const key = `${place(term.test)}, ${place(term.trial)}`;
    blocks.set(key, [...(blocks.get(key) ?? []), term]);
  }
  return blocks.size > 0 ? [new BoundKernel(scope.samples, rule, [...blocks.values()])] : [];
}

/** The operations that jump. Their derivative is zero, and they are not linear for all that. */
export function discontinuitiesIn(roots: readonly Scalar[]): Scalar[] {
  return topologicalOrder(roots).filter(({ operation }) =>
    ["sign", "floor", "less", "lessOrEqual", "equal"].includes(operation),
  );
}

/** Two lists of kernels whose fingerprints match item by item assemble the same thing. */
export function fingerprintOf(kernels: readonly BoundKernel[]): unknown[] {
  const blocks = (bound: BoundKernel): string =>
    bound.outputs
      .flat()
      .flatMap(({ test, trial }) => [test, trial])
      .map((sample) => `${sample?.source.slot} ${sample?.source.neighbour} ${sample?.component} ${sample?.axes}`)
      .join();
  return kernels.flatMap((bound) => [blocks(bound), ...bound.fingerprint()]);
}
