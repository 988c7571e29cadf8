import { lagrangeBasis } from "../core/element/lagrange-basis.ts";
import { patchStride } from "../core/scene/geometry/coefficients.ts";
import type { Coefficients, Drawable, DrawableGeometry } from "../core/scene/picture.ts";
import type { GraphicsLimits } from "./limits.ts";

/** Well below Firefox's 30 million in a draw, so that no buffer is large either. A multiple of 6 splits no ribbon. */
const MAX_BATCH_VERTICES = 6_000_000;
/** A texture of this side takes 64 MB, and float32 can number all its patches. */
const MAX_TEXTURE_SIDE = 2048;

/** The part of a drawable that is drawn at once. Each range excludes its end. */
export interface DrawBatch {
  readonly firstVertex: number;
  readonly endVertex: number;
  readonly firstPatch: number;
  readonly endPatch: number;
}

/** Coefficients are stored row after row in a texture that is 2 to this power wide, and at most as high. */
export function rowBitsFor({ texture }: Pick<GraphicsLimits, "texture">): number {
  return Math.floor(Math.log2(Math.min(texture, MAX_TEXTURE_SIDE)));
}

export function texelsPerPatch({ type }: DrawableGeometry, coefficients: Coefficients | undefined): number {
  return coefficients ? patchStride(lagrangeBasis(type, coefficients.degree).size, coefficients.channels) / 4 : 1;
}

/** How many patches of a drawable fit in a texture. */
export function patchCapacity({ geometry, paint, warp }: Drawable, rowBits: number): number {
  return Math.floor(4 ** rowBits / Math.max(texelsPerPatch(geometry, paint), texelsPerPatch(geometry, warp)));
}

/** The first vertex from `low` up to `high` whose patch is `patch` or later, by bisection. */
function firstVertexOf(patches: Uint32Array, patch: number, low: number, high: number): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (patches[middle] < patch) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Splits the vertices into runs that each belong to at most `capacity` consecutive patches. */
export function batchesOf(
  patches: Uint32Array,
  capacity: number,
  maxVertices: number = MAX_BATCH_VERTICES,
): DrawBatch[] {
  const batches: DrawBatch[] = [];
  for (let firstVertex = 0; firstVertex < patches.length && capacity > 0; ) {
    const firstPatch = patches[firstVertex];
    const limit = Math.min(firstVertex + maxVertices, patches.length);
    const endVertex = firstVertexOf(patches, firstPatch + capacity, firstVertex + 1, limit);
    batches.push({ firstVertex, endVertex, firstPatch, endPatch: patches[endVertex - 1] + 1 });
    firstVertex = endVertex;
  }
  return batches;
}
