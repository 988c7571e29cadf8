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

/** Writes one channel of each patch, and gives the patches on which it is not finite. */
function writeChannel(
  quantity: Quantity,
  channel: number,
  nodes: Int32Array,
  order: Int32Array,
  values: Float32Array,
): number[] {
  const { channels, values: source } = quantity;
  const { offset, scale } = normalisationOf(quantity);
  const size = order.length;
  const stride = patchStride(size, channels);
  const notFinite: number[] = [];
  for (let patch = 0, row = 0; row < nodes.length; patch++, row += size) {
    const first = source[nodes[row + order[0]] * channels + channel];
    let to = patch * stride + channel;
    let check = 0 * first;
    values[to] = (first - offset) / scale;
    for (let local = 1; local < size; local++) {
      const value = source[nodes[row + order[local]] * channels + channel];
      to += channels;
      values[to] = (value - first) / scale;
      check += 0 * value;
    }
    if (check !== 0) notFinite.push(patch);
  }
  return notFinite;
}

/** The same for a scalar of degree 1 on tetrahedra, without loops, since it is done at each step of a drag. */
function writeTetrahedra(quantity: Quantity, nodes: Int32Array, values: Float32Array): number[] {
  const { values: source } = quantity;
  const { offset, scale } = normalisationOf(quantity);
  const notFinite: number[] = [];
  for (let at = 0; at < nodes.length; at += 4) {
    const a = source[nodes[at]];
    const b = source[nodes[at + 1]];
    const c = source[nodes[at + 2]];
    const d = source[nodes[at + 3]];
    values[at] = (a - offset) / scale;
    values[at + 1] = (b - a) / scale;
    values[at + 2] = (c - a) / scale;
    values[at + 3] = (d - a) / scale;
    if (0 * a + 0 * b + 0 * c + 0 * d !== 0) notFinite.push(at / 4);
  }
  return notFinite;
}

export function patchCoefficients(patches: Patches, quantity: Quantity): Coefficients {
  const { space, channels, reduce } = quantity;
  const nodes = patchNodes(patches, cellNodes(space), space.degree);
  const order = Int32Array.from(storedOrder(patches.type, space.degree));
  const stride = patchStride(order.length, channels);
  const values = new Float32Array(patches.cells.length * stride);
  const notFinite =
    patches.type === "tetrahedron" && space.degree === 1 && channels === 1
      ? writeTetrahedra(quantity, nodes, values)
      : indices(channels).flatMap((channel) => writeChannel(quantity, channel, nodes, order, values));
  for (const patch of notFinite) {
    values.fill(0, patch * stride, (patch + 1) * stride);
    values[patch * stride] = NOT_FINITE;
  }
  return { degree: space.degree, channels, reduce, values, ...normalisationOf(quantity) };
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
