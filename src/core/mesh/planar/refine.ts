import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/wording.ts";
import { insertVertex, isInCircumcircle, legalise } from "./delaunay.ts";
import type { SizeAt } from "./discretise.ts";
import { distanceBetween, type Point } from "./outline.ts";
import { splitSegment } from "./segments.ts";
import { NONE, next, previous, type Segment, type Triangulation, triangleOf } from "./triangulation.ts";

export const MAX_TRIANGLES = 4_000_000;
/** A little above the 25° that are promised. */
const MIN_ANGLE = (25.5 * Math.PI) / 180;
/** The circumradius of an equilateral triangle is 0.58 of its side. */
const MAX_RADIUS = 0.75;
/** How fast the size may grow with the distance from smaller edges. */
const GRADATION = 0.25;

export function tooManyTriangles(): InputError {
  return new InputError(
    `This mesh is too large: it needs more than ${formatCount(MAX_TRIANGLES)} triangles. Use a larger size.`,
  );
}

interface Cavity {
  readonly container?: number;
  /** Half-edges of segments that have the point in their diametral circle, or behind them. */
  readonly encroached: number[];
  readonly nearestSquare: number;
  readonly size: number;
}

/**
 * Delaunay refinement [Ruppert1995]. As in the frontal method of [Rebay1993] and Üngör's off-centres, a new vertex
 * is put in front of the shortest edge of a bad triangle, where it makes a triangle of the wanted size.
 */
class Refiner {
  private readonly sizes: number[];
  /** Triangles to look at, and those that are far larger than wanted, which wait for the front to reach them. */
  private queue: number[] = [];
  private readonly waiting: number[] = [];

  constructor(
    private readonly mesh: Triangulation,
    private readonly sizeAt: SizeAt,
    private readonly shortest: number,
  ) {
    this.sizes = mesh.x.map(() => Infinity);
    for (const [edge, segment] of mesh.segments.entries()) {
      if (!segment || !mesh.isAlive(edge)) continue;
      const ends = [mesh.origins[edge], mesh.target(edge)];
      for (const end of ends)
        this.sizes[end] = Math.min(this.sizes[end], Math.sqrt(mesh.squaredLength(ends[0], ends[1])));
    }
  }

  run(): void {
    // Flips beside a curve may make triangles that no new vertex has, so all are looked at again.
    for (let count = 0; count < this.mesh.x.length; this.sweep()) count = this.mesh.x.length;
  }

  private sweep(): void {
    this.queue = [...this.mesh.labels.keys()];
    while (this.queue.length > 0 || this.waiting.length > 0) {
      const front = this.queue;
      this.queue = [];
      if (front.length === 0) this.improve(this.waiting.pop() as number, true);
      for (const triangle of front) this.improve(triangle, false);
      if (this.mesh.labels.length > MAX_TRIANGLES) throw tooManyTriangles();
    }
  }

  private sizeNear(vertex: number, x: number, y: number): number {
    const { mesh } = this;
    return this.sizes[vertex] + GRADATION * Math.sqrt((mesh.x[vertex] - x) ** 2 + (mesh.y[vertex] - y) ** 2);
  }

  private improve(triangle: number, isForced: boolean): void {
    const { mesh } = this;
    if (mesh.labels[triangle] === NONE) return;
    const squareOf = (edge: number): number => mesh.squaredLength(mesh.origins[edge], mesh.target(edge));
    const first = 3 * triangle;
    let edge = squareOf(first + 1) < squareOf(first) ? first + 1 : first;
    if (squareOf(first + 2) < squareOf(edge)) edge = first + 2;
    const [a, b, c] = [mesh.origins[edge], mesh.target(edge), mesh.apex(edge)];
    const length = Math.sqrt(squareOf(edge));
    const radius =
      (length * Math.sqrt(mesh.squaredLength(b, c) * mesh.squaredLength(c, a))) / (2 * mesh.orientation(a, b, c));

    /** The point at some height above the middle of the shortest edge. */
    const above = (height: number): Point => [
      (mesh.x[a] + mesh.x[b]) / 2 - ((mesh.y[b] - mesh.y[a]) * height) / length,
      (mesh.y[a] + mesh.y[b]) / 2 + ((mesh.x[b] - mesh.x[a]) * height) / length,
    ];
    const share = Math.min(length / radius, 1) / 3;
    const [middleX, middleY] = above(0);
    const [x, y] = [middleX + share * (mesh.x[c] - middleX), middleY + share * (mesh.y[c] - middleY)];
    const size = Math.min(this.sizeAt(x, y), this.sizeNear(a, x, y), this.sizeNear(b, x, y));
    const isLarge = radius > MAX_RADIUS * size;
    const isThin = length < 2 * radius * Math.sin(MIN_ANGLE);
    if (length < this.shortest || !(isLarge || isThin)) return;
    const isAtFront = length < 1.5 * size;
    if (!isAtFront && !isForced) {
      this.waiting.push(triangle);
      return;
    }

    const centreHeight = Math.sqrt(Math.max(radius ** 2 - length ** 2 / 4, 0));
    const wellShaped = (0.95 * length) / (2 * Math.tan(MIN_ANGLE / 2));
    const wellSized = Math.sqrt(Math.max(size ** 2, length ** 2 / 2) - length ** 2 / 4);
    const height = isAtFront ? Math.min(centreHeight, wellShaped, wellSized) : centreHeight;
    let point = above(height);
    let cavity = this.cavityOf(triangle, point);
    if (cavity.nearestSquare < 0.5 * (height ** 2 + length ** 2 / 4)) {
      point = above(centreHeight);
      cavity = this.cavityOf(triangle, point);
    }
    if (cavity.encroached.length > 0) {
      if (cavity.encroached.some((side) => this.split(side))) this.queue.push(triangle);
    } else if (cavity.container !== undefined) {
      const vertex = mesh.addVertex(point);
      insertVertex(mesh, vertex, cavity.container);
      this.added(vertex, Math.min(cavity.size, this.sizeAt(...point), 2 * Math.sqrt(cavity.nearestSquare)));
    }
  }

