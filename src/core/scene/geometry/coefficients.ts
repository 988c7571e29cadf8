import type { Quantity } from "../../analysis/quantity.ts";
import { indices } from "../../base/arrays.ts";
import { finiteRangeOf } from "../../base/finite-range.ts";
import { memo, memoPerObject } from "../../base/memo.ts";
import { dot, type Vector } from "../../base/vector.ts";
import type { CellType } from "../../element/cell.ts";
import { lagrangeBasis } from "../../element/lagrange-basis.ts";
import { lattice } from "../../element/lattice.ts";
import { cellNodes } from "../../field/dofs.ts";
import { type Coefficients, NOT_FINITE } from "../picture.ts";
import { type Patches, patchNodes } from "./patches.ts";

/** The number of floats that a patch takes: whole texels of four. */
export function patchStride(nodeCount: number, channels: number): number {
  return 4 * Math.ceil((nodeCount * channels) / 4);
}

/** Brings values to about 1 in float64. A large offset is taken out, so that float32 keeps what varies. */
export function normalisation(values: ArrayLike<number>, mayShift: boolean): { offset: number; scale: number } {
  const { min, max } = finiteRangeOf(values);
  if (min > max) return { offset: 0, scale: 1 };
  const largest = Math.max(Math.abs(min), Math.abs(max));
  if (mayShift && max - min < 0.1 * largest) return { offset: (min + max) / 2, scale: max - min || largest };
  return { offset: 0, scale: largest || 1 };
}

const normalisationOf = memoPerObject(({ values, reduce }: Quantity) => normalisation(values, reduce === "identity"));

/** The nodes of the Lagrange lattice row by row, x first, so that a shader can go through them in nested loops. */
export const storedOrder = memo((type: CellType, degree: number): number[] => {
  const nodes = lattice(type, degree);
  const place = (node: number): number => dot(nodes[node], [1, degree + 1, (degree + 1) ** 2]);
  return indices(nodes.length).sort((a, b) => place(a) - place(b));
});

export function patchCoefficients(patches: Patches, quantity: Quantity): Coefficients {
  const { space, channels, reduce, values: source } = quantity;
  const { offset, scale } = normalisationOf(quantity);
  const nodes = patchNodes(patches, cellNodes(space), space.degree);
  const order = storedOrder(patches.type, space.degree);
  const size = order.length;
  const stride = patchStride(size, channels);
  const values = new Float32Array(patches.cells.length * stride);
  for (let patch = 0; patch < patches.cells.length; patch++) {
    const first = nodes[patch * size + order[0]] * channels;
    let to = patch * stride;
    let check = 0;
    for (let local = 0; local < size; local++) {
      const from = nodes[patch * size + order[local]] * channels;
      for (let channel = 0; channel < channels; channel++) {
        const base = local === 0 ? offset : source[first + channel];
        values[to++] = (source[from + channel] - base) / scale;
        check += 0 * source[from + channel];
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
  for (let at = 0; at < source.length; at++) {
    const local = at % perPatch;
    const base = local === 0 ? offset : source[at - 1];
    values[4 * Math.floor(at / perPatch) + local] = (source[at] - base) / scale;
  }
  return { degree: perPatch - 1, channels: 1, reduce: "identity", values, offset, scale };
}

/** The stored channels at a point of a patch, as a shader finds them; one NaN if they are not finite. */
export function channelsAt(coefficients: Coefficients, type: CellType, patch: number, reference: Vector): number[] {
  const { degree, channels, values } = coefficients;
  const shapes = lagrangeBasis(type, degree).valuesOnce(reference);
  const order = storedOrder(type, degree);
  const first = patch * patchStride(order.length, channels);
  if (values[first] > NOT_FINITE / 2) return [Number.NaN];
  return indices(channels).map((channel) => {
    let total = values[first + channel];
    for (let local = 1; local < order.length; local++)
      total += shapes[order[local]] * values[first + local * channels + channel];
    return total;
  });
}
