import { indices, sum } from "../../base/arrays.ts";
import { between, ORIGIN, spannedMeasure, subtract, type Vector } from "../../base/vector.ts";
import { CellMap } from "../../mesh/geometry.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import type { Contour } from "./contour.ts";
import type { Patches } from "./patches.ts";
import { simplicesOf } from "./simplices.ts";

const SAMPLE_COUNT = 1500;
/** Of more patches, only so many are measured. */
const MAX_PATCHES = 4000;
/** The steps of a Kronecker sequence, whose points align with no grid. */
const IRRATIONALS = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5), Math.sqrt(7)];

function kroneckerCoordinate(index: number, axis: number): number {
  return ((index + 1) * IRRATIONALS[axis]) % 1;
}

/** An evenly distributed point of a simplex, built up one corner at a time. */
function pointIn(corners: readonly Vector[], index: number): Vector {
  let point = ORIGIN;
  for (let at = 0; at < corners.length; at++) {
    const weight = at === 0 ? 1 : 1 - kroneckerCoordinate(index, at - 1) ** (1 / at);
    point = between(point, corners[at], weight);
  }
  return point;
}

/** Systematic sampling: the place in `measures` of each sample, when one is taken after every `share`. */
function systematicSample(measures: ArrayLike<number>, share: number): number[] {
  const chosen: number[] = [];
  let covered = 0;
  for (let at = 0; at < measures.length; at++) {
    covered += measures[at];
    while ((chosen.length + 0.5) * share < covered && chosen.length < SAMPLE_COUNT) chosen.push(at);
  }
  return chosen;
}

/** Points spread over patches in proportion to area or volume. */
export function samplesOf(all: readonly Patches[]): CellPoint[] {
  const stride = Math.ceil(sum(all.map(({ cells }) => cells.length)) / MAX_PATCHES);
  const pieces = all.flatMap((patches) => {
    const map = new CellMap(patches.mesh);
    return indices(Math.floor(patches.cells.length / stride)).flatMap((group) => {
      const patch = Math.floor(stride * (group + kroneckerCoordinate(group, 3)));
      return simplicesOf(map, patches, patch, 1).map((simplex) => ({ cell: patches.cells[patch], simplex }));
    });
  });
  const measures = pieces.map(({ simplex: [first, ...others] }) =>
    spannedMeasure(others.map(({ position }) => subtract(position, first.position))),
  );
  return systematicSample(measures, sum(measures) / SAMPLE_COUNT).map((at, index) => {
    const corners = pieces[at].simplex.map(({ reference }) => reference);
    return { cell: pieces[at].cell, reference: pointIn(corners, index) };
  });
}

/** Twice the area of each triangle, from bare numbers, since it is done at each step of a drag. */
function doubledAreas(positions: Float32Array): Float64Array {
  const areas = new Float64Array(positions.length / 9);
  for (let triangle = 0, at = 0; triangle < areas.length; triangle++, at += 9) {
    let squares = 0;
    for (let i = at + 2, j = at; j < at + 3; i = j++) {
      const forward = (positions[i + 3] - positions[i]) * (positions[j + 6] - positions[j]);
      const backward = (positions[j + 3] - positions[j]) * (positions[i + 6] - positions[i]);
      squares += (forward - backward) * (forward - backward);
    }
    areas[triangle] = Math.sqrt(squares);
  }
  return areas;
}

/** The same for contours. Their geometry must not have been handed to the page yet. */
export function samplesOnContours(contours: readonly Contour[]): CellPoint[] {
  const areas = contours.map(({ geometry }) => doubledAreas(geometry.positions));
  const share = sum(areas.map((each) => each.reduce((total, area) => total + area, 0))) / SAMPLE_COUNT;
  return contours.flatMap(({ patches: { cells }, geometry: { patches, references } }, block) =>
    systematicSample(areas[block], share).map((triangle, index) => {
      const cornerAt = (at: number): Vector => [references[at], references[at + 1], references[at + 2]];
      const corners = [cornerAt(9 * triangle), cornerAt(9 * triangle + 3), cornerAt(9 * triangle + 6)];
      return { cell: cells[patches[3 * triangle]], reference: pointIn(corners, index) };
    }),
  );
}
