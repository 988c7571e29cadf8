/** A point or direction. Coordinates that a mesh or reference cell lacks are 0. */
export type Vector = readonly [number, number, number];

export const ORIGIN: Vector = [0, 0, 0];

export function vectorOf(coordinates: ArrayLike<number>): Vector {
  return [coordinates[0] ?? 0, coordinates[1] ?? 0, coordinates[2] ?? 0];
}

export function subtract(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector, factor: number): Vector {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

/** a + factor · b */
export function addScaled(a: Vector, b: Vector, factor: number): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

/** The point at `fraction` of the way from `a` to `b`. */
export function between(a: Vector, b: Vector, fraction: number): Vector {
  return addScaled(a, subtract(b, a), fraction);
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector, b: Vector): number {
  return length(subtract(a, b));
}

export function normalize(a: Vector): Vector {
  return scale(a, 1 / (length(a) || 1));
}

export function centroid(points: readonly Vector[]): Vector {
  return points.reduce((total, point) => addScaled(total, point, 1 / points.length), ORIGIN);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export interface Box {
  readonly min: Vector;
  readonly max: Vector;
}

export function boxCentre(box: Box): Vector {
  return between(box.min, box.max, 0.5);
}

export function boxDiagonal(box: Box): number {
  return distance(box.min, box.max);
}

/** The eight corners; bit `axis` of a corner's index says whether it is at the high end of that axis. */
export function boxCorners({ min, max }: Box): Vector[] {
  return Array.from({ length: 8 }, (_, corner) => [
    corner & 1 ? max[0] : min[0],
    corner & 2 ? max[1] : min[1],
    corner & 4 ? max[2] : min[2],
  ]);
}

export function boxAround(points: readonly Vector[]): Box {
  const extreme = (pick: (...values: number[]) => number): Vector =>
    vectorOf([0, 1, 2].map((axis) => pick(...points.map((point) => point[axis]))));
  return { min: extreme(Math.min), max: extreme(Math.max) };
}

/** The basis dual to one, two or three tangents within their span: dual[r] · tangents[s] = δ(r, s). */
export function dualBasis(tangents: readonly Vector[]): Vector[] {
  const [a, b, c] = tangents;
  if (tangents.length === 0) return [];
  if (tangents.length === 1) return [scale(a, 1 / dot(a, a))];
  const third = c ?? cross(a, b);
  const volume = dot(cross(a, b), third);
  const duals = [cross(b, third), cross(third, a), cross(a, b)];
  return duals.slice(0, tangents.length).map((dual) => scale(dual, 1 / volume));
}

/** The length, area or volume that one, two or three tangents span. */
export function spannedMeasure(tangents: readonly Vector[]): number {
  const [a, b, c] = tangents;
  if (tangents.length === 0) return 1;
  if (tangents.length === 1) return length(a);
  return tangents.length === 2 ? length(cross(a, b)) : Math.abs(dot(cross(a, b), c));
}
