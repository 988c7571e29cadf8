import { GrowingArray } from "../../base/arrays.ts";
import { memoPerObject } from "../../base/memo.ts";
import { boxDiagonal, dot } from "../../base/vector.ts";
import { meshBounds } from "../../mesh/geometry.ts";
import { type Mesh, nodeCount } from "../../mesh/mesh.ts";
import type { Plane } from "../picture.ts";
import type { CellRuns } from "./cell-runs.ts";

/** A function on nodes whose contour is where it changes sign. 0 and NaN count as positive. */
export interface LevelFunction {
  readonly nodeCount: number;
  /** Writes its values at the nodes of a run to `levels`, from the place `to` on. */
  evaluate(runs: CellRuns, run: number, levels: Float64Array, to: number): void;
  /** 1 for each node where it is negative. */
  negativeNodes(): Uint8Array;
  /** At least the runs on which it has both signs. */
  candidateRuns(runs: CellRuns): Int32Array;
}

/** The least and the greatest value on each run. NaN counts as above all. */
function runRanges({ nodes, starts }: CellRuns, values: Float64Array): Float64Array {
  const ranges = new Float64Array(2 * (starts.length - 1));
  for (let run = 0; run + 1 < starts.length; run++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = starts[run], end = starts[run + 1]; at < end; at++) {
      const value = values[nodes[at]];
      if (value < low) low = value;
      if (!(value <= high)) high = Number.isNaN(value) ? Infinity : value;
    }
    ranges[2 * run] = low;
    ranges[2 * run + 1] = high;
  }
  return ranges;
}

interface Searches {
  readonly values: WeakRef<Float64Array>;
  count: number;
  ranges?: Float64Array;
}

/** Only the latest values' ranges are kept: a recording holds its frames, which must not each hold ranges too. */
const latestSearches = new WeakMap<CellRuns, Searches[]>();
const MAX_KEPT_RANGES = 4;
/** Ranges cost about so many searches by sign, so they pay in a drag but not for a frame that is shown once. */
const SEARCHES_BEFORE_RANGES = 4;

function rangesIfSearchedOften(runs: CellRuns, values: Float64Array): Float64Array | undefined {
  const kept = latestSearches.get(runs) ?? [];
  const known = kept.find((each) => each.values.deref() === values);
  if (!known) latestSearches.set(runs, [{ values: new WeakRef(values), count: 1 }, ...kept].slice(0, MAX_KEPT_RANGES));
  else if (++known.count > SEARCHES_BEFORE_RANGES) known.ranges ??= runRanges(runs, values);
  return known?.ranges;
}

function runsWithBothSigns({ nodes, starts }: CellRuns, isNegative: Uint8Array): Int32Array {
  const found = new GrowingArray<Int32Array>(Int32Array, 1024);
  for (let run = 0; run + 1 < starts.length; run++) {
    const start = starts[run];
    const end = starts[run + 1];
    let negatives = 0;
    for (let at = start; at < end; at++) negatives += isNegative[nodes[at]];
    if (negatives > 0 && negatives < end - start) found.push(run);
  }
  return found.finish();
}

/** Values at nodes, less a level. */
export class ValuesAboveLevel implements LevelFunction {
  readonly nodeCount: number;

  constructor(
    private readonly values: Float64Array,
    private readonly level: number,
  ) {
    this.nodeCount = values.length;
  }

  evaluate({ nodes, starts }: CellRuns, run: number, levels: Float64Array, to: number): void {
    const { values, level } = this;
    for (let at = starts[run], end = starts[run + 1], place = to; at < end; at++)
      levels[place++] = values[nodes[at]] - level;
  }

  negativeNodes(): Uint8Array {
    const { values, level } = this;
    const flags = new Uint8Array(values.length);
    for (let node = 0; node < flags.length; node++) flags[node] = +(values[node] < level);
    return flags;
  }

