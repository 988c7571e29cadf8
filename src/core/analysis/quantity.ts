import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { clamp } from "../base/vector.ts";
import { quote, suggest } from "../base/wording.ts";
import { lagrangeBasis } from "../element/lagrange-basis.ts";
import { componentCount, componentMultiplicities, componentNames, tensorComponent } from "../field/components.ts";
import { cellNodes } from "../field/dofs.ts";
import type { LagrangeField } from "../field/field.ts";
import { type LagrangeSpace, lagrangeSpace } from "../field/space.ts";
import type { CellPoint } from "../mesh/locate.ts";
import { radialAxis, typeOf } from "../mesh/mesh.ts";
import { nodesOf } from "../mesh/numbering.ts";
/** How the interpolated channels become one number: the only one, their length, or an eigenvalue of theirs. */
export type ChannelReduction = "identity" | "norm" | "principal-1" | "principal-2" | "principal-3";

/**
 * The scalar that is drawn. Its channels are polynomials and are reduced only after interpolation, so
 * that a magnitude is that of the vector at each point, not an interpolant of magnitudes.
 */
export interface Quantity {
  /** Scalar: it numbers the nodes. */
  readonly space: LagrangeSpace;
  readonly channels: number;
  /** Node after node. For principal values the channels are 00 01 11, then 02 12 22 in three dimensions. */
  readonly values: Float64Array;
  readonly reduce: ChannelReduction;
}

function tensorSize({ mesh }: LagrangeSpace): number {
  return radialAxis(mesh) === undefined ? mesh.dimension : 3;
}

export function componentChoices(space: LagrangeSpace): Choice[] {
  if (space.valued === "scalar") return [];
  const letters = { cartesian: "xyz", rz: "rzθ", zr: "zrθ" }[space.mesh.coordinates];
  const stored = componentNames(space).map((name) => ({
    value: name,
    label: [...name].map((digit) => letters[Number(digit)]).join(""),
  }));
  if (stored.length === 1) return stored;
  if (space.valued === "vector") return [{ value: "norm", label: "magnitude" }, ...stored];
  const principal = indices(tensorSize(space)).map((rank) => ({
    value: `principal-${rank + 1}`,
    label: `principal ${rank + 1}`,
  }));
  return [{ value: "norm", label: "norm" }, ...stored, { value: "von-mises", label: "von Mises" }, ...principal];
}

function choiceOf(space: LagrangeSpace, component: string): Choice {
  const choices = componentChoices(space);
  const wanted = space.valued === "tensor" && /^\d\d$/.test(component) ? [...component].sort().join("") : component;
  const choice =
    choices.length === 1 ? choices[0] : choices.find(({ value, label }) => wanted === value || wanted === label);
  if (choice) return choice;
  throw new InputError(
    `This ${space.valued} has no component ${quote(component)}.${suggest(
      component,
      choices.map(({ value }) => value),
    )}`,
  );
}

export function quantityName({ name, space }: LagrangeField, component: string): string {
  const subject = name || "value";
  if (space.valued === "scalar") return subject;
  const { value, label } = choiceOf(space, component);
  return value === "norm" ? `|${subject}|` : `${subject}, ${label}`;
}

/** Each channel as a combination of the stored components. */
function channelWeights(space: LagrangeSpace, component: string): number[][] {
  const unit = (index: number, weight: number): number[] =>
    indices(componentCount(space)).map((each) => (each === index ? weight : 0));
  const plus = (a: number[], b: number[]): number[] => a.map((weight, index) => weight + b[index]);
  const entry = (row: number, column: number, weight: number): number[] =>
    plus(unit(tensorComponent(space, row, column), weight / 2), unit(tensorComponent(space, column, row), weight / 2));
  if (component === "norm") return componentMultiplicities(space).map((count, index) => unit(index, Math.sqrt(count)));
  if (component === "von-mises") {
    const pairs = [
      [0, 1],
      [1, 2],
      [0, 2],
    ];
    const differences = pairs.map(([i, j]) => plus(entry(i, i, Math.SQRT1_2), entry(j, j, -Math.SQRT1_2)));
    return [...differences, ...pairs.map(([i, j]) => entry(i, j, Math.sqrt(3)))].filter((row) => row.some(Boolean));
  }
  if (!component.startsWith("principal")) return [unit(componentNames(space).indexOf(component), 1)];
  return indices(tensorSize(space)).flatMap((column) => indices(column + 1).map((row) => entry(row, column, 1)));
}