  /** Whether a segment is a leg of a thin isosceles triangle in a corner. Splitting it would only make another. */
  private isLegOfSharpCorner(edge: number): boolean {
    const { mesh } = this;
    const squareOf = (side: number): number => mesh.squaredLength(mesh.origins[side], mesh.target(side));
    const isTip = (leg: number, base: number): boolean =>
      Boolean(mesh.segments[leg]) &&
      Math.abs(squareOf(leg) / squareOf(edge) - 1) < 0.01 &&
      squareOf(base) < 4 * squareOf(edge) * Math.sin(MIN_ANGLE / 2) ** 2;
    return [edge, mesh.twins[edge]].some(
      (side) => side !== NONE && (isTip(next(side), previous(side)) || isTip(previous(side), next(side))),
    );
  }

  /** Looks at the triangles that a new vertex would replace. */
  private cavityOf(start: number, [x, y]: Point): Cavity {
    const { mesh } = this;
    const triangles = [start];
    const encroached: number[] = [];
    let container: number | undefined;
    let [nearestSquare, size] = [Infinity, Infinity];
    for (const triangle of triangles) {
      let holds = true;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const [a, b] = [mesh.origins[edge], mesh.origins[next(edge)]];
        const side = mesh.side(a, b, x, y);
        holds &&= side >= 0;
        nearestSquare = Math.min(nearestSquare, (mesh.x[a] - x) ** 2 + (mesh.y[a] - y) ** 2);
        size = Math.min(size, this.sizeNear(a, x, y));
        if (mesh.segments[edge]) {
          const isInCircle = (mesh.x[a] - x) * (mesh.x[b] - x) + (mesh.y[a] - y) * (mesh.y[b] - y) < 0;
          if (side <= 0 || isInCircle) encroached.push(edge);
          continue;
        }
        const neighbour = triangleOf(mesh.twins[edge]);
        if (!triangles.includes(neighbour) && isInCircumcircle(mesh, neighbour, x, y)) triangles.push(neighbour);
      }
      if (holds) container = triangle;
    }
    return { container, encroached, nearestSquare, size };
  }

  /** Next to a corner, a segment is cut at a power of two from it, so that those that meet there become equal. */
  private split(edge: number): boolean {
    const { mesh } = this;
    const { arc } = (mesh.segments[edge] as Segment).curve;
    const ends = [mesh.origins[edge], mesh.target(edge)];
    const length = Math.sqrt(mesh.squaredLength(ends[0], ends[1]));
    if (length < this.shortest || this.isLegOfSharpCorner(edge)) return false;
    const parameters = mesh.parametersOf(edge);
    // Near its ends a curve is near its chord, so there it stays inside a flat triangle.
    const fallbacks = [1 / 4, 3 / 4, 1 / 10, 9 / 10].map(
      (share) => parameters[0] + share * (parameters[1] - parameters[0]),
    );
    const pinned = ends.findIndex((end) => mesh.constraints[end] === null);
    if (pinned >= 0) {
      const shell = 2 ** Math.ceil(Math.log2(length / 3));
      for (let halving = 0; halving < 40; halving++) {
        const middle = (parameters[0] + parameters[1]) / 2;
        parameters[distanceBetween(arc.at(middle), mesh.point(ends[pinned])) < shell ? pinned : 1 - pinned] = middle;
      }
    }
    let changed = splitSegment(mesh, edge, (parameters[0] + parameters[1]) / 2);
    for (const parameter of fallbacks) changed ??= splitSegment(mesh, edge, parameter);
    if (!changed) return false;
    legalise(mesh, changed);
    const vertex = mesh.x.length - 1;
    this.added(vertex, Math.min(length, ...ends.map((end) => this.sizeNear(end, ...mesh.point(vertex)))));
    return true;
  }

  private added(vertex: number, size: number): void {
    this.sizes[vertex] = size;
    for (const edge of this.mesh.around(vertex)) this.queue.push(triangleOf(edge));
  }
}

/** Adds vertices until no triangle is too large or too thin. No edge below `shortest` is looked at. */
export function refineDelaunay(mesh: Triangulation, sizeAt: SizeAt, shortest: number): void {
  new Refiner(mesh, sizeAt, shortest).run();
}
