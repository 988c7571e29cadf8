import type { Curve } from "../../analysis/curve.ts";
import { edgeProfile, lineProfile } from "../../analysis/profile.ts";
import { nodalValues, type Quantity } from "../../analysis/quantity.ts";
import { finiteRangeOf } from "../../base/finite-range.ts";
import { addScaled, boxCorners, dot, ORIGIN, subtract, type Vector, vectorOf } from "../../base/vector.ts";
import { formatNumber } from "../../figure/ticks.ts";
import { meshBounds } from "../../mesh/geometry.ts";
import type { Plane, Plot } from "../picture.ts";

/** A field in the plane along the line of its cut, against a coordinate if the line follows an axis. */
function sectionPlot(quantity: Quantity, { origin, normal }: Plane, name: string): Plot {
  const axis = normal.slice(0, 2).indexOf(0);
  const along: Vector = axis < 0 ? [-normal[1], normal[0], 0] : vectorOf([1 - axis, axis]);
  const projections = boxCorners(meshBounds(quantity.space.mesh)).map((corner) => dot(subtract(corner, origin), along));
  const [low, high] = [Math.min(...projections), Math.max(...projections)];
  const ends = [addScaled(origin, along, low), addScaled(origin, along, high)] as const;
  const letters = quantity.space.mesh.coordinates === "cartesian" ? "xy" : quantity.space.mesh.coordinates;
  const abscissa =
    axis < 0
      ? "distance from the origin of the cut"
      : `${letters[axis]}, at ${letters[1 - axis]} = ${formatNumber(origin[1 - axis])}`;
  const first = axis < 0 ? low : ends[0][axis];
  return {
    curve: lineProfile(quantity, ends, name, first),
    abscissa,
    origin: addScaled(ends[0], along, -first),
    direction: along,
  };
}

/** Particles on a line, each at the height of its value: with velocities, their phase space. */
function scatter(quantity: Quantity, label: string): Curve {
  const { cells, nodes, dimension } = quantity.space.mesh;
  const vertices = cells.flatMap((block) => [...block.vertices]);
  const values = nodalValues(quantity);
  return {
    label,
    x: Float64Array.from(vertices, (vertex) => nodes[vertex * dimension]),
    y: Float64Array.from(vertices, (vertex, cell) => values[quantity.space.continuous ? vertex : cell]),
    isScattered: true,
  };
}

export function plotAlong(quantity: Quantity, plane: Plane | undefined, name: string): Plot {
  if (plane) return sectionPlot(quantity, plane, name);
  const { mesh } = quantity.space;
  const line = { abscissa: mesh.abscissa ?? "x", origin: ORIGIN, direction: [1, 0, 0] } as const;
  if (mesh.mapDimension > 0) return { ...line, curve: edgeProfile(quantity, name) };
  return { ...line, curve: scatter(quantity, name), extent: finiteRangeOf(mesh.nodes) };
}
