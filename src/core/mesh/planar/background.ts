import { walkTo } from "./delaunay.ts";
import { MAX_TURN, sagOf } from "./discretise.ts";
import { intersect, type Metric, mapEigenvalues, squaredLengthIn } from "./metric.ts";
import { NONE, type Triangulation, triangleOf } from "./triangulation.ts";

/** The ratio by which sizes may grow over one wanted edge. */
const GROWTH = 1.6;
const MAX_SWEEPS = 30;

/** Along a curve, edges must be short enough to follow it, and not to bulge through a thin cell. */
function limitByCurvature(mesh: Triangulation, metrics: Metric[]): void {
  for (const [edge, segment] of mesh.segments.entries()) {
    if (!segment || segment.curve.arc.isStraight || !mesh.isAlive(edge)) continue;
    const ends = [mesh.origins[edge], mesh.target(edge)];
    const length = Math.sqrt(mesh.squaredLength(ends[0], ends[1]));
    const [tx, ty] = [(mesh.x[ends[1]] - mesh.x[ends[0]]) / length, (mesh.y[ends[1]] - mesh.y[ends[0]]) / length];
    const radius = length ** 2 / (8 * sagOf(segment.curve.arc, segment.start, segment.end));
    for (const end of ends) {
      const thickness = 1 / Math.sqrt(squaredLengthIn(metrics[end], -ty, tx));
      const weight = 1 / Math.min((0.7 * MAX_TURN * radius) ** 2, 0.3 * radius * thickness);
      metrics[end] = intersect(metrics[end], [weight * tx * tx, weight * tx * ty, weight * ty * ty]);
    }
  }
}

/** Gradation [Alauzet2010]: each metric is intersected with those of its neighbours, grown with the distance. */
function grade(mesh: Triangulation, metrics: Metric[]): void {
  let changed = mesh.leaving.flatMap((edge, vertex) => (edge === NONE ? [] : [vertex]));
  for (let sweep = 0; sweep < MAX_SWEEPS && changed.length > 0; sweep++) {
    const touched = new Set<number>();
    for (const vertex of changed) {
      for (const other of new Set(mesh.around(vertex).flatMap((edge) => [mesh.target(edge), mesh.apex(edge)]))) {
        const [dx, dy] = [mesh.x[other] - mesh.x[vertex], mesh.y[other] - mesh.y[vertex]];
        const shrink = (1 + Math.sqrt(squaredLengthIn(metrics[vertex], dx, dy)) * Math.log(GROWTH)) ** -2;
        const [xx, xy, yy] = metrics[vertex];
        const graded = intersect(metrics[other], [shrink * xx, shrink * xy, shrink * yy]);
        if (graded !== metrics[other]) touched.add(other);
        metrics[other] = graded;
      }
    }
    changed = [...touched];
  }
}

/** A metric that is given at the vertices of a triangulation. */
export class BackgroundMetric {
  readonly metrics: Metric[];
  /** Matrices of lengths. Interpolating these keeps one small size from spreading over a large triangle. */
  private readonly sizes: Metric[];

  constructor(
    private readonly mesh: Triangulation,
    wanted: readonly Metric[],
  ) {
    this.metrics = [...wanted];
    limitByCurvature(mesh, this.metrics);
    grade(mesh, this.metrics);
    this.sizes = this.metrics.map((metric) => mapEigenvalues(metric, (value) => 1 / Math.sqrt(value)));
  }

  triangleAt(vertex: number): number {
    return triangleOf(this.mesh.leaving[vertex]);
  }

  /** The metric at a point, and the triangle that holds it. The search starts from one `near` it. */
  at(x: number, y: number, near: number): { metric: Metric; container: number } {
    const { mesh } = this;
    const container = walkTo(mesh, near, x, y);
    let [xx, xy, yy, total] = [0, 0, 0, 0];
    for (let edge = 3 * container; edge < 3 * container + 3; edge++) {
      const weight = Math.max(mesh.side(mesh.origins[edge], mesh.target(edge), x, y), 0);
      const size = this.sizes[mesh.apex(edge)];
      xx += weight * size[0];
      xy += weight * size[1];
      yy += weight * size[2];
      total += weight;
    }
    return { container, metric: mapEigenvalues([xx / total, xy / total, yy / total], (size) => 1 / size ** 2) };
  }
}
