import { indices, sum } from "../../base/arrays.ts";
import { memo } from "../../base/memo.ts";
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
function systematicSample(measures: Float64Array, share: number): number[] {
  const chosen: number[] = [];
  let covered = 0;
  let next = 0.5 * share;
  for (let at = 0; at < measures.length; at++) {
    covered += measures[at];
    while (next < covered && chosen.length < SAMPLE_COUNT) {
      chosen.push(at);
      next = (chosen.length + 0.5) * share;
    }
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
  return systematicSample(Float64Array.from(measures), sum(measures) / SAMPLE_COUNT).map((at, index) => {
    const corners = pieces[at].simplex.map(({ reference }) => reference);
    return { cell: pieces[at].cell, reference: pointIn(corners, index) };
  });
}

/** Twice the area of each triangle, from bare numbers, since it is done at each step of a drag. */
function doubledAreas(positions: Float32Array): { areas: Float64Array; total: number } {
  const areas = new Float64Array(positions.length / 9);
  let total = 0;
  for (let triangle = 0, at = 0; triangle < areas.length; triangle++, at += 9) {
    const ux = positions[at + 3] - positions[at];
    const uy = positions[at + 4] - positions[at + 1];
    const uz = positions[at + 5] - positions[at + 2];
    const vx = positions[at + 6] - positions[at];
    const vy = positions[at + 7] - positions[at + 1];
    const vz = positions[at + 8] - positions[at + 2];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    areas[triangle] = Math.sqrt(x * x + y * y + z * z);
    total += areas[triangle];
  }
  return { areas, total };
}

/** The barycentric coordinates of each sample in its triangle. */
const triangleWeights = memo((): Float64Array => {
  const corners: Vector[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  return Float64Array.from(indices(SAMPLE_COUNT).flatMap((index) => pointIn(corners, index)));
});

function pointOnTriangle(references: Float32Array, triangle: number, weights: Float64Array, index: number): Vector {
  const at = 9 * triangle;
  const a = weights[3 * index];
  const b = weights[3 * index + 1];
  const c = weights[3 * index + 2];
  return [
    a * references[at] + b * references[at + 3] + c * references[at + 6],
    a * references[at + 1] + b * references[at + 4] + c * references[at + 7],
    a * references[at + 2] + b * references[at + 5] + c * references[at + 8],
  ];
}

/** The same for contours. Their geometry must not have been handed to the page yet. */
export function samplesOnContours(contours: readonly Contour[]): CellPoint[] {
  const measured = contours.map(({ geometry }) => doubledAreas(geometry.positions));
  const share = sum(measured.map(({ total }) => total)) / SAMPLE_COUNT;
  const weights = triangleWeights();
  const samples: CellPoint[] = [];
  for (const [
    block,
    {
      patches: { cells },
      geometry: { patches, references },
    },
  ] of contours.entries()) {
    systematicSample(measured[block].areas, share).forEach((triangle, index) => {
      samples.push({
        cell: cells[patches[3 * triangle]],
        reference: pointOnTriangle(references, triangle, weights, index),
      });
    });
  }
  return samples;
}
