import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import {
  addScaled,
  between,
  centroid,
  distance,
  dot,
  normalize,
  ORIGIN,
  scale,
  type Vector,
  vectorOf,
} from "../../base/vector.ts";
import { CELLS, type CellType } from "../../element/cell.ts";
import { lagrangeBasis } from "../../element/lagrange-basis.ts";
import { signedMeasure } from "../../element/orientation.ts";
import { boundarySides } from "../domains.ts";
import { nodePosition } from "../geometry.ts";
import { type Mesh, typeOf, verticesOf } from "../mesh.ts";
import { ellipseArc } from "../planar/outline.ts";
import { triangulate } from "../planar/triangulate.ts";
import { subdivide } from "../subdivide.ts";
import { sideAsInCell } from "../topology.ts";
import { buildMesh, curved } from "./build-mesh.ts";
import { type CellMix, dimensionOfMix, type Interval } from "./mixes.ts";
import { pairTriangles } from "./quadrangles.ts";

export interface BallOptions {
  readonly cell: CellMix;
  /** About so many cells lie along a diameter. */
  readonly count: number;
  /** Of the box that it fills, for each axis. */
  readonly bounds: readonly Interval[];
  readonly order: number;
  /** Only its surface, whose cells are then those named. */
  readonly surface: boolean;
}

/** A polyhedron whose faces are oriented outwards. */
interface Polyhedron {
  readonly points: readonly Vector[];
  readonly faces: readonly (readonly number[])[];
}

/** The half-width of the square or cube in the middle of a disc or ball of blocks. */
const CORE = 0.4;

function icosahedron(): Polyhedron {
  const golden = (1 + Math.sqrt(5)) / 2;
  const points = [0, 1, 2].flatMap((shift) =>
    [-1, 1].flatMap((short) =>
      [-golden, golden].map((long) =>
        normalize(vectorOf([0, 1, 2].map((axis) => [0, short, long][(axis + shift) % 3]))),
      ),
    ),
  );
  const triples = indices(12).flatMap((a) => indices(a).flatMap((b) => indices(b).map((c) => [a, b, c])));
  const faces = triples.filter((face) =>
    face.every((vertex, at) => distance(points[vertex], points[face[(at + 1) % 3]]) < 1.1),
  );
  return {
    points,
    faces: faces.map((face) =>
      signedMeasure(
        face.map((vertex) => points[vertex]),
        3,
      ) > 0
        ? face
        : face.toReversed(),
    ),
  };
}

function cube(dimension: number): Polyhedron {
  const { vertices, parts } = CELLS[dimension === 2 ? "quadrangle" : "hexahedron"];
  const points = vertices.map((vertex) => vectorOf(vertex.slice(0, dimension).map((end) => 2 * end - 1)));
  return { points, faces: parts[dimension - 1].map((part) => part.vertices) };
}

function coarse(
  dimension: number,
  points: readonly Vector[],
  type: CellType,
  cells: readonly (readonly number[])[],
): Mesh {
  const nodes = points.flatMap((point) => point.slice(0, dimension));
  return buildMesh({ name: "ball", dimension, nodes, cells: [{ type, vertices: cells.flat() }] });
}

function withVertices(mesh: Mesh, move: (position: Vector) => Vector): Mesh {
  const nodes = indices(mesh.vertexCount).flatMap((vertex) =>
    move(nodePosition(mesh, vertex)).slice(0, mesh.dimension),
  );
  return { ...mesh, nodes: Float64Array.from(nodes) };
}

/** Equal steps on a face of the cube become equal angles. */
function fromCube(point: Vector): Vector {
  return normalize(vectorOf(point.map((coordinate) => Math.tan((coordinate * Math.PI) / 4))));
}

function sphere(type: CellType, count: number): Mesh {
  const dimension = CELLS[type].dimension + 1;
  const { points, faces } = type === "triangle" ? icosahedron() : cube(dimension);
  const pieces = Math.ceil(count * (type === "triangle" ? 0.6 : Math.PI / 4));
  return withVertices(
    subdivide(coarse(dimension, points, type, faces), pieces),
    type === "triangle" ? normalize : fromCube,
  );
}

/** Twenty tetrahedra around the centre, whose layers are rounded into spheres. */
function ballOfTetrahedra(count: number): Mesh {
  const { points, faces } = icosahedron();
  const middles = faces.map((face) => centroid(face.map((vertex) => points[vertex])));
  const layerOf = (point: Vector): number =>
    Math.max(...middles.map((middle) => dot(point, middle) / dot(middle, middle)));
  const whole = coarse(
    3,
    [...points, ORIGIN],
    "tetrahedron",
    faces.map((face) => [points.length, ...face]),
  );
  return withVertices(subdivide(whole, Math.ceil(count / 2)), (point) => scale(normalize(point), layerOf(point)));
}

