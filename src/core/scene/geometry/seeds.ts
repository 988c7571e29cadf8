import { indices } from "../../base/arrays.ts";
import {
  addScaled,
  type Box,
  boxCorners,
  clamp,
  cross,
  distance,
  dot,
  normalize,
  subtract,
  type Vector,
  vectorOf,
} from "../../base/vector.ts";
import { CELLS } from "../../element/cell.ts";
import { latticePoints } from "../../element/lattice.ts";
import { CellMap, meshBounds } from "../../mesh/geometry.ts";
import { type CellPoint, locateInside } from "../../mesh/locate.ts";
import { countOf, type Mesh } from "../../mesh/mesh.ts";
import type { Plane } from "../picture.ts";
import type { LevelOfDetail } from "./buffer.ts";

export interface Seed extends CellPoint {
  readonly position: Vector;
}

const MAX_CANDIDATES = 40_000;

/** Points in a uniform grid of buckets, for asking whether any lies near a position. */
export class SpatialHash {
  private readonly boxes = new Map<string, Vector[]>();

  constructor(private readonly radius: number) {}

  add(point: Vector): void {
    const key = point.map((part) => Math.floor(part / (2 * this.radius))).join();
    const members = this.boxes.get(key);
    if (members) members.push(point);
    else this.boxes.set(key, [point]);
  }

  /** `within` is at most the radius. */
  hasNear(point: Vector, within: number = this.radius): boolean {
    const [x, y, z] = point.map((part) => Math.floor((part - this.radius) / (2 * this.radius)));
    for (let corner = 0; corner < 8; corner++) {
      const members = this.boxes.get(`${x + (corner & 1)},${y + ((corner >> 1) & 1)},${z + (corner >> 2)}`);
      if (members?.some((member) => distance(member, point) < within)) return true;
    }
    return false;
  }
}

/** Two unit vectors that span a plane. */
export function planeAxes(normal: Vector): [Vector, Vector] {
  const first = normalize(cross(Math.abs(normal[2]) < 0.9 ? [0, 0, 1] : [0, 1, 0], normal));
  return [first, cross(normal, first)];
}

/** The points of a lattice through `origin` that cover the box's projection. Every other row is shifted. */
function latticeOver(box: Box, origin: Vector, axes: readonly Vector[], spacing: number): Vector[] {
  const spans = axes.map((axis) => {
    const projections = boxCorners(box).map((corner) => dot(subtract(corner, origin), axis) / spacing);
    return [Math.floor(Math.min(...projections)), Math.ceil(Math.max(...projections))];
  });
  if (spans.reduce((count, [low, high]) => count * (high - low + 1), 1) > MAX_CANDIDATES) {
    return latticeOver(box, origin, axes, 1.3 * spacing);
  }
  let points = [origin];
  axes.forEach((axis, index) => {
    const [low, high] = spans[index];
    const rows = indices(high - low + 1).map((step) => low + step);
    const stagger = (row: number): number => (axes.length === 2 && index === 1 ? (row & 1) / 2 - 0.25 : 0);
    points = rows.flatMap((row) =>
      points.map((point) => addScaled(addScaled(point, axis, row * spacing), axes[0], stagger(row) * spacing)),
    );
  });
  return points;
}

function boxInView(mesh: Mesh, { window }: LevelOfDetail): Box {
  const { min, max } = meshBounds(mesh);
  if (!window || mesh.dimension === 3) return { min, max };
  const limit = (sign: number): Vector =>
    vectorOf(window.centre.map((part, axis) => clamp(part + sign * window.radius, min[axis], max[axis])));
  return { min: limit(-1), max: limit(1) };
}

/** Poisson-disc sampling of a curve or surface by dart throwing, with candidates on a lattice in each cell. */
function seedsOnManifold(mesh: Mesh, detail: LevelOfDetail, spacing: number): Seed[] {
  const map = new CellMap(mesh);
  const occupied = new SpatialHash(0.9 * spacing);
  const seeds: Seed[] = [];
  const stride = Math.ceil(countOf(mesh.cells) / MAX_CANDIDATES);
  for (let cell = 0; cell < countOf(mesh.cells); cell += stride) {
    if (!detail.isInView(map.select(cell).node(0), 2 * map.extent())) continue;
    const pieces = Math.min(Math.floor((3 * map.extent()) / spacing), 30);
    for (const reference of pieces > 1 ? latticePoints(map.type, pieces) : [CELLS[map.type].centre]) {
      const position = map.position(reference);
      if (occupied.hasNear(position)) continue;
      occupied.add(position);
      seeds.push({ cell, reference, position });
    }
  }
  return seeds;
}

/** Points spread evenly over what is in view, whatever the size of the cells: on the plane, if there is one. */
export function evenSeeds(mesh: Mesh, detail: LevelOfDetail, spacing: number, plane: Plane | undefined): Seed[] {
  if (mesh.mapDimension < mesh.dimension) return seedsOnManifold(mesh, detail, spacing);
  const allAxes: Vector[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const axes = plane ? planeAxes(plane.normal) : allAxes.slice(0, mesh.dimension);
  return latticeOver(boxInView(mesh, detail), plane?.origin ?? detail.placement.centre, axes, spacing).flatMap(
    (position) => {
      const cellPoint = detail.isInView(position, 0) ? locateInside(mesh, position) : undefined;
      return cellPoint ? [{ cell: cellPoint.cell, reference: cellPoint.reference, position }] : [];
    },
  );
}

/** Points spread evenly in a disc or a ball, on the golden spiral. Those outside the mesh are left out. */
export function seedsAround(mesh: Mesh, centre: Vector, radius: number, count: number): Seed[] {
  const isBall = mesh.dimension === 3;
  return indices(radius > 0 ? count : 1).flatMap((index) => {
    const angle = index * Math.PI * (3 - Math.sqrt(5));
    const height = isBall ? 2 * ((index * Math.SQRT2 + 0.5) % 1) - 1 : 0;
    const level = Math.sqrt(1 - height ** 2);
    const reach = radius * (index / count) ** (1 / mesh.dimension);
    const position = addScaled(centre, [level * Math.cos(angle), level * Math.sin(angle), height], reach);
    const cellPoint = locateInside(mesh, position);
    return cellPoint ? [{ cell: cellPoint.cell, reference: cellPoint.reference, position }] : [];
  });
}
