import { extremesOf } from "../../analysis/extremes.ts";
import { type Quantity, quantityOf } from "../../analysis/quantity.ts";
import type { ValueRange } from "../../analysis/value-range.ts";
import { indices } from "../../base/arrays.ts";
import { finiteRangeOf } from "../../base/finite-range.ts";
import { memoPerObject } from "../../base/memo.ts";
import {
  addScaled,
  type Box,
  boxAround,
  boxCentre,
  boxDiagonal,
  normalize,
  type Vector,
  vectorOf,
} from "../../base/vector.ts";
import { componentCount } from "../../field/components.ts";
import type { LagrangeField } from "../../field/field.ts";
import { lagrangeSpace } from "../../field/space.ts";
import { roundStep } from "../../figure/ticks.ts";
import { meshBounds } from "../../mesh/geometry.ts";
import { type Mesh, radialAxis } from "../../mesh/mesh.ts";
import { type Plane, type ScenePlacement, toScene } from "../picture.ts";
import type { View } from "../view.ts";
import type { DrawnField } from "./layer-builder.ts";

/** Of the mesh's diagonal: the height of an elevation, and the largest displacement of a deformation. */
const ELEVATION_HEIGHT = 0.4;
const MAX_DISPLACEMENT = 0.12;

/** A field as a displacement in three channels: a vector as it is, and a scalar upwards. */
export const warpOf = memoPerObject(({ space, values }: LagrangeField): Quantity => {
  const stored = componentCount(space);
  const first = space.valued === "scalar" ? 2 : 0;
  const displacements = new Float64Array((3 * values.length) / stored);
  for (let dof = 0; dof < values.length; dof++)
    displacements[3 * Math.floor(dof / stored) + first + (dof % stored)] = values[dof];
  return { space: lagrangeSpace(space.mesh, space), channels: 3, values: displacements, reduce: "norm" };
});

/** 1 where the true displacement can be seen and does not wreck the picture, and otherwise a round number. */
function deformationFactor(size: number, { max }: ValueRange, view: View): number {
  const share = max / size;
  const isTrueToScale = !(share > 0) || (share >= 0.03 && share <= 0.25);
  return view.scale * (isTrueToScale ? 1 : roundStep(MAX_DISPLACEMENT / share));
}

function heightOf(
  { scale }: DrawnField,
  view: View,
  ground: LagrangeField | undefined,
): NonNullable<ScenePlacement["height"]> {
  const { min, max } = scale.range;
  let [low, high] = scale.isConstant ? [scale.low, scale.high] : [min, max];
  if (ground) {
    const terrain = extremesOf(quantityOf(ground, ""));
    [low, high] = [terrain.min + Math.min(min, 0), terrain.max + Math.max(max, 0)];
  }
  return { base: low, factor: (ELEVATION_HEIGHT * view.scale) / (high - low || 1), low, high };
}

/** How far each coordinate can move, from the ranges of the components. */
function deformedBox({ min, max }: Box, ranges: readonly ValueRange[], factor: number): Box {
  const moved = (corner: Vector, end: "min" | "max"): Vector =>
    addScaled(corner, vectorOf(ranges.map((range) => range[end] || 0)), factor);
  return boxAround(
    [min, max, moved(min, "min"), moved(max, "max"), moved(min, "max"), moved(max, "min")].filter((corner) =>
      corner.every(Number.isFinite),
    ),
  );
}

/** A mesh of particles has the corners of their box as unused vertices, so that the view stays fixed. */
function boundsOf(mesh: Mesh): Box {
  if (mesh.mapDimension > 0) return meshBounds(mesh);
  const { dimension, nodes } = mesh;
  const extents = indices(dimension).map((axis) => finiteRangeOf(nodes.filter((_, at) => at % dimension === axis)));
  return { min: vectorOf(extents.map(({ min }) => min)), max: vectorOf(extents.map(({ max }) => max)) };
}

export interface PlacementInputs {
  readonly drawn?: DrawnField;
  readonly ground?: LagrangeField;
  /** Of each component, for a deformation. */
  readonly displacements?: readonly ValueRange[];
}

export function placementOf(mesh: Mesh, view: View, { drawn, ground, displacements }: PlacementInputs): ScenePlacement {
  const own = boundsOf(mesh);
  const mirrorAxis = view.mirror ? radialAxis(mesh) : undefined;
  const reflect = (point: Vector): Vector => vectorOf(point.map((part, axis) => (axis === mirrorAxis ? -part : part)));
  const withMirror = ({ min, max }: Box): Box => boxAround([min, max, reflect(min), reflect(max)]);
  const placement = { centre: boxCentre(withMirror(own)), size: boxDiagonal(withMirror(own)) || 1 };

  const factor = view.deformation && drawn ? deformationFactor(boxDiagonal(own), drawn.magnitudes, view) : 0;
  const reach = withMirror(displacements ? deformedBox(own, displacements, factor) : own);
  const corners = [toScene(placement, reach.min), toScene(placement, reach.max)];
  const height = view.elevation && drawn ? heightOf(drawn, view, ground) : undefined;
  if (height) corners.push(addScaled(corners[0], [0, 0, height.high - height.low], height.factor));
  return {
    ...placement,
    box: boxAround(corners),
    isFlat: mesh.dimension < 3 && !height,
    height,
    warpFactor: height?.factor ?? factor / placement.size,
    mirrorAxis,
    span: 1,
    swing: 1,
    axisNames: [...(mesh.coordinates === "cartesian" ? "xyz" : mesh.coordinates)],
    copies: [undefined, ...(mirrorAxis === undefined ? [] : [mirrorAxis])].map((axis) => ({
      transform: { origin: [0, 0, 0], axes: [0, 1, 2].map((at) => vectorOf([0, 0, 0].with(at, at === axis ? -1 : 1))) },
      reflections: axis === undefined ? [] : [axis],
    })),
  };
}

export function planeOf(mesh: Mesh, view: View): Plane | undefined {
  if (!view.cut) return undefined;
  const normal = normalize(vectorOf(view.normal.slice(0, mesh.dimension)));
  return { origin: view.origin ?? boxCentre(boundsOf(mesh)), normal: normal.some(Boolean) ? normal : [1, 0, 0] };
}
