import { indices } from "../../base/arrays.ts";
import { finiteRangeOf } from "../../base/finite-range.ts";
import { between, boxCentre, centroid, cross, dot, normalize, subtract, type Vector } from "../../base/vector.ts";
import { CELLS } from "../../element/cell.ts";
import type { Theme } from "../../figure/colour-maps.ts";
import type { Pixel, Size } from "../../figure/shapes.ts";
import { type Drawing, type PathShape, pathData } from "../../figure/shapes.ts";
import { CellMap, meshBounds } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { attachmentOf, type Patches } from "../geometry/patches.ts";
import { visiblePatches } from "../geometry/surface.ts";

const MAX_PATCHES = 12_000;
const MARGIN = 8;
const STEPS_ON_CURVE = 4;
const TOWARDS_EYE = normalize([1.2, -2, 1.3]);

function outlinesOf(patches: Patches): Vector[][] {
  const map = new CellMap(patches.mesh);
  const steps = indices(patches.mesh.order > 1 ? STEPS_ON_CURVE : 1);
  return indices(patches.cells.length).map((patch) => {
    const { cell, part } = attachmentOf(patches, patch);
    const { vertices } = CELLS[map.select(cell).type];
    const corners = part.vertices.map((local) => vertices[local]);
    return corners.flatMap((corner, at) =>
      steps.map((step) => map.position(between(corner, corners[(at + 1) % corners.length], step / steps.length))),
    );
  });
}

/** A quick line drawing of a mesh, the nearer faces over the farther. One that is too fine has none. */
export function wireframeOf(mesh: Mesh, { width, height }: Size, theme: Theme): Drawing | undefined {
  const patches = visiblePatches(mesh);
  if (patches.reduce((total, { cells }) => total + cells.length, 0) > MAX_PATCHES) return undefined;
  const isSolid = mesh.dimension === 3;
  const right: Vector = isSolid ? normalize(cross([0, 0, 1], TOWARDS_EYE)) : [1, 0, 0];
  const up: Vector = isSolid ? cross(TOWARDS_EYE, right) : [0, 1, 0];
  const centre = boxCentre(meshBounds(mesh));
  const outlines = patches.flatMap(outlinesOf).map((outline) => outline.map((point) => subtract(point, centre)));
  const [across, upwards] = [right, up].map((axis) => finiteRangeOf(outlines.flat().map((point) => dot(point, axis))));
  const scale = Math.min(
    (width - 2 * MARGIN) / (across.max - across.min),
    (height - 2 * MARGIN) / (upwards.max - upwards.min),
  );
  const pixelOf = (point: Vector): Pixel => [
    width / 2 + scale * (dot(point, right) - (across.min + across.max) / 2),
    height / 2 - scale * (dot(point, up) - (upwards.min + upwards.max) / 2),
  ];
  const pathOf = (some: readonly Vector[][]): PathShape => {
    const data = some.map((outline) => pathData(outline.map(pixelOf), true)).join("");
    return { kind: "path", data, fill: theme.background, stroke: theme.ink, width: 0.6 };
  };
  if (!isSolid) return [pathOf(outlines)];
  const faces = outlines.map((outline) => ({ outline, nearness: dot(centroid(outline), TOWARDS_EYE) }));
  return faces.sort((a, b) => a.nearness - b.nearness).map(({ outline }) => pathOf([outline]));
}
