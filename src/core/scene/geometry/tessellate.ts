import { indices } from "../../base/arrays.ts";
import {
  between,
  centroid,
  cross,
  distance,
  length,
  normalize,
  ORIGIN,
  subtract,
  type Vector,
} from "../../base/vector.ts";
import { CELLS, type CellType, type Embedding, embed, partEmbedding } from "../../element/cell.ts";
import { subdivision } from "../../element/subdivision.ts";
import { CellMap, isAffine } from "../../mesh/geometry.ts";
import { continuousNodes } from "../../mesh/numbering.ts";
import type { DrawableGeometry } from "../picture.ts";
import { GeometryBuffer, type LevelOfDetail } from "./buffer.ts";
import { type Patches, patchNodes } from "./patches.ts";

export interface Refinement {
  /** The longest edge in pixels, where the vertex shader will bend the patches. */
  readonly longestEdge?: number;
  /** A fixed number of pieces along each edge, instead of refinement by the error. */
  readonly pieces?: number;
  /** The size of each cell about its centre, if less than 1. */
  readonly shrink?: number;
}

interface Corner {
  readonly reference: Vector;
  readonly position: Vector;
  normal?: Vector;
}

const MAX_DEPTH = 26;
/** Refinement is coarsened until it adds about so many vertices. */
const VERTEX_BUDGET = 3_000_000;
/** Past this many, should the estimate have been wrong, patches are drawn from their corners alone. */
const MAX_ADDED_VERTICES = 9_000_000;
/** The number of vertices is estimated from so many patches, if there are many more. */
const TRIAL_PATCHES = 64;
const MAX_COARSENING = 64;
/** Up to this coarsening, the picture looks the same. */
const MAX_INVISIBLE_COARSENING = 2;
/** A triangle is thin if its longest side is so many times its height. */
const THIN = 6;
/** The corners of a patch's triangles, or of its segment. */
const FANS: Record<string, number[]> = {
  point: [0, 0],
  edge: [0, 1],
  triangle: [0, 1, 2],
  quadrangle: [0, 1, 2, 0, 2, 3],
};

function cornerCount(type: CellType): number {
  return type === "triangle" ? 3 : 6;
}

/** The longest side of a thin triangle. */
function baseIfThin(corners: readonly Corner[]): number | undefined {
  const sides = corners.map(({ position }, at) => subtract(corners[(at + 1) % 3].position, position));
  const lengths = sides.map(length);
  const longest = Math.max(...lengths);
  return longest ** 2 > THIN * length(cross(sides[0], sides[1])) ? lengths.indexOf(longest) : undefined;
}

/** Bisects each edge whose middle is off its chord. The edge alone decides, so neighbours agree and no crack opens. */
class Tessellator {
  readonly buffer: GeometryBuffer;
  /** How many more vertices there are than the patches' corners alone would give. */
  addedCount = 0;
  private readonly map: CellMap;
  private readonly hasNormals: boolean;
  private embedding: Embedding = { origin: ORIGIN, axes: [] };
  private cellCentre = ORIGIN;
  private patch = 0;

  /** Edges may be `coarsening` times as long as they should be. */
  constructor(
    private readonly patches: Patches,
    private readonly detail: LevelOfDetail,
    private readonly refinement: Refinement,
    private readonly coarsening: number,
    patchCount: number,
  ) {
    const { mesh, type } = patches;
    this.map = new CellMap(mesh);
    this.hasNormals = mesh.dimension === 3 && CELLS[type].dimension === 2 && !isAffine(mesh);
    this.buffer = new GeometryBuffer(type, detail, patchCount * cornerCount(type));
  }

  add(patch: number): void {
    const { map, refinement } = this;
    const { type, cells, parts } = this.patches;
    const { dimension, vertices } = CELLS[type];
    this.patch = patch;
    this.embedding = partEmbedding(map.select(cells[patch]).type, dimension, parts[patch]);
    if (refinement.shrink) this.cellCentre = map.position(CELLS[map.type].centre);

    const extent = 3.5 * map.extent();
    const isBent = map.distortion() > this.toleranceNear(map.node(0), extent) / 2;
    const isLong = extent > this.longestNear(map.node(0), extent);
    const refines = (isBent || isLong) && !refinement.pieces && this.addedCount < MAX_ADDED_VERTICES;
    const { pieces = 1 } = refinement;
    const { points, simplices } =
      pieces > 1 && dimension > 0 ? subdivision(type, pieces) : { points: vertices, simplices: FANS[type] };
    const corners = points.map((point) => this.cornerAt(point));
    const depth = refines ? 0 : MAX_DEPTH;
    const before = this.buffer.vertexCount;
    for (let at = 0; at < simplices.length; at += dimension === 2 ? 3 : 2) {
      const [a, b, c] = [corners[simplices[at]], corners[simplices[at + 1]], corners[simplices[at + 2]]];
      if (dimension === 2) this.triangle(a, b, c, depth);
      else this.segment(a, b, depth);
    }
    if (refines) this.addedCount += this.buffer.vertexCount - before - cornerCount(type);
  }

