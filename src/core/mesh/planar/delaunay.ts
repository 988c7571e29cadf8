import { incircle } from "robust-predicates";
import { InputError } from "../../base/errors.ts";
import { describePoint, distanceBetween, type Point } from "./outline.ts";
import { NONE, next, previous, type Segment, type Triangulation, triangleOf } from "./triangulation.ts";

export function crossingAt(point: Point): InputError {
  return new InputError(
    `The outlines cross or touch at ${describePoint(point)}. They may meet only at a corner of one of them.`,
  );
}

export function isInCircumcircle(mesh: Triangulation, triangle: number, px: number, py: number): boolean {
  const { x, y, origins } = mesh;
  const [a, b, c] = [origins[3 * triangle], origins[3 * triangle + 1], origins[3 * triangle + 2]];
  return incircle(x[a], y[a], x[b], y[b], x[c], y[c], px, py) > 0;
}

function isIllegal(mesh: Triangulation, edge: number): boolean {
  const twin = mesh.twins[edge];
  if (twin === NONE || mesh.segments[edge]) return false;
  const across = mesh.apex(twin);
  return isInCircumcircle(mesh, triangleOf(edge), mesh.x[across], mesh.y[across]);
}

/** Lawson's flips, from some half-edges that may not be locally Delaunay. */
export function legalise(mesh: Triangulation, pending: number[]): void {
  for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
    if (!isIllegal(mesh, edge)) continue;
    const [first, second] = [3 * triangleOf(edge), 3 * triangleOf(mesh.twins[edge])];
    mesh.flip(edge);
    pending.push(first + 2, second + 1, first, second);
  }
}

export function legaliseAll(mesh: Triangulation): void {
  for (let edge = 0; edge < mesh.twins.length; edge++) {
    if (edge < mesh.twins[edge] && mesh.isAlive(edge) && isIllegal(mesh, edge)) legalise(mesh, [edge]);
  }
}

/** The triangle that holds a point, or else the last before the boundary on the way to it. */
export function walkTo(mesh: Triangulation, start: number, x: number, y: number): number {
  let triangle = start;
  // Where the mesh is not Delaunay, a walk that always tried the same side first could go round in a circle.
  for (let step = 0, random = 1; step < mesh.labels.length + 100; step++) {
    random = (random * 48_271) % 2_147_483_647;
    let exit = NONE;
    for (let tried = 0, edge = 3 * triangle + (random % 3); tried < 3 && exit === NONE; tried++, edge = next(edge)) {
      if (mesh.side(mesh.origins[edge], mesh.target(edge), x, y) < 0) exit = mesh.twins[edge];
    }
    if (exit === NONE) break;
    triangle = triangleOf(exit);
  }
  return triangle;
}

/** Puts a new vertex into the triangle that holds it, or on a side of that. */
export function insertVertex(mesh: Triangulation, vertex: number, triangle: number): void {
  const sides = [0, 1, 2].map((corner) => 3 * triangle + corner);
  const touched = sides.filter((edge) => mesh.orientation(mesh.origins[edge], mesh.target(edge), vertex) === 0);
  if (touched.length > 1) throw crossingAt(mesh.point(vertex));
  legalise(mesh, touched.length > 0 ? mesh.splitEdge(touched[0], vertex) : mesh.splitTriangle(triangle, vertex));
}

/** Triangulates the vertices that a mesh has, inside a large triangle whose corners become its last three. */
export function triangulateVertices(mesh: Triangulation, [low, high]: readonly [Point, Point]): void {
  const count = mesh.x.length;
  const reach = 100 * distanceBetween(low, high);
  const far = (
    [
      [-1, -1],
      [1, -1],
      [0, 1],
    ] as const
  ).map(([x, y]) => mesh.addVertex([low[0] + reach * x, low[1] + reach * y], null));
  mesh.addTriangle(far[0], far[1], far[2], 0);
  insertVertex(mesh, 0, 0);
  // Vertices come in order along the outlines. Halving the stride keeps both the walks and the flips short.
  for (let stride = 2 ** Math.floor(Math.log2(count)); stride >= 1; stride /= 2) {
    for (let vertex = stride; vertex < count; vertex += 2 * stride) {
      const near = triangleOf(mesh.leaving[vertex - stride]);
      insertVertex(mesh, vertex, walkTo(mesh, near, mesh.x[vertex], mesh.y[vertex]));
    }
  }
}

function edgeBetween(mesh: Triangulation, from: number, to: number): number | undefined {
  return mesh.around(from).find((edge) => mesh.target(edge) === to);
}

/** The edges that the line from one vertex to another crosses, by their ends. */
function crossedEdges(mesh: Triangulation, from: number, to: number): [number, number][] {
  const isAhead = (edge: number): boolean =>
    mesh.orientation(from, to, mesh.target(edge)) < 0 && mesh.orientation(from, to, mesh.apex(edge)) > 0;
  const first = mesh.around(from).find(isAhead);
  if (first === undefined) throw crossingAt(mesh.point(from));
  const crossed: [number, number][] = [];
  for (let edge = next(first); ; ) {
    if (mesh.segments[edge]) throw crossingAt(mesh.point(mesh.origins[edge]));
    crossed.push([mesh.origins[edge], mesh.target(edge)]);
    const twin = mesh.twins[edge];
    const apex = mesh.apex(twin);
    if (apex === to) return crossed;
    const side = mesh.orientation(from, to, apex);
    if (side === 0) throw crossingAt(mesh.point(apex));
    edge = side > 0 ? next(twin) : previous(twin);
  }
}

/** Flips the edges that cross a segment until it is an edge itself [Sloan1993]. */
export function recoverSegment(mesh: Triangulation, segment: Segment, to: number): void {
  const from = segment.first;
  const crossed = edgeBetween(mesh, from, to) === undefined ? crossedEdges(mesh, from, to) : [];
  const areApart = (a: number, b: number, c: number, d: number): boolean =>
    Math.sign(mesh.orientation(a, b, c)) * Math.sign(mesh.orientation(a, b, d)) < 0;
  for (const [a, b] of crossed) {
    const edge = edgeBetween(mesh, a, b) as number;
    const [c, d] = [mesh.apex(edge), mesh.apex(mesh.twins[edge])];
    if (!areApart(c, d, a, b)) {
      crossed.push([a, b]);
      continue;
    }
    mesh.flip(edge);
    if (areApart(from, to, c, d)) crossed.push([c, d]);
  }
  const edge = edgeBetween(mesh, from, to) as number;
  mesh.join(edge, mesh.twins[edge], segment);
}
