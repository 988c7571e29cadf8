import { orient2d } from "robust-predicates";
import type { Arc, Point } from "./outline.ts";

export const NONE = -1;

/** An arc that edges must follow, and whose ends are pinned. */
export interface ConstrainedArc {
  readonly arc: Arc;
  /** The domains that it is in, each with whether it runs against the arc. */
  readonly domains: readonly { readonly name: string; readonly isReversed: boolean }[];
  readonly ends: readonly [Point, Point];
}

/** An edge that follows a curve from parameter `start`, which is at the vertex `first`, to `end`. */
export interface Segment {
  readonly curve: ConstrainedArc;
  readonly first: number;
  readonly start: number;
  readonly end: number;
}

/** What lies beyond a half-edge. */
type Beyond = readonly [twin: number, segment: Segment | undefined];

export function next(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

export function previous(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

export function triangleOf(edge: number): number {
  return (edge / 3) | 0;
}

/** Anticlockwise triangles in the plane. Triangle t has the half-edges 3t, 3t + 1 and 3t + 2. */
export class Triangulation {
  x: number[] = [];
  y: number[] = [];
  /** For each vertex, a half-edge that leaves it; `NONE` once it has been removed. */
  leaving: number[] = [];
  /** The curve that a vertex may slide on. It is `null` for a vertex that must stay, and absent for a free one. */
  constraints: (ConstrainedArc | null | undefined)[] = [];
  origins: number[] = [];
  twins: number[] = [];
  segments: (Segment | undefined)[] = [];
  /** For each triangle, its region; `NONE` once it has been removed. */
  labels: number[] = [];

  clone(): Triangulation {
    const copies = Object.entries(this).map(([name, list]) => [name, list.slice()]);
    return Object.assign(new Triangulation(), Object.fromEntries(copies));
  }

  point(vertex: number): Point {
    return [this.x[vertex], this.y[vertex]];
  }

  target(edge: number): number {
    return this.origins[next(edge)];
  }

  apex(edge: number): number {
    return this.origins[previous(edge)];
  }

  isAlive(edge: number): boolean {
    return this.labels[triangleOf(edge)] !== NONE;
  }

  /** Positive if a point is to the left of the line from a to b. Its sign is exact [Shewchuk1997]. */
  side(a: number, b: number, x: number, y: number): number {
    return -orient2d(this.x[a], this.y[a], this.x[b], this.y[b], x, y);
  }

  orientation(a: number, b: number, c: number): number {
    return this.side(a, b, this.x[c], this.y[c]);
  }

  squaredLength(a: number, b: number): number {
    return (this.x[b] - this.x[a]) ** 2 + (this.y[b] - this.y[a]) ** 2;
  }

  /** The half-edges that leave a vertex. */
  around(vertex: number): number[] {
    const start = this.leaving[vertex];
    const edges = [start];
    let edge = this.twins[previous(start)];
    for (; edge !== start && edge !== NONE; edge = this.twins[previous(edge)]) edges.push(edge);
    if (edge === start) return edges;
    for (edge = this.twins[start]; edge !== NONE; edge = this.twins[next(edge)]) edges.push(next(edge));
    return edges;
  }

  /** The parameters of a segment's curve at the origin and at the target of a half-edge. */
  parametersOf(edge: number): [number, number] {
    const { first, start, end } = this.segments[edge] as Segment;
    return this.origins[edge] === first ? [start, end] : [end, start];
  }

  addVertex([x, y]: Point, constraint?: ConstrainedArc | null): number {
    this.y.push(y);
    this.leaving.push(NONE);
    this.constraints.push(constraint);
    return this.x.push(x) - 1;
  }

  /** It has no neighbours yet. */
  addTriangle(a: number, b: number, c: number, label: number): number {
    const triangle = this.labels.push(label) - 1;
    this.origins.push(a, b, c);
    this.twins.push(NONE, NONE, NONE);
    this.segments.push(undefined, undefined, undefined);
    this.setCorners(triangle, a, b, c);
    return triangle;
  }

  join(edge: number, twin: number, segment?: Segment): void {
    this.twins[edge] = twin;
    this.segments[edge] = segment;
    if (twin === NONE) return;
    this.twins[twin] = edge;
    this.segments[twin] = segment;
  }

  /** Swaps the diagonal of two triangles. Afterwards the first half-edge of each faces the old apex of `edge`. */
  flip(edge: number): void {
    const twin = this.twins[edge];
    const [a, b, c, d] = [this.origins[edge], this.origins[twin], this.apex(edge), this.apex(twin)];
    const [bc, ca] = [this.beyond(next(edge)), this.beyond(previous(edge))];
    const [ad, db] = [this.beyond(next(twin)), this.beyond(previous(twin))];
    const first = this.setCorners(triangleOf(edge), a, d, c);
    const second = this.setCorners(triangleOf(twin), d, b, c);
    this.join(first, ...ad);
    this.join(first + 2, ...ca);
    this.join(second, ...db);
    this.join(second + 1, ...bc);
    this.join(first + 1, second + 2);
  }

  /** Gives the half-edges that face the vertex. */
  splitTriangle(triangle: number, vertex: number): number[] {
    const edges = this.fan([3 * triangle, 3 * triangle + 1, 3 * triangle + 2], vertex);
    this.join(edges[2] + 1, edges[0] + 2);
    return edges;
  }

  /** Gives the half-edges that face the vertex. On a segment, the vertex is at a `parameter` of its curve. */
  splitEdge(edge: number, vertex: number, parameter: number = 0): number[] {
    const [twin, segment] = this.beyond(edge);
    const early = segment && { ...segment, end: parameter };
    const late = segment && { ...segment, first: vertex, start: parameter };
    const [nearOrigin, nearTarget] = segment?.first === this.origins[edge] ? [early, late] : [late, early];
    const own = this.fan([next(edge), previous(edge)], vertex);
    const other = twin === NONE ? [] : this.fan([next(twin), previous(twin)], vertex);
    this.join(own[0] + 2, twin === NONE ? NONE : other[1] + 1, nearTarget);
    this.join(own[1] + 1, twin === NONE ? NONE : other[0] + 2, nearOrigin);
    return [...own, ...other];
  }

  /** Moves a vertex onto a neighbour, which removes it and the triangles that have both. */
  collapse(vertex: number, onto: number): void {
    const star = this.around(vertex);
    for (const edge of star) this.origins[edge] = onto;
    const isFlat = (edge: number): boolean => this.target(edge) === onto || this.apex(edge) === onto;
    for (const edge of star.filter(isFlat)) {
      const spoke = this.target(edge) === onto ? previous(edge) : edge;
      const [inner, outer] = [this.beyond(spoke), this.beyond(next(edge))];
      this.join(inner[0], outer[0], outer[1] ?? inner[1]);
      this.labels[triangleOf(edge)] = NONE;
    }
    for (const edge of star.filter((each) => this.isAlive(each))) {
      for (const each of [edge, next(edge), previous(edge)]) this.leaving[this.origins[each]] = each;
    }
    this.leaving[vertex] = NONE;
  }

  private beyond(edge: number): Beyond {
    return [this.twins[edge], this.segments[edge]];
  }

  /** Gives the triangle's first half-edge. */
  private setCorners(triangle: number, a: number, b: number, c: number): number {
    const edge = 3 * triangle;
    this.origins[edge] = a;
    this.origins[edge + 1] = b;
    this.origins[edge + 2] = c;
    this.leaving[a] = edge;
    this.leaving[b] = edge + 1;
    this.leaving[c] = edge + 2;
    return edge;
  }

  /** Replaces a triangle by those from some of its consecutive half-edges to a vertex. */
  private fan(rim: readonly number[], vertex: number): number[] {
    const old = triangleOf(rim[0]);
    const sides = rim.map((edge) => ({ a: this.origins[edge], b: this.target(edge), beyond: this.beyond(edge) }));
    return sides.map(({ a, b, beyond }, index) => {
      const edge =
        index === 0 ? this.setCorners(old, a, b, vertex) : 3 * this.addTriangle(a, b, vertex, this.labels[old]);
      this.join(edge, ...beyond);
      if (index > 0) this.join(edge + 2, index === 1 ? 3 * old + 1 : edge - 2);
      return edge;
    });
  }
}