export const quantityOf = memoPerObject(({ space, values }: LagrangeField, component: string): Quantity => {
  const scalarSpace = lagrangeSpace(space.mesh, space);
  const stored = componentCount(space);
  if (stored === 1) return { space: scalarSpace, channels: 1, values, reduce: "identity" };
  const { value } = choiceOf(space, component);
  const rows = channelWeights(space, value);
  const channels = rows.length;
  const combined = new Float64Array((values.length / stored) * channels);
  rows.forEach((weights, channel) => {
    weights.forEach((weight, index) => {
      for (let node = 0; weight !== 0 && node * stored < values.length; node++) {
        combined[node * channels + channel] += weight * values[node * stored + index];
      }
    });
  });
  const reduce = value.startsWith("principal") ? (value as ChannelReduction) : channels > 1 ? "norm" : "identity";
  return { space: scalarSpace, channels, values: combined, reduce };
});

/** The eigenvalues of a symmetric matrix in decreasing order; in three dimensions by the formula of [Smith1961]. */
function principalValue(channels: ArrayLike<number>, at: number, count: number, rank: number): number {
  const [xx, xy, yy] = [channels[at], channels[at + 1], channels[at + 2]];
  if (count === 3) return (xx + yy) / 2 + (rank === 0 ? 1 : -1) * Math.hypot((xx - yy) / 2, xy);
  const [xz, yz, zz] = [channels[at + 3], channels[at + 4], channels[at + 5]];
  const mean = (xx + yy + zz) / 3;
  const [a, b, c] = [xx - mean, yy - mean, zz - mean];
  const radius = Math.sqrt((a * a + b * b + c * c + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  const determinant = a * (b * c - yz * yz) - xy * (xy * c - yz * xz) + xz * (xy * yz - b * xz);
  const angle = Math.acos(clamp(determinant / (2 * radius ** 3 || 1), -1, 1)) / 3;
  return mean + 2 * radius * Math.cos(angle - (2 * Math.PI * rank) / 3);
}

/** Reduces the `count` channels that begin at `channels[at]`. */
export function reduceChannels(
  reduce: ChannelReduction,
  channels: ArrayLike<number>,
  at: number,
  count: number,
): number {
  if (reduce === "identity") return channels[at];
  if (reduce !== "norm") return principalValue(channels, at, count, Number(reduce.at(-1)) - 1);
  let squares = 0;
  for (let channel = at; channel < at + count; channel++) squares += channels[channel] ** 2;
  return Math.sqrt(squares);
}

export const nodalValues = memoPerObject(({ values, channels, reduce }: Quantity): Float64Array => {
  if (reduce === "identity") return values;
  return new Float64Array(values.length / channels).map((_, node) =>
    reduceChannels(reduce, values, node * channels, channels),
  );
});

const interpolated = new Float64Array(9);

/** The quantity in a cell with these nodes, from one row of a table of its basis. */
export function tabulatedQuantity(
  { values, channels, reduce }: Quantity,
  nodes: Int32Array,
  table: Float64Array,
  row: number,
): number {
  for (let channel = 0; channel < channels; channel++) {
    let total = 0;
    for (let local = 0; local < nodes.length; local++) {
      total += table[row * nodes.length + local] * values[nodes[local] * channels + channel];
    }
    interpolated[channel] = total;
  }
  return reduceChannels(reduce, interpolated, 0, channels);
}

export function quantityAt(quantity: Quantity, { cell, reference }: CellPoint): number {
  const { space } = quantity;
  const shapes = lagrangeBasis(typeOf(space.mesh.cells, cell), space.degree).valuesOnce(reference);
  return tabulatedQuantity(quantity, nodesOf(cellNodes(space), cell), shapes, 0);
}

export interface Choice {
  readonly value: string;
  readonly label: string;
}
