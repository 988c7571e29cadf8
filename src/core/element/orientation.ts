import { cross, dot, spannedMeasure, type Vector } from "../base/vector.ts";

/** The determinant of a cell's tangents. A curve or surface in a larger space has no sign, only its measure. */
export function signedMeasure(tangents: readonly Vector[], dimension: number): number {
  if (tangents.length < dimension) return spannedMeasure(tangents);
  return dot(cross(tangents[0], tangents[1] ?? [0, 1, 0]), tangents[2] ?? [0, 0, 1]);
}