  /** A chord's distance from its curve grows as the square of its length. */
  private toleranceNear(centre: Vector, radius: number): number {
    return this.coarsening ** 2 * this.detail.toleranceNear(centre, radius);
  }

  private longestNear(centre: Vector, radius: number): number {
    return this.coarsening * (this.refinement.longestEdge ?? Infinity) * this.detail.pixelNear(centre, radius);
  }

  private cornerAt(reference: Vector): Corner {
    const position = this.map.position(embed(this.embedding, reference));
    const { shrink } = this.refinement;
    return { reference, position: shrink ? between(this.cellCentre, position, shrink) : position };
  }

  private middleIfNeeded(a: Corner, b: Corner, depth: number): Corner | undefined {
    if (depth >= MAX_DEPTH) return undefined;
    const chord = distance(a.position, b.position);
    const middle = this.cornerAt(between(a.reference, b.reference, 0.5));
    let sag = distance(middle.position, between(a.position, b.position, 0.5));
    // Above order 2 a curve can leave its chord and still pass through its middle.
    for (const share of this.map.basis.degree > 2 ? [0.25, 0.75] : []) {
      const { position } = this.cornerAt(between(a.reference, b.reference, share));
      sag = Math.max(sag, distance(position, between(a.position, b.position, share)));
    }
    const isLong = chord > this.longestNear(middle.position, chord);
    return isLong || sag > this.toleranceNear(middle.position, chord) ? middle : undefined;
  }

  /** Above order 2 a triangle with straight sides can still bulge. */
  private centreIfNeeded(corners: readonly Corner[], depth: number): Corner | undefined {
    if (depth > 0 || this.map.basis.degree <= 2) return undefined;
    const centre = this.cornerAt(centroid(corners.map(({ reference }) => reference)));
    const bulge = distance(centre.position, centroid(corners.map(({ position }) => position)));
    return bulge > 2 * this.toleranceNear(centre.position, this.map.extent()) ? centre : undefined;
  }

  /** The points that bisection puts between two corners. */
  private pointsBetween(a: Corner, b: Corner, depth: number): Corner[] {
    const middle = a === b ? undefined : this.middleIfNeeded(a, b, depth);
    if (!middle) return [];
    return [...this.pointsBetween(a, middle, depth + 1), middle, ...this.pointsBetween(middle, b, depth + 1)];
  }

  private segment(a: Corner, b: Corner, depth: number): void {
    const points = [a, ...this.pointsBetween(a, b, depth), b];
    for (let at = 1; at < points.length; at++) {
      const [from, to] = [points[at - 1], points[at]];
      this.buffer.addSegment(from.position, to.position, this.patch, from.reference[0], a === b ? 1 : to.reference[0]);
    }
  }

  /**
   * Fills a thin triangle with one strip between its longest side, ab, and the other two. Bisection would make it
   * thinner and thinner, into a number of triangles that grows as the square of its length.
   */
  private strip(a: Corner, b: Corner, c: Corner, depth: number): void {
    const near = this.pointsBetween(a, b, depth);
    const far = [...this.pointsBetween(a, c, depth), c, ...this.pointsBetween(c, b, depth)];
    const gap = (i: number, j: number): number =>
      i < near.length && j < far.length ? distance(near[i].position, far[j].position) : Infinity;
    this.triangle(a, near[0], far[0], depth + 1);
    let [i, j] = [0, 0];
    while (i < near.length - 1 || j < far.length - 1) {
      const isNearNext = j === far.length - 1 || gap(i + 1, j) < gap(i, j + 1);
      this.triangle(near[i], isNearNext ? near[i + 1] : far[j + 1], far[j], depth + 1);
      if (isNearNext) i++;
      else j++;
    }
    this.triangle(near[i], b, far[j], depth + 1);
  }

