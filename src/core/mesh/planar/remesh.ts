import { BackgroundMetric } from "./background.ts";
import { type Metric, squaredLengthIn } from "./metric.ts";
import { pointBetween } from "./outline.ts";
import { MAX_TRIANGLES, tooManyTriangles } from "./refine.ts";
import { splitSegment } from "./segments.ts";
import { NONE, previous, type Segment, type Triangulation } from "./triangulation.ts";

const MAX_LENGTH = Math.SQRT2;
const MIN_LENGTH = Math.SQRT1_2;
const MAX_ROUNDS = 40;
/** Remeshing stops when a round changes fewer than this share of its triangles. */
const CONVERGED_SHARE = 0.003;

/** Splits, collapses, flips and smoothing towards edges of unit length in a metric (Frey and George). */
class Remesher {
  private readonly metrics: Metric[];
  /** For each vertex, the background's triangle that holds it. */
  private readonly backgroundTriangles: number[];

  constructor(
    private readonly mesh: Triangulation,
    private readonly background: BackgroundMetric,
  ) {
    this.metrics = [...background.metrics];
    this.backgroundTriangles = mesh.x.map((_, vertex) => background.triangleAt(vertex));
  }

  run(): void {
    const { mesh } = this;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const changes = this.edgesWhere(
        (length) => length > MAX_LENGTH,
        (edge) => this.split(edge),
      );
      if (mesh.labels.length > 2 * MAX_TRIANGLES) throw tooManyTriangles();
      this.flipAll();
      const collapses = this.edgesWhere(
        (length) => length < MIN_LENGTH,
        (edge) => this.collapse(edge),
      );
      this.flipAll();
      for (let vertex = 0; vertex < mesh.x.length; vertex++) this.smoothVertex(vertex);
      const alive = mesh.labels.reduce((count, label) => count + Number(label !== NONE), 0);
      if (changes + collapses <= CONVERGED_SHARE * alive) break;
    }
    this.flipAll();
  }

  private lengthAt(vertex: number, a: number, b: number): number {
    const { x, y } = this.mesh;
    return Math.sqrt(squaredLengthIn(this.metrics[vertex], x[b] - x[a], y[b] - y[a]));
  }

  /** For sizes that vary linearly along the edge. */
  private length(a: number, b: number): number {
    const [atA, atB] = [this.lengthAt(a, a, b), this.lengthAt(b, a, b)];
    return Math.abs(atA - atB) < 1e-3 * atA ? atA : (atA * atB * Math.log(atA / atB)) / (atA - atB);
  }

  /** 1 for a triangle that is equilateral in its mean metric, and negative for one that is upside down. */
  private quality(a: number, b: number, c: number): number {
    const { mesh, metrics } = this;
    const { x, y } = mesh;
    const [p, q, r] = [metrics[a], metrics[b], metrics[c]];
    const sum: Metric = [p[0] + q[0] + r[0], p[1] + q[1] + r[1], p[2] + q[2] + r[2]];
    const squares =
      squaredLengthIn(sum, x[b] - x[a], y[b] - y[a]) +
      squaredLengthIn(sum, x[c] - x[b], y[c] - y[b]) +
      squaredLengthIn(sum, x[a] - x[c], y[a] - y[c]);
    return (Math.sqrt(12 * (sum[0] * sum[2] - sum[1] ** 2)) * mesh.orientation(a, b, c)) / squares;
  }

  private worstAround(star: readonly number[], centre: number): number {
    const { mesh } = this;
    return star.reduce((worst, edge) => Math.min(worst, this.quality(centre, mesh.target(edge), mesh.apex(edge))), 1);
  }

  /** Visits the edges that are there now, the most extreme first, as long as they stay. Counts the changes. */
  private edgesWhere(isWrong: (length: number) => boolean, change: (edge: number) => boolean): number {
    const { mesh } = this;
    const wrong: { a: number; b: number; edge: number; excess: number }[] = [];
    for (const [edge, a] of mesh.origins.entries()) {
      if (edge < mesh.twins[edge] || !mesh.isAlive(edge)) continue;
      const length = this.length(a, mesh.target(edge));
      if (isWrong(length)) wrong.push({ a, b: mesh.target(edge), edge, excess: Math.abs(Math.log(length)) });
    }
    let changes = 0;
    for (const { a, b, edge: before } of wrong.sort((first, second) => second.excess - first.excess)) {
      if (mesh.leaving[a] === NONE || mesh.leaving[b] === NONE) continue;
      const isIt = (edge: number): boolean => mesh.isAlive(edge) && mesh.origins[edge] === a && mesh.target(edge) === b;
      const edge = isIt(before) ? before : mesh.around(a).find(isIt);
      if (edge !== undefined && change(edge)) changes++;
    }
    return changes;
  }

  private updateMetric(vertex: number, near: number): void {
    const { metric, container } = this.background.at(
      this.mesh.x[vertex],
      this.mesh.y[vertex],
      this.backgroundTriangles[near],
    );
    this.metrics[vertex] = metric;
    this.backgroundTriangles[vertex] = container;
  }

  private split(edge: number): boolean {
    const { mesh } = this;
    const [a, b] = [mesh.origins[edge], mesh.target(edge)];
    const share = Math.min(Math.max(1 / (1 + Math.sqrt(this.lengthAt(a, a, b) / this.lengthAt(b, a, b))), 0.25), 0.75);
    if (mesh.segments[edge]) {
      const [start, end] = mesh.parametersOf(edge);
      if (!splitSegment(mesh, edge, start + share * (end - start))) return false;
    } else {
      const point = pointBetween(mesh.point(a), mesh.point(b), share);
      const [c, d] = [mesh.apex(edge), mesh.apex(mesh.twins[edge])];
      const isInside = [
        [b, c],
        [c, a],
        [a, d],
        [d, b],
      ].every(([from, to]) => mesh.side(from, to, ...point) > 0);
      if (!isInside) return false;
      mesh.splitEdge(edge, mesh.addVertex(point));
    }
    this.updateMetric(mesh.x.length - 1, a);
    return true;
  }

  /** Removes whichever end leaves the better triangles. */
  private collapse(edge: number): boolean {
    const { mesh } = this;
    const [a, b] = [mesh.origins[edge], mesh.target(edge)];
    const [withoutA, withoutB] = [this.qualityWithout(a, b, edge), this.qualityWithout(b, a, edge)];
    if (Math.max(withoutA, withoutB) <= 0) return false;
    const [vertex, onto] = withoutA > withoutB ? [a, b] : [b, a];
    if (mesh.constraints[vertex]) this.mergeSegments(vertex, onto);
    mesh.collapse(vertex, onto);
    return true;
  }

  /** Of the worst triangle after a vertex has moved along an edge onto its other end; 0 if it must not. */
  private qualityWithout(vertex: number, onto: number, along: number): number {
    const { mesh } = this;
    const constraint = mesh.constraints[vertex];
    if (constraint === null || constraint !== mesh.segments[along]?.curve) return 0;
    const star = mesh.around(vertex);
    const hasOnto = (edge: number): boolean => mesh.target(edge) === onto || mesh.apex(edge) === onto;
    const wouldDoubleSegment = (edge: number): boolean =>
      Boolean(hasOnto(edge) && mesh.segments[edge] && mesh.segments[previous(edge)]);
    const isTooLong = (edge: number): boolean =>
      [mesh.target(edge), mesh.apex(edge)].some((other) => this.length(onto, other) > 1.1 * MAX_LENGTH);
    const kept = star.filter((edge) => !hasOnto(edge));
    if (star.some(wouldDoubleSegment) || kept.some(isTooLong)) return 0;
    const worst = this.worstAround(kept, onto);
    return worst > Math.min(0.3, 0.8 * this.worstAround(star, vertex)) ? worst : 0;
  }

  /** Stretches the segment on the far side of a vertex over the one that is about to collapse. */
  private mergeSegments(vertex: number, onto: number): void {
    const { mesh } = this;
    const spokes = mesh
      .around(vertex)
      .flatMap((edge) => [edge, previous(edge)])
      .filter((edge) => mesh.segments[edge]);
    const touches = (edge: number): boolean => mesh.origins[edge] === onto || mesh.target(edge) === onto;
    const far = spokes.find((edge) => !touches(edge)) as number;
    const [short, long] = [spokes.find(touches) as number, far].map((edge) => mesh.segments[edge] as Segment);
    const merged = long.first === vertex ? { ...long, first: onto, start: short.start } : { ...long, end: short.end };
    mesh.join(far, mesh.twins[far], merged);
  }

  private flipAll(): void {
    const { mesh } = this;
    for (let sweep = 0, flips = 1; flips > 0 && sweep < 8; sweep++) {
      flips = 0;
      for (let edge = 0; edge < mesh.twins.length; edge++) {
        const twin = mesh.twins[edge];
        if (twin < edge || mesh.segments[edge] || !mesh.isAlive(edge)) continue;
        const [a, b, c, d] = [mesh.origins[edge], mesh.origins[twin], mesh.apex(edge), mesh.apex(twin)];
        const before = Math.min(this.quality(a, b, c), this.quality(b, a, d));
        if (before > 0.87 || Math.min(this.quality(a, d, c), this.quality(d, b, c)) <= 1.01 * before) continue;
        mesh.flip(edge);
        flips++;
      }
    }
  }

  /** Moves a free vertex towards its neighbours, pulled harder by long edges, if its worst triangle gains. */
  private smoothVertex(vertex: number): void {
    const { mesh } = this;
    if (mesh.constraints[vertex] !== undefined || mesh.leaving[vertex] === NONE) return;
    const star = mesh.around(vertex);
    const [before, old] = [this.worstAround(star, vertex), mesh.point(vertex)];
    let [x, y, total] = [0, 0, 0];
    for (const other of star.map((edge) => mesh.target(edge))) {
      const pull = this.length(vertex, other);
      x += pull * mesh.x[other];
      y += pull * mesh.y[other];
      total += pull;
    }
    for (const share of [0.7, 0.25]) {
      [mesh.x[vertex], mesh.y[vertex]] = pointBetween(old, [x / total, y / total], share);
      if (this.worstAround(star, vertex) <= before) continue;
      this.updateMetric(vertex, vertex);
      return;
    }
    [mesh.x[vertex], mesh.y[vertex]] = old;
  }
}

/** A triangulation of the same curves and regions whose edges have about unit length in the metric at its vertices. */
export function remesh(old: Triangulation, metrics: readonly Metric[]): Triangulation {
  const background = new BackgroundMetric(old, metrics);
  let expected = 0;
  for (let edge = 0; edge < old.origins.length; edge += 3) {
    if (!old.isAlive(edge)) continue;
    const [a, b, c] = old.origins.slice(edge, edge + 3);
    const [xx, xy, yy] = background.at(
      (old.x[a] + old.x[b] + old.x[c]) / 3,
      (old.y[a] + old.y[b] + old.y[c]) / 3,
      edge / 3,
    ).metric;
    expected += (Math.sqrt(xx * yy - xy * xy) * old.orientation(a, b, c)) / (2 * 0.433);
  }
  if (expected > MAX_TRIANGLES) throw tooManyTriangles();
  const mesh = old.clone();
  new Remesher(mesh, background).run();
  return mesh;
}
