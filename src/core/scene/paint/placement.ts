import { extremesOf } from "../../analysis/extremes.ts";
import { quantityOf } from "../../analysis/quantity.ts";
import { indices } from "../../base/arrays.ts";
import { finiteRangeOf } from "../../base/finite-range.ts";
import {
  addScaled,
  type Box,
  boxAround,
  boxCentre,
  boxCorners,
  boxDiagonal,
  cross,
  normalize,
  type Vector,
  vectorOf,
} from "../../base/vector.ts";
import { embed } from "../../element/cell.ts";
import { roundStep } from "../../figure/ticks.ts";
import { meshBounds, nodePosition } from "../../mesh/geometry.ts";
import { type Mesh, nodeCount, radialAxis } from "../../mesh/mesh.ts";
import { colourScale } from "../colour-scale.ts";
import { extentsIn, flatShapeOf } from "../flat-shape.ts";
import { hasMarkers } from "../options/conditions.ts";
import { type Copy, type Plane, type Revolution, type ScenePlacement, toScene } from "../picture.ts";
import type { View } from "../view.ts";
import { rangeWithImages } from "./colours.ts";
import { boxOfImages, copiesOf, revolutionOf, sweptCorners } from "./copies.ts";
import type { DisplacementRanges, LayerInput, SceneInput } from "./scene-input.ts";

/** Of the mesh's diagonal: the height of an elevation, and the largest displacement of a deformation. */
const ELEVATION_HEIGHT = 0.4;
const MAX_DISPLACEMENT = 0.12;
/** Sectors are fitted by so many of their nodes, since the corners of their box may lie far outside the circle. */
const FITTED_NODES = 2000;
/** The camera's axes for a solid of revolution whose axis, y, stands upright. */
const UPRIGHT_Y: ScenePlacement["frame"] = [
  [1, 0, 0],
  [0, 0, -1],
  [0, 1, 0],
];

/** 1 where the true displacement can be seen and does not wreck the picture, and otherwise a round number. */
function deformationFactor(size: number, { largest }: DisplacementRanges, { subject, view }: LayerInput): number {
  if (view.deformFactor !== null) return view.deformFactor;
  const share = largest / size;
  const isTrueToScale = !(share > 0) || (share >= 0.03 && share <= 0.25);
  const factor = isTrueToScale ? 1 : roundStep(MAX_DISPLACEMENT / share);
  return hasMarkers(subject, view) && !view.deformation ? factor : view.scale * factor;
}

function heightsOf(layer: LayerInput, copies: readonly Copy[]): number[] {
  const range = rangeWithImages(layer, copies);
  if (!range || !layer.view.elevation) return [];
  const { isConstant, low, high } = colourScale(range, layer.view);
  const [{ ground }] = layer.parts;
  if (!ground) return isConstant ? [low, high] : [range.min, range.max];
  const terrain = extremesOf(quantityOf(ground, ""));
  return [terrain.min + Math.min(range.min, 0), terrain.max + Math.max(range.max, 0)];
}

/** All elevations have one vertical axis. */
function heightOf(layers: readonly LayerInput[], copies: readonly Copy[]): ScenePlacement["height"] {
  const elevated = layers.find(({ view }) => view.elevation);
  if (!elevated) return undefined;
  const own = layers.flatMap((layer) => heightsOf(layer, copies));
  const heights = elevated.view.swing ? own.flatMap((value) => [value, -value]) : own;
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  return { base: low, factor: (ELEVATION_HEIGHT * elevated.view.scale) / (high - low || 1), low, high };
}

/** The moves that reach furthest along the axes, and no move at all. */
function extremeMoves({ components }: DisplacementRanges, factors: readonly number[]): Vector[] {
  const ends = (["min", "max"] as const).map((end) => components.map((range) => range[end]));
  const moves = factors.flatMap((factor) => ends.map((end) => vectorOf(end.map((part) => factor * part || 0))));
  return moves.filter((move) => move.every(Number.isFinite));
}

/** A mesh of particles has the corners of their box as unused vertices, so that the view stays fixed. */
function boundsOf(mesh: Mesh): Box {
  if (mesh.mapDimension > 0) return meshBounds(mesh);
  const { dimension, nodes } = mesh;
  const extents = indices(dimension).map((axis) => finiteRangeOf(nodes.filter((_, at) => at % dimension === axis)));
  return { min: vectorOf(extents.map(({ min }) => min)), max: vectorOf(extents.map(({ max }) => max)) };
}

function boundsOfAll(meshes: readonly Mesh[]): Box {
  return boxAround(meshes.map(boundsOf).flatMap(({ min, max }) => [min, max]));
}

function someNodes(mesh: Mesh): Vector[] {
  const count = Math.min(nodeCount(mesh), FITTED_NODES);
  return indices(count).map((at) => nodePosition(mesh, Math.floor((at * nodeCount(mesh)) / count)));
}