/** A square or cube in the middle, and a block on each of its sides. */
function ballOfBlocks(dimension: number, count: number): Mesh {
  const { points, faces } = cube(dimension);
  const outer = (face: readonly number[]): number[] => face.map((vertex) => vertex + points.length);
  const shells = faces.map((face) =>
    dimension === 2 ? [...outer(face), ...face.toReversed()] : [...face, ...outer(face)],
  );
  const type = dimension === 2 ? "quadrangle" : "hexahedron";
  const whole = coarse(dimension, [...points.map((point) => scale(point, CORE)), ...points], type, [
    indices(points.length),
    ...shells,
  ]);
  return withVertices(subdivide(whole, Math.ceil(count / 2.5)), (point) => {
    const layer = Math.max(...point.map(Math.abs));
    if (layer === 0) return point;
    const [onCube, onSphere] = [scale(point, 1 / layer), fromCube(scale(point, 1 / layer))];
    // The core is rounded a little, more so towards its sides.
    const inCore = (at: number): Vector => scale(between(onCube, scale(onSphere, 1.25), (0.3 * at) / CORE), at);
    return layer <= CORE ? inCore(layer) : between(inCore(CORE), onSphere, (layer - CORE) / (1 - CORE));
  });
}

/**
 * Curves the cells that touch the unit sphere. On it, a point Σ wᵢ vᵢ of a straight side has the squared length
 * 1 - Σ wᵢ wⱼ |vᵢ - vⱼ|², and dividing by that root throughout the cell is a smooth blend.
 */
function rounded(mesh: Mesh, order: number): Mesh {
  const isOuter = new Uint8Array(mesh.vertexCount).fill(Number(mesh.mapDimension < mesh.dimension));
  for (const side of order > 1 ? boundarySides(mesh) : [])
    for (const vertex of sideAsInCell(mesh, side)) isOuter[vertex] = 1;
  return curved(mesh, order, (cell) => {
    const vertices = [...verticesOf(mesh.cells, cell)];
    const corners = vertices.map((vertex) => nodePosition(mesh, vertex));
    const outer = indices(vertices.length).filter((local) => isOuter[vertices[local]]);
    return (reference) => {
      const weights = lagrangeBasis(typeOf(mesh.cells, cell), 1).valuesOnce(reference);
      let square = 1;
      for (const i of outer)
        for (const j of outer) square -= (weights[i] * weights[j] * distance(corners[i], corners[j]) ** 2) / 2;
      return corners.reduce(
        (total, corner, local) => addScaled(total, corner, weights[local] / Math.sqrt(square)),
        ORIGIN,
      );
    };
  });
}

function unitBall({ cell, count, surface }: BallOptions): Mesh {
  if (cell === "edge" || (surface && (cell === "triangle" || cell === "quadrangle"))) return sphere(cell, count);
  if (surface)
    throw new InputError("A circle is made of edges, and the surface of a ball of triangles or of quadrangles.");
  if (cell === "tetrahedron") return ballOfTetrahedra(count);
  if (cell === "quadrangle" || cell === "hexahedron") return ballOfBlocks(dimensionOfMix(cell), count);
  if (cell === "triangle+quadrangle")
    return pairTriangles(triangulate({ outline: [ellipseArc([0, 0], [1, 1], { name: "boundary" })], size: 2 / count }));
  throw new InputError(`A ball of the cells "${cell}" is not offered. Use tetrahedra or hexahedra.`);
}

export function ballDimension(cell: CellMix, surface: boolean): number {
  return Math.min(dimensionOfMix(cell) + Number(surface || cell === "edge"), 3);
}

/** A disc, ball or ellipsoid, or the surface of one. Its one domain is "boundary". */
export function ball(options: BallOptions): Mesh {
  const { cell, count, bounds, order, surface } = options;
  const centre = bounds.map(([low, high]) => (low + high) / 2);
  const radii = bounds.map(([low, high]) => (high - low) / 2);
  const names = surface || cell === "edge" ? ["circle", "sphere"] : ["disc", "ball"];
  const name = `${names[bounds.length - 2]}-${count}`;
  if (cell === "triangle" && !surface) {
    const outline = [ellipseArc([centre[0], centre[1]], [radii[0], radii[1]], { name: "boundary" })];
    return triangulate({ outline, size: (2 * Math.sqrt(radii[0] * radii[1])) / count, order, name });
  }
  const unit = rounded(unitBall(options), order);
  const { dimension } = unit;
  return {
    ...unit,
    name,
    nodes: unit.nodes.map((value, at) => centre[at % dimension] + radii[at % dimension] * value),
  };
}