  private triangle(first: Corner, second: Corner, third: Corner, depth: number): void {
    const corners = [first, second, third];
    const middles = corners.map((corner, side) => this.middleIfNeeded(corner, corners[(side + 1) % 3], depth));
    const base = middles.some(Boolean) ? baseIfThin(corners) : undefined;
    if (base !== undefined && middles[base]) {
      this.strip(corners[base], corners[(base + 1) % 3], corners[(base + 2) % 3], depth);
      return;
    }
    // Turned so that side ab is split, and side ca only if all are.
    const turn = Math.max(
      middles.findIndex((middle, side) => middle && !middles[(side + 2) % 3]),
      0,
    );
    const [a, b, c] = indices(3).map((side) => corners[(side + turn) % 3]);
    const [ab, bc, ca] = indices(3).map((side) => middles[(side + turn) % 3]);
    let children: Corner[][];
    const centre = ab ? undefined : this.centreIfNeeded(corners, depth);
    if (centre)
      children = [
        [a, b, centre],
        [b, c, centre],
        [c, a, centre],
      ];
    else if (!ab) {
      for (const corner of corners) this.emit(corner);
      return;
    } else if (bc && ca)
      children = [
        [a, ab, ca],
        [ab, b, bc],
        [ca, bc, c],
        [ab, bc, ca],
      ];
    else if (!bc)
      children = [
        [a, ab, c],
        [ab, b, c],
      ];
    else if (distance(a.position, bc.position) < distance(ab.position, c.position))
      children = [
        [ab, b, bc],
        [a, ab, bc],
        [a, bc, c],
      ];
    else
      children = [
        [ab, b, bc],
        [a, ab, c],
        [ab, bc, c],
      ];
    for (const [p, q, r] of children) this.triangle(p, q, r, depth + 1);
  }

  private emit(corner: Corner): void {
    if (this.hasNormals && !corner.normal) {
      const jacobian = { origin: ORIGIN, axes: this.map.jacobian(embed(this.embedding, corner.reference)) };
      const [u, v] = this.embedding.axes.map((axis) => embed(jacobian, axis));
      corner.normal = normalize(cross(u, v));
    }
    this.buffer.addVertex(corner.position, corner.reference, this.patch, corner.normal);
  }
}

/** Straight from the vertices, for flat patches: the case of the largest meshes. */
function flatTriangles(patches: Patches, detail: LevelOfDetail): DrawableGeometry {
  const { mesh, type, cells } = patches;
  const { nodes, dimension } = mesh;
  const corners = patchNodes(patches, continuousNodes(mesh, 1, mesh.mapDimension), 1);
  const { vertices } = CELLS[type];
  const fan = FANS[type];
  const buffer = new GeometryBuffer(type, detail, cells.length * fan.length);
  for (let patch = 0; patch < cells.length; patch++) {
    for (const local of fan) {
      const at = corners[patch * vertices.length + local] * dimension;
      const z = dimension > 2 ? nodes[at + 2] : 0;
      buffer.addNumbers(nodes[at], nodes[at + 1], z, vertices[local][0], vertices[local][1], 0, patch);
    }
  }
  return buffer.finish();
}

/** Whether the geometry is the same at every zoom. */
export function needsNoRefinement({ mesh, type }: Patches, { longestEdge }: Refinement): boolean {
  return longestEdge === undefined && ((mesh.order === 1 && CELLS[type].isSimplex) || isAffine(mesh));
}

/** The least power of two by which edges must be longer for all patches to fit the budget, judged by a few. */
function coarseningFor(patches: Patches, detail: LevelOfDetail, refinement: Refinement): number {
  const stride = Math.floor(patches.cells.length / TRIAL_PATCHES);
  let coarsening = 1;
  for (; coarsening < MAX_COARSENING && stride > 8; coarsening *= 2) {
    const trial = new Tessellator(patches, detail, refinement, coarsening, TRIAL_PATCHES);
    for (let at = 0; at < TRIAL_PATCHES; at++) trial.add(Math.floor(stride * (at + ((at * Math.SQRT2) % 1))));
    if (trial.addedCount * stride <= VERTEX_BUDGET) break;
  }
  return coarsening;
}

export function tessellate(patches: Patches, detail: LevelOfDetail, refinement: Refinement): DrawableGeometry {
  const isPlain = needsNoRefinement(patches, refinement) && !refinement.shrink && !refinement.pieces;
  if (isPlain && CELLS[patches.type].dimension === 2) return flatTriangles(patches, detail);
  const coarsening = coarseningFor(patches, detail, refinement);
  const tessellator = new Tessellator(patches, detail, refinement, coarsening, patches.cells.length);
  for (let patch = 0; patch < patches.cells.length; patch++) tessellator.add(patch);
  const isCoarse = coarsening > MAX_INVISIBLE_COARSENING || tessellator.addedCount >= MAX_ADDED_VERTICES;
  return { ...tessellator.buffer.finish(), isCoarse };
}
