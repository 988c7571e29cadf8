import { nodalValues, type Quantity, quantityAt } from "../../analysis/quantity.ts";
import { addScaled, dualBasis, length, scale as scaled, subtract, type Vector } from "../../base/vector.ts";
import { CELLS } from "../../element/cell.ts";
import { cellNodes } from "../../field/dofs.ts";
import { fractionOf, valueAtFraction } from "../../figure/axis-scale.ts";
import { CellMap } from "../../mesh/geometry.ts";
import { type ColourScale, levelFractions } from "../colour-scale.ts";
import type { Plane } from "../picture.ts";
import type { LevelOfDetail } from "./buffer.ts";
import { type LineSegments, SegmentCollector } from "./markers.ts";
import { type Patches, patchNodes } from "./patches.ts";
import { type Simplex, simplicesOf, zeroBetween } from "./simplices.ts";

/** A cell is thin below so many pixels, and steep if the field crosses more than this share of the scale in a pixel. */
const THIN_PIXELS = 2;
const STEEP = 0.03;
const MAX_PIECES = { surface: 8, solid: 3 };
const MAX_TRIANGLES = 200_000;

export interface SteepIsolines extends LineSegments {
  readonly isWhole: boolean;
}

/** The least distance between opposite sides of a cell, near enough. */
function thicknessOf(map: CellMap): number {
  return 1 / Math.max(...dualBasis(map.jacobian(CELLS[map.type].centre)).map(length));
}

/** The ends of the segment on which a linear function with these values at a triangle's corners is 0. */
function zeroSegment(triangle: Simplex, values: readonly number[]): Vector[] {
  return triangle.flatMap((corner, at) => {
    const next = (at + 1) % 3;
    const isCrossed = values[at] < 0 !== values[next] < 0;
    return isCrossed ? [zeroBetween(corner, triangle[next], values[at], values[next]).position] : [];
  });
}

/** Finds the isolines in patches, or in their cut, one patch after another. */
class IsolineTracer {
  readonly segments: SegmentCollector;
  triangleCount = 0;
  private readonly levels: number[];
  private readonly map: CellMap;

  constructor(
    private readonly quantity: Quantity,
    private readonly scale: ColourScale,
    private readonly detail: LevelOfDetail,
    private readonly plane: Plane | undefined,
  ) {
    this.levels = levelFractions(scale.levels).map((fraction) => valueAtFraction(scale, fraction));
    this.map = new CellMap(quantity.space.mesh);
    this.segments = new SegmentCollector(detail, quantity.space.mesh.dimension);
  }

  addAll(patches: Patches): void {
    const { quantity, scale, detail, map } = this;
    const values = nodalValues(quantity);
    const nodes = patchNodes(patches, cellNodes(quantity.space), quantity.space.degree);
    const size = nodes.length / patches.cells.length;
    for (let patch = 0; patch < patches.cells.length && this.triangleCount < MAX_TRIANGLES; patch++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = patch * size; at < (patch + 1) * size; at++) {
        low = Math.min(low, values[nodes[at]]);
        high = Math.max(high, values[nodes[at]]);
      }
      if (!this.levels.some((level) => low < level && level <= high)) continue;
      const pixels = thicknessOf(map.select(patches.cells[patch])) / detail.pixel;
      const mayBeSteep = fractionOf(scale, high) - fractionOf(scale, low) > STEEP * pixels;
      if (pixels < THIN_PIXELS && mayBeSteep && detail.isInView(map.node(0), 2 * map.extent()))
        this.add(patches, patch);
    }
  }

  /** Whether the field is steep along a thin triangle itself, and not only across it or along its cell. */
  private isSteep(triangle: Simplex, values: readonly number[]): boolean {
    const [first, second] = dualBasis([1, 2].map((at) => subtract(triangle[at].position, triangle[0].position)));
    const rises = [1, 2].map((at) => fractionOf(this.scale, values[at]) - fractionOf(this.scale, values[0]));
    const gradient = addScaled(scaled(first, rises[0]), second, rises[1]);
    const { pixel } = this.detail;
    return length(gradient) * pixel > STEEP && Math.max(length(first), length(second)) * THIN_PIXELS * pixel > 1;
  }

  private steepTriangles(patches: Patches, patch: number, pieces: number): { triangle: Simplex; values: number[] }[] {
    const { quantity, map, plane } = this;
    const cell = patches.cells[patch];
    const triangles = simplicesOf(
      map,
      patches,
      patch,
      Math.min(pieces, MAX_PIECES[plane ? "solid" : "surface"]),
      plane,
    );
    return triangles.flatMap((triangle) => {
      const values = triangle.map(({ reference }) => quantityAt(quantity, { cell, reference }));
      return this.isSteep(triangle, values) ? [{ triangle, values }] : [];
    });
  }

  private add(patches: Patches, patch: number): void {
    const { degree } = this.quantity.space;
    const forShape = Math.max(Math.ceil(Math.sqrt(this.map.distortion() / this.detail.tolerance)), 1);
    const coarse = this.steepTriangles(patches, patch, forShape);
    const fine = coarse.length > 0 && degree > forShape ? this.steepTriangles(patches, patch, degree) : coarse;
    this.triangleCount += fine.length;
    for (const { triangle, values } of fine) {
      for (const level of this.levels) {
        const misses = values.map((value) => value - level);
        const [start, end] = zeroSegment(triangle, misses);
        if (end) this.segments.add(start, end, [level]);
      }
    }
  }
}

/**
 * The isolines inside layers that are thinner than a pixel. A shader sees the field only at its samples, between
 * which such a layer can lie whole.
 */
export function steepIsolines(
  all: readonly Patches[],
  quantity: Quantity,
  scale: ColourScale,
  detail: LevelOfDetail,
  plane?: Plane,
): SteepIsolines | undefined {
  const tracer = new IsolineTracer(quantity, scale, detail, plane);
  for (const patches of all) tracer.addAll(patches);
  if (tracer.triangleCount === 0) return undefined;
  return { ...tracer.segments.finish(), isWhole: tracer.triangleCount < MAX_TRIANGLES };
}