/** They depend on the first layer alone, so that no other changes its geometry. */
function sceneUnits(own: Box, mirrorAxis: number | undefined): Pick<ScenePlacement, "centre" | "size"> {
  const reflect = (point: Vector): Vector => vectorOf(point.map((part, axis) => (axis === mirrorAxis ? -part : part)));
  const box = boxAround([own.min, own.max, reflect(own.min), reflect(own.max)]);
  return { centre: boxCentre(box), size: boxDiagonal(box) || 1 };
}

/** The frame and the rectangle of meshes in one plane of space, in their own coordinates. */
function faceOnView(
  meshes: readonly Mesh[],
  copies: readonly Copy[],
  units: Pick<ScenePlacement, "centre" | "size">,
): Pick<ScenePlacement, "frame" | "corners"> | undefined {
  const shape = flatShapeOf(meshes);
  if (shape?.axes.length !== 2 || copies.length > 1) return undefined;
  const [right, up] = shape.axes;
  const extents = meshes.map(extentsIn(shape));
  const [across, upwards] = [0, 1].map((axis) => finiteRangeOf(extents.flatMap((each) => each[axis])));
  const corners = [upwards.min, upwards.max].flatMap((y) =>
    [across.min, across.max].map((x) => toScene(units, embed(shape, [x, y, 0]))),
  );
  return { frame: [right, up, cross(right, up)], corners };
}

function axisNamesOf({ subject }: LayerInput, revolution: Revolution | undefined): string[] {
  const names = [...subject.coordinates];
  if (subject.ordinate) return [names[0], subject.ordinate.name, "z"];
  return revolution && subject.isAxisymmetric ? [...names, "r"] : [...names, "z"].slice(0, 3);
}

export function placementOf({ layers, displacements }: SceneInput): ScenePlacement {
  const [first] = layers;
  const { view, subject } = first;
  const [{ mesh }] = first.parts;
  const meshes = layers.flatMap(({ parts }) => parts.map((part) => part.mesh));
  const own = boundsOfAll(first.parts.map((part) => part.mesh));
  const mirrorAxis = view.mirror ? radialAxis(mesh) : undefined;
  const units = sceneUnits(own, mirrorAxis);
  const inScene = (points: readonly Vector[]): Vector[] => points.map((point) => toScene(units, point));
  const atRest = boxAround(inScene(boxCorners(boundsOfAll(meshes))));
  const revolution = view.revolve ? revolutionOf(view, mesh, atRest, units) : undefined;
  const solidOf = (box: Box): Vector[] => (revolution ? sweptCorners(revolution, box) : boxCorners(box));
  const copies = copiesOf(view, mesh, boxAround(solidOf(atRest)), units);
  const transforms = copies.map(({ transform }) => transform);

  const deforming = layers.find((layer) => layer.view.deformation && layer.view.scale !== 1) ?? first;
  const factor = displacements ? deformationFactor(boxDiagonal(own), displacements, deforming) / units.size : 0;
  const height = heightOf(layers, copies);
  const moves = displacements ? extremeMoves(displacements, view.swing ? [factor, -factor] : [factor]) : [];
  if (height) moves.push([0, 0, height.factor * (height.high - height.low)]);
  const boxAfter = (all: readonly Vector[]): Box => {
    const points = view.sectors > 1 ? inScene(meshes.flatMap(someNodes)) : boxCorners(atRest);
    const moved = [...points, ...all.flatMap((move) => points.map((point) => addScaled(point, move, 1)))];
    return boxOfImages(revolution ? solidOf(boxAround(moved)) : moved, transforms);
  };
  const faceOn = view.faceOn ? faceOnView(meshes, copies, units) : undefined;
  return {
    ...units,
    box: boxAfter(moves),
    span: boxDiagonal(boxAfter([])) || 1,
    isFlat: faceOn !== undefined || !(subject.isSceneSpatial || height || revolution),
    frame: revolution?.axis === 1 ? UPRIGHT_Y : undefined,
    ...faceOn,
    axisNames: axisNamesOf(first, revolution),
    height,
    warpFactor: height?.factor ?? factor,
    swing: 1,
    copies,
    mirrorAxis: copies.length === 2 ? mirrorAxis : undefined,
    revolution,
  };
}

/** By default it goes through the middle of the first layer's mesh. */
export function planeOf(view: View, { dimension }: Mesh, firstMesh: Mesh): Plane | undefined {
  if (!view.cut) return undefined;
  const normal = normalize(vectorOf(view.normal.slice(0, dimension)));
  return { origin: view.origin ?? boxCentre(boundsOf(firstMesh)), normal: normal.some(Boolean) ? normal : [1, 0, 0] };
}