  candidateRuns(runs: CellRuns): Int32Array {
    const { level } = this;
    const ranges = rangesIfSearchedOften(runs, this.values);
    if (!ranges) return runsWithBothSigns(runs, this.negativeNodes());
    const candidates = new GrowingArray<Int32Array>(Int32Array, 1024);
    for (let run = 0; 2 * run < ranges.length; run++) {
      if (ranges[2 * run] < level && level <= ranges[2 * run + 1]) candidates.push(run);
    }
    return candidates.finish();
  }
}

/** The least and the greatest coordinate of each run along an axis. */
const runExtents = memoPerObject(({ points, starts }: CellRuns, axis: number): Float64Array => {
  const extents = new Float64Array(2 * (starts.length - 1));
  for (let run = 0; run + 1 < starts.length; run++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = 3 * starts[run] + axis, end = 3 * starts[run + 1]; at < end; at += 3) {
      if (points[at] < low) low = points[at];
      if (points[at] > high) high = points[at];
    }
    extents[2 * run] = low;
    extents[2 * run + 1] = high;
  }
  return extents;
});

/** The signed distance of a solid's nodes from a plane. Those that lie on it but for rounding count as on it. */
export class PlaneDistance implements LevelFunction {
  readonly nodeCount: number;
  private readonly noise: number;

  constructor(
    private readonly mesh: Mesh,
    private readonly plane: Plane,
  ) {
    this.nodeCount = nodeCount(mesh);
    this.noise = 1e-9 * boxDiagonal(meshBounds(mesh)) + 1e-15 * Math.abs(dot(plane.origin, plane.normal));
  }

  evaluate({ points, starts }: CellRuns, run: number, levels: Float64Array, to: number): void {
    this.measure(points, starts[run], starts[run + 1], levels, to);
  }

  private measure(points: Float64Array, from: number, end: number, distances: Float64Array, to: number): void {
    const { noise } = this;
    const { origin, normal } = this.plane;
    const x = origin[0];
    const y = origin[1];
    const z = origin[2];
    const alongX = normal[0];
    const alongY = normal[1];
    const alongZ = normal[2];
    for (let at = 3 * from, place = to; at < 3 * end; at += 3) {
      const distance = (points[at] - x) * alongX + (points[at + 1] - y) * alongY + (points[at + 2] - z) * alongZ;
      distances[place++] = Math.abs(distance) < noise ? 0 : distance;
    }
  }

  atAllNodes(): Float64Array {
    const distances = new Float64Array(this.nodeCount);
    this.measure(this.mesh.nodes, 0, this.nodeCount, distances, 0);
    return distances;
  }

  negativeNodes(): Uint8Array {
    return new ValuesAboveLevel(this.atAllNodes(), 0).negativeNodes();
  }

  candidateRuns(runs: CellRuns): Int32Array {
    const { noise } = this;
    const { origin, normal } = this.plane;
    const [xs, ys, zs] = [0, 1, 2].map((axis) => runExtents(runs, axis));
    const [x, y, z] = origin;
    const [alongX, alongY, alongZ] = normal;
    // Along each axis, the end of a range that is lower with respect to the plane.
    const [lowX, lowY, lowZ] = normal.map((part) => (part < 0 ? 1 : 0));
    const candidates = new GrowingArray<Int32Array>(Int32Array, 1024);
    for (let at = 0; at < xs.length; at += 2) {
      // The same sum as for a node, at two opposite corners of the run's box, so that rounding keeps their order.
      const low = (xs[at + lowX] - x) * alongX + (ys[at + lowY] - y) * alongY + (zs[at + lowZ] - z) * alongZ;
      if (low >= 0) continue;
      const high =
        (xs[at + 1 - lowX] - x) * alongX + (ys[at + 1 - lowY] - y) * alongY + (zs[at + 1 - lowZ] - z) * alongZ;
      if (high >= -noise) candidates.push(at >> 1);
    }
    return candidates.finish();
  }
}
