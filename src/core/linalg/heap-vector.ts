import type { Arena } from "../../kernels/arena.ts";
import { parallelLoop } from "../../kernels/call.ts";

// Vectors in the kernels' heap. Those that are only read may also be elsewhere, at the price of a copy.

type Vector = Float64Array;

const innerProduct = parallelLoop<[Vector, Vector]>("innerProduct");
const weightedProduct = parallelLoop<[Vector, Vector, Vector]>("weightedProduct");
const combineParts = parallelLoop<[Vector, number, Vector, number, Vector]>("combine");
const divideParts = parallelLoop<[Vector, Vector, Vector]>("divideEach");
const invertParts = parallelLoop<[Vector]>("invertEach");
const invertRootParts = parallelLoop<[Vector]>("invertRoots");
const gatherEntries = parallelLoop<[Vector, Vector, Int32Array]>("gatherEntries");
const scatterEntries = parallelLoop<[Vector, Vector, Int32Array]>("scatterEntries");
const sumTimesZero = parallelLoop<[Vector]>("sumTimesZero");
const fillPseudoRandom = parallelLoop<[Vector]>("fillPseudoRandom");

/** With SIMD, a pass over a vector counts as half an operation for each entry. */
function rangeOf({ length }: Vector): { count: number; work: number } {
  return { count: length, work: length / 2 };
}

export function heapDot(a: Vector, b: Vector): number {
  return innerProduct(rangeOf(a), a, b);
}

/** The inner product of two vectors whose entries are both multiplied by the weights. */
export function weightedDot(a: Vector, b: Vector, weights: Vector): number {
  return weightedProduct(rangeOf(a), a, b, weights);
}

export function norm(vector: Vector): number {
  return Math.sqrt(heapDot(vector, vector));
}

/** target = α a + β b. Returns its norm. */
export function combine(target: Vector, alpha: number, a: Vector, beta: number, b: Vector): number {
  return Math.sqrt(combineParts(rangeOf(target), target, alpha, a, beta, b));
}

/** target += factor · source. Returns its norm. */
export function addTo(target: Vector, factor: number, source: Vector): number {
  return combine(target, 1, target, factor, source);
}

export function scaleInto(target: Vector, factor: number, source: Vector): Vector {
  combine(target, factor, source, 0, source);
  return target;
}

export function divideEach(target: Vector, source: Vector, divisors: Vector): void {
  divideParts(target.length, target, source, divisors);
}

export function invertEach(vector: Vector): Vector {
  invertParts(vector.length, vector);
  return vector;
}

/** Replaces each entry by 1/√|entry|, and a zero by 1. */
export function invertRoots(vector: Vector): Vector {
  invertRootParts(vector.length, vector);
  return vector;
}

export function gatherInto(target: Vector, source: Vector, places: Int32Array): Vector {
  gatherEntries(places.length, target, source, places);
  return target;
}

export function scatterInto(target: Vector, source: Vector, places: Int32Array): void {
  scatterEntries(places.length, target, source, places);
}

export function isFiniteVector(vector: Vector): boolean {
  return sumTimesZero(vector.length, vector) === 0;
}

export function pseudoRandom(arena: Arena, size: number): Vector {
  const vector = arena.floats(size);
  fillPseudoRandom(size, vector);
  return vector;
}
