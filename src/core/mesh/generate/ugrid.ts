import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { pseudoRandomVector } from "../../linalg/dense-vector.ts";
import { CellMap, nodePosition } from "../geometry.ts";
import { grid } from "../grid.ts";
import type { CoordinateSystem, Mesh } from "../mesh.ts";
import { type Arc, rectangleArcs } from "../planar/outline.ts";
import { triangulate } from "../planar/triangulate.ts";
import { buildMesh, checkCellCount, curved, DomainLists, partKey } from "./build-mesh.ts";
import { extrude } from "./extrude.ts";
import { type CellMix, dimensionOfMix, type Interval } from "./mixes.ts";
import { allQuadrangles, pairTriangles } from "./quadrangles.ts";
import { geometricLevels } from "./stretch.ts";

export interface UnstructuredOptions {
  readonly cell: CellMix;
  /** About so many cells lie along each axis. */
  readonly count: number;
  readonly bounds: readonly Interval[];
  readonly order?: number;
  /** Adds "west", "east" and their "interface". */
  readonly region?: boolean;
  /** Adds a domain for each corner. */
  readonly corner?: boolean;
  readonly coordinates?: CoordinateSystem;
}

/** Of a layer's height: how far an inner vertex of tetrahedra is moved up or down. */
const JITTER = 0.22;

function segment({ count, bounds, region }: UnstructuredOptions): Mesh {
  return grid({ cell: "edge", counts: [region ? count + (count % 2) : count], bounds, region });
}

function unstructuredRectangle(
  { cell, count, bounds: [x, y], region }: UnstructuredOptions,
  names?: readonly string[],
): Mesh {
  const middle = (x[0] + x[1]) / 2;
  const half = (range: Interval, name: string): Arc[] => rectangleArcs(range, y).map((arc) => ({ ...arc, name }));
  const regions = region ? [...half([x[0], middle], "west"), ...half([middle, x[1]], "east")] : [];
  const isAllQuadrangles = cell === "quadrangle" || cell === "hexahedron";
  const size = (Math.sqrt((x[1] - x[0]) * (y[1] - y[0])) / count) * (isAllQuadrangles ? 2 : 1);
  const outline = rectangleArcs(x, y).map((arc, side) => ({ ...arc, name: names?.[side] }));
  const triangles = triangulate({ outline, regions, size });
  if (isAllQuadrangles) return allQuadrangles(pairTriangles(triangles));
  return cell.includes("+") ? pairTriangles(triangles) : triangles;
}

/** Layers over an unstructured rectangle. Those of tetrahedra are made uneven. */
function unstructuredBox(options: UnstructuredOptions): Mesh {
  const { cell, count, bounds } = options;
  const [low, high] = bounds[2];
  const levels = geometricLevels(count, 1).map((share) => (share === 1 ? high : low + share * (high - low)));
  const base = unstructuredRectangle(options, ["left", "front", "right", "back"]);
  const mesh = extrude(base, { levels, ends: ["bottom", "top"], asTetrahedra: cell === "tetrahedron" });
  if (cell !== "tetrahedron") return mesh;
  const noise = pseudoRandomVector(mesh.vertexCount, 1);
  const isInner = (z: number, at: number): boolean => at % 3 === 2 && z > low && z < high;
  return {
    ...mesh,
    nodes: mesh.nodes.map((z, at) => (isInner(z, at) ? z + (JITTER * noise[(at - 2) / 3] * (high - low)) / count : z)),
  };
}

/** The names and places of the corners are those of a grid of one cell. */
function addCorners(domains: DomainLists, mesh: Mesh, bounds: readonly Interval[]): void {
  const cell = mesh.dimension === 2 ? "quadrangle" : "hexahedron";
  const model = grid({ cell, counts: indices(mesh.dimension).fill(1), bounds, corner: true });
  for (const { name, entities } of model.domains.filter(({ dimension }) => dimension === 0)) {
    const place = nodePosition(model, entities[0]).join();
    domains.addPart(
      name,
      indices(mesh.vertexCount).filter((vertex) => nodePosition(mesh, vertex).join() === place),
    );
  }
}

/** A rectangle or box with the domain names of Rheolef's `mkgeo_ugrid`. */
export function ugrid(options: UnstructuredOptions): Mesh {
  const { cell, count, bounds, order = 1, corner, coordinates } = options;
  const dimension = dimensionOfMix(cell);
  if (coordinates && coordinates !== "cartesian" && dimension !== 2)
    throw new InputError(`Coordinates "${coordinates}" need a mesh of the plane.`);
  checkCellCount(count ** dimension * (cell === "tetrahedron" ? 7 : 1));
  const raw = [segment, unstructuredRectangle, unstructuredBox][dimension - 1](options);
  const domains = DomainLists.of(raw);

  const eastern = new Set(domains.parts.get("east_boundary")?.map(partKey));
  for (const part of domains.parts.get("west_boundary") ?? [])
    if (eastern.has(partKey(part))) domains.addPart("interface", part);
  for (const name of ["west_boundary", "east_boundary"]) domains.parts.delete(name);
  if (corner && dimension > 1) addCorners(domains, raw, bounds);
  const straight = buildMesh({
    name: `ugrid-${count}`,
    dimension,
    coordinates,
    nodes: raw.nodes,
    cells: raw.cells,
    domains,
  });
  const map = new CellMap(straight);
  return curved(straight, order, (own) => (reference) => map.select(own).position(reference));
}
