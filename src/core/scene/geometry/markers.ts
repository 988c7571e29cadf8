import { type Quantity, quantityAt } from "../../analysis/quantity.ts";
import { indices } from "../../base/arrays.ts";
import { addScaled, length, normalize, scale, type Vector, vectorOf } from "../../base/vector.ts";
import { tensorComponent } from "../../field/components.ts";
import { evaluateInCell, type LagrangeField } from "../../field/field.ts";
import { symmetricEigenpairs } from "../../linalg/dense.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import type { Coefficients, DrawableGeometry } from "../picture.ts";
import { GeometryBuffer, type LevelOfDetail } from "./buffer.ts";
import { normalisation, patchStride, plainCoefficients } from "./coefficients.ts";
import { planeAxes, type Seed } from "./seeds.ts";

/** Line segments that belong to no patch, each with the value of the quantity at its ends. */
export interface LineSegments {
  readonly geometry: DrawableGeometry;
  readonly paint: Coefficients;
  /** For each end of each segment, the point of the mesh that it stands for and moves with. */
  readonly anchors: readonly CellPoint[];
}

/** The displacements of the segments' ends. */
export function segmentWarp({ anchors }: LineSegments, { space, values }: Quantity): Coefficients {
  const field = { name: "", space, values };
  const moves = anchors.flatMap((anchor) => Array.from(evaluateInCell(field, anchor, [], 3), (part) => part || 0));
  const { scale: factor } = normalisation(moves, false);
  const stride = patchStride(2, 3);
  const stored = new Float32Array((stride * anchors.length) / 2);
  for (let at = 0; at < moves.length; at++) {
    const [segment, place] = [Math.floor(at / 6), at % 6];
    stored[stride * segment + place] = (moves[at] - (place < 3 ? 0 : moves[at - 3])) / factor;
  }
  return { degree: 1, channels: 3, reduce: "norm", values: stored, offset: 0, scale: factor };
}

export class SegmentCollector {
  private readonly buffer: GeometryBuffer;
  private readonly values: number[] = [];
  private readonly anchors: CellPoint[] = [];

  constructor(
    private readonly detail: LevelOfDetail,
    private readonly dimension: number,
  ) {
    this.buffer = new GeometryBuffer("edge", detail);
  }

  /** Of `values` and `anchors`, one serves both ends. */
  add(start: Vector, end: Vector, values: readonly number[], anchors: readonly CellPoint[] = []): void {
    this.buffer.addSegment(start, end, this.values.length / 2);
    this.values.push(values[0], values[values.length - 1]);
    if (anchors.length > 0) this.anchors.push(anchors[0], anchors[anchors.length - 1]);
  }

  /** Barbs behind a tip: two in the plane, four in space. */
  addHead(tip: Vector, direction: Vector, pixels: number, value: number, anchor: CellPoint): void {
    const size = pixels * this.detail.pixel;
    const unit = normalize(direction);
    const sideways: Vector[] = this.dimension === 2 ? [[-unit[1], unit[0], 0]] : planeAxes(unit);
    for (const side of sideways) {
      for (const sign of [-1, 1])
        this.add(addScaled(addScaled(tip, unit, -size), side, 0.42 * sign * size), tip, [value], [anchor]);
    }
  }

  finish(): LineSegments {
    return { geometry: this.buffer.finish(), paint: plainCoefficients(this.values, 2), anchors: this.anchors };
  }
}

const MIN_LENGTH_PIXELS = 1;
const MAX_HEAD_PIXELS = 7;

/** An arrow centred on each seed, `factor` times as long as the vector there. */
export function arrows(
  field: LagrangeField,
  quantity: Quantity,
  seeds: readonly Seed[],
  factor: number,
  detail: LevelOfDetail,
): LineSegments {
  const segments = new SegmentCollector(detail, field.space.mesh.dimension);
  for (const seed of seeds) {
    const arrow = scale(vectorOf(evaluateInCell(field, seed)), factor);
    const pixels = length(arrow) / detail.pixel;
    if (!(pixels >= MIN_LENGTH_PIXELS && pixels < Infinity)) continue;
    const value = quantityAt(quantity, seed);
    const tip = addScaled(seed.position, arrow, 0.5);
    segments.add(addScaled(seed.position, arrow, -0.5), tip, [value], [seed]);
    segments.addHead(tip, arrow, Math.min(0.45 * pixels, MAX_HEAD_PIXELS), value, seed);
  }
  return segments.finish();
}

/** At each seed, a bar along each principal axis of the tensor's symmetric part, `factor` times its value long. */
export function principalBars(
  field: LagrangeField,
  seeds: readonly Seed[],
  factor: number,
  detail: LevelOfDetail,
): { positive: LineSegments; negative: LineSegments } {
  const { space } = field;
  const axes = indices(space.mesh.dimension);
  const [positive, negative] = [0, 1].map(() => new SegmentCollector(detail, axes.length));
  for (const seed of seeds) {
    const stored = evaluateInCell(field, seed);
    if (!stored.every(Number.isFinite)) continue;
    const matrix = axes.map((i) =>
      axes.map((j) => (stored[tensorComponent(space, i, j)] + stored[tensorComponent(space, j, i)]) / 2),
    );
    for (const { value, vector } of symmetricEigenpairs(matrix)) {
      const half = scale(vectorOf(vector), (value * factor) / 2);
      if (2 * length(half) < MIN_LENGTH_PIXELS * detail.pixel) continue;
      (value > 0 ? positive : negative).add(
        addScaled(seed.position, half, -1),
        addScaled(seed.position, half, 1),
        [value],
        [seed],
      );
    }
  }
  return { positive: positive.finish(), negative: negative.finish() };
}
