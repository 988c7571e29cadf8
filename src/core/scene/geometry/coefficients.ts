import { memoPerObject } from "../../base/memo.ts";
import { lattice } from "../../element/lattice.ts";
import { extentOf } from "../../field/field.ts";
import { cellNodes } from "../../field/space.ts";
import type { Quantity } from "../analysis/quantity.ts";
import { type Coefficients, NOT_FINITE } from "../picture.ts";
import { type Patches, patchNodes } from "./patches.ts";

/** The number of floats that a patch takes: whole texels of four. */
export function patchStride(nodeCount: number, channels: number): number {
  return 4 * Math.ceil((nodeCount * channels) / 4);
}

/** Brings values to about 1 in float64. A large offset is taken out, so that float32 keeps what varies. */
export function normalisation(values: ArrayLike<number>, mayShift: boolean): { offset: number; scale: number } {
  const { min, max } = extentOf(values);
  if (min > max) return { offset: 0, scale: 1 };
  const largest = Math.max(Math.abs(min), Math.abs(max));
  if (mayShift && max - min < 0.1 * largest) return { offset: (min + max) / 2, scale: max - min || largest };
  return { offset: 0, scale: largest || 1 };
}

const normalisationOf = memoPerObject(({ values, reduce }: Quantity) => normalisation(values, reduce === "identity"));

export function coefficientsOf(patches: Patches, quantity: Quantity): Coefficients {
  const { space, channels, reduce, values: source } = quantity;
  const { offset, scale } = normalisationOf(quantity);
  const nodes = patchNodes(patches, cellNodes(space), space.degree);
  const size = lattice(patches.type, space.degree).length;
  const stride = patchStride(size, channels);
  const values = new Float32Array(patches.cells.length * stride);
  for (let patch = 0; patch < patches.cells.length; patch++) {
    let to = patch * stride;
    let check = 0;
    for (let at = patch * size; at < (patch + 1) * size; at++) {
      for (let from = nodes[at] * channels, end = from + channels; from < end; from++) {
        values[to++] = (source[from] - offset) / scale;
        check += 0 * source[from];
      }
    }
    if (check !== 0) values.fill(0, patch * stride, to)[patch * stride] = NOT_FINITE;
  }
  return { degree: space.degree, channels, reduce, values, offset, scale };
}

/** For patches that are not part of a mesh, such as arrows: `perPatch` values each, 1 or the 2 ends of an edge. */
export function plainCoefficients(source: ArrayLike<number>, perPatch: 1 | 2, normalise: boolean = true): Coefficients {
  const { offset, scale } = normalise ? normalisation(source, true) : { offset: 0, scale: 1 };
  const values = new Float32Array((4 * source.length) / perPatch);
  for (let at = 0; at < source.length; at++)
    values[4 * Math.floor(at / perPatch) + (at % perPatch)] = (source[at] - offset) / scale;
  return { degree: perPatch - 1, channels: 1, reduce: "identity", values, offset, scale };
}
