import { indices } from "../../base/arrays.ts";
import { between, dot, subtract, type Vector } from "../../base/vector.ts";
import { CELLS, embed, partEmbedding } from "../../element/cell.ts";
import { subdivision } from "../../element/subdivision.ts";
import type { CellMap } from "../../mesh/geometry.ts";
import type { Plane } from "../picture.ts";
import { CROSSED_EDGES } from "./contour.ts";
import type { Patches } from "./patches.ts";

/** A vertex of a triangle or a tetrahedron inside a cell. Its reference coordinates are the cell's. */
export interface Corner {
  readonly reference: Vector;
  readonly position: Vector;
}

export type Simplex = readonly Corner[];

/** Where a linear function that is `low` at one corner and `high` at another is 0. */
export function zeroBetween(a: Corner, b: Corner, low: number, high: number): Corner {
  const share = low / (low - high);
  return { reference: between(a.reference, b.reference, share), position: between(a.position, b.position, share) };
}

function sliced(tetrahedron: Simplex, { origin, normal }: Plane, noise: number): Simplex[] {
  const heights = tetrahedron.map(({ position }) => dot(subtract(position, origin), normal) + noise);
  const ends = CROSSED_EDGES[heights.reduce((mask, height, corner) => (height < 0 ? mask | (1 << corner) : mask), 0)];
  const corners = indices(ends.length / 2).map((edge) => {
    const [low, high] = [ends[2 * edge], ends[2 * edge + 1]];
    return zeroBetween(tetrahedron[low], tetrahedron[high], heights[low] - noise, heights[high] - noise);
  });
  return indices(corners.length / 3).map((triangle) => corners.slice(3 * triangle, 3 * triangle + 3));
}

/**
 * One patch as simplices in float64, with so many pieces along each edge; with a plane, the triangles of its cut.
 * It is for analysing a few patches, where `tessellate` and `contoursOf` draw them all.
 */
export function simplicesOf(map: CellMap, patches: Patches, patch: number, pieces: number, plane?: Plane): Simplex[] {
  const { dimension } = CELLS[patches.type];
  const embedding = partEmbedding(map.select(patches.cells[patch]).type, dimension, patches.parts[patch]);
  const { points, simplices } = subdivision(patches.type, pieces);
  const corners = points.map((point): Corner => {
    const reference = embed(embedding, point);
    return { reference, position: map.position(reference) };
  });
  const size = dimension + 1;
  const whole = indices(simplices.length / size).map((at) =>
    simplices.slice(size * at, size * (at + 1)).map((point) => corners[point]),
  );
  // A face that lies in the plane but for rounding belongs to the cell behind it.
  return plane ? whole.flatMap((tetrahedron) => sliced(tetrahedron, plane, 1e-9 * map.extent())) : whole;
}
