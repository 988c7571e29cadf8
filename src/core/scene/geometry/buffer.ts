import { GrowingArray } from "../../base/arrays.ts";
import {
  addScaled,
  cross,
  length,
  normalize,
  ORIGIN,
  scale,
  subtract,
  type Vector,
  vectorOf,
} from "../../base/vector.ts";
import type { CellType } from "../../element/cell.ts";
import { type DrawableGeometry, fromScene, type ScenePlacement, toScene, type ViewRegion } from "../picture.ts";

/** The corners of the two triangles of a unit square. */
export const SQUARE_TRIANGLES = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 0],
  [1, 1],
  [0, 1],
];

/** Beyond this zoom, positions are stored from the middle of the view instead of the middle of the mesh. */
const DEEP_ZOOM = 256;
const TOLERANCE_PIXELS = 0.2;

/** The scene's placement and the region in view, in the mesh's own coordinates. They decide how fine triangles are. */
export class LevelOfDetail {
  /** The point from which float32 positions are measured. */
  readonly anchor: Vector;
  readonly size: number;
  readonly pixel: number;
  readonly coarsePixel: number;
  readonly window: ViewRegion["window"];
  readonly sharpness: number;

  constructor(
    readonly placement: Pick<ScenePlacement, "centre" | "size" | "mirrorAxis">,
    private readonly region: ViewRegion,
  ) {
    const { pixel, coarsePixel, window, sharpness = 1 } = region;
    this.size = placement.size;
    this.sharpness = sharpness;
    this.coarsePixel = coarsePixel * placement.size;
    this.pixel = pixel * placement.size;
    if (window) {
      // What is in view of a mirror image is the same part of the mesh itself.
      const centre = fromScene(
        placement,
        vectorOf(window.centre.map((part, axis) => (axis === placement.mirrorAxis ? Math.abs(part) : part))),
      );
      this.window = { centre, direction: normalize(window.direction), radius: window.radius * placement.size };
    }
    this.anchor = this.window && coarsePixel > DEEP_ZOOM * pixel ? this.window.centre : placement.centre;
  }

  /** The same with a tolerance that is so many times larger. */
  coarser(factor: number): LevelOfDetail {
    return new LevelOfDetail(this.placement, { ...this.region, sharpness: this.sharpness / factor });
  }

  /** For geometry that is the same at every zoom. */
  get originKey(): string {
    return `${this.anchor} ${this.placement.centre} ${this.size}`;
  }

  get key(): string {
    return `${this.originKey} ${this.pixel} ${this.coarsePixel} ${JSON.stringify(this.window)}`;
  }

  /** Whether any of a ball may be in view. */
  isInView(centre: Vector, radius: number): boolean {
    const { window } = this;
    return !window || length(cross(subtract(centre, window.centre), window.direction)) <= window.radius + radius;
  }

  pixelNear(centre: Vector, radius: number): number {
    return this.isInView(centre, radius) ? this.pixel : this.coarsePixel;
  }

  /** How far a drawn shape may be from the true one. */
  toleranceNear(centre: Vector, radius: number): number {
    return (TOLERANCE_PIXELS * this.pixelNear(centre, radius)) / this.sharpness;
  }

  get tolerance(): number {
    return (TOLERANCE_PIXELS * this.pixel) / this.sharpness;
  }
}

/** The point of the scene from which a geometry's positions are measured. */
export function originOf({ anchor, placement }: Pick<LevelOfDetail, "anchor" | "placement">): Vector {
  return anchor === placement.centre ? ORIGIN : toScene(placement, anchor);
}

function filledFrom<Numbers extends Float32Array | Uint32Array>(source: Numbers, target: Numbers): Numbers {
  target.set(source.subarray(0, target.length));
  return target;
}

/** Collects the triangles of a geometry. */
export class GeometryBuffer {
  vertexCount = 0;
  private positions: Float32Array;
  private references: Float32Array;
  private patches: Uint32Array;
  private readonly others = new GrowingArray<Float32Array>(Float32Array);
  private readonly normals = new GrowingArray<Float32Array>(Float32Array);

  constructor(
    private readonly type: CellType,
    private readonly detail: Pick<LevelOfDetail, "anchor" | "size" | "placement">,
    expectedVertices: number = 64,
  ) {
    this.positions = new Float32Array(3 * expectedVertices);
    this.references = new Float32Array(3 * expectedVertices);
    this.patches = new Uint32Array(expectedVertices);
  }

  /** A vertex from bare numbers, for the loops that run over a million cells. */
  addNumbers(x: number, y: number, z: number, r: number, s: number, t: number, patch: number): void {
    if (this.vertexCount === this.patches.length) this.resize(2 * this.vertexCount + 1);
    const { anchor, size } = this.detail;
    const { positions, references } = this;
    const at = 3 * this.vertexCount;
    positions[at] = (x - anchor[0]) / size;
    positions[at + 1] = (y - anchor[1]) / size;
    positions[at + 2] = (z - anchor[2]) / size;
    references[at] = r;
    references[at + 1] = s;
    references[at + 2] = t;
    this.patches[this.vertexCount++] = patch;
  }

  addVertex(position: Vector, reference: Vector, patch: number, normal?: Vector): void {
    this.addNumbers(position[0], position[1], position[2], reference[0], reference[1], reference[2], patch);
    if (normal) this.normals.pushThree(...normal);
  }

  /** Two triangles, which the vertex shader spreads to a constant width. A segment of no length is a dot. */
  addSegment(start: Vector, end: Vector, patch: number, from: number = 0, to: number = 1): void {
    const { anchor, size } = this.detail;
    for (const [atEnd, side] of [
      [0, -1],
      [1, -1],
      [1, 1],
      [0, -1],
      [1, 1],
      [0, 1],
    ]) {
      this.addVertex(atEnd ? end : start, atEnd ? [to, from, side] : [from, to, side], patch);
      this.others.pushThree(...scale(addScaled(atEnd ? start : end, anchor, -1), 1 / size));
    }
  }

  private resize(capacity: number): void {
    if (capacity === this.patches.length) return;
    this.positions = filledFrom(this.positions, new Float32Array(3 * capacity));
    this.references = filledFrom(this.references, new Float32Array(3 * capacity));
    this.patches = filledFrom(this.patches, new Uint32Array(capacity));
  }

  finish(): DrawableGeometry {
    this.resize(this.vertexCount);
    const isRibbon = this.type === "edge" || this.type === "point";
    return {
      type: this.type,
      origin: originOf(this.detail),
      positions: this.positions,
      references: this.references,
      patches: this.patches,
      normals: this.normals.length > 0 ? this.normals.finish() : undefined,
      others: isRibbon ? this.others.finish() : undefined,
    };
  }
}
