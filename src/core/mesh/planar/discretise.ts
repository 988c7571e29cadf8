import { orient2d } from "robust-predicates";
import { InputError } from "../../base/errors.ts";
import { boxAround, vectorOf } from "../../base/vector.ts";
import { formatCount } from "../../base/wording.ts";
import { BOX, BoxTree } from "../box-tree.ts";
import type { SubArc } from "./arrangement.ts";
import { crossingAt } from "./delaunay.ts";
import {
  type Arc,
  boundsOf,
  distanceBetween,
  distanceToSegment,
  type Point,
  pointBetween,
  projectOnSegment,
} from "./outline.ts";

export type SizeAt = (x: number, y: number) => number;

/** In radians: how far a curve may turn along one edge. */
export const MAX_TURN = 0.4;
const MAX_EDGES = 200_000;
const MIN_STEP = 1e-9;

function tooManyEdges(): InputError {
  return new InputError(
    `This mesh is too large: its outlines need more than ${formatCount(MAX_EDGES)} edges. Use a larger size.`,
  );
}

/** How far an arc strays from its chord between two parameters. */
export function sagOf(arc: Arc, start: number, end: number): number {
  if (arc.isStraight) return 0;
  const [a, b] = [arc.at(start), arc.at(end)];
  return Math.max(...[0.25, 0.5, 0.75].map((share) => distanceToSegment(a, b, arc.at(start + share * (end - start)))));
}

/** The parameters of vertices along an arc, at equal steps of its length as measured in wanted edges. */
function equidistribute(arc: Arc, sizeAt: SizeAt): number[] {
  const [samples, lengths] = [[0], [0]];
  const measure = (start: number, end: number): void => {
    const middle = (start + end) / 2;
    const chord = distanceBetween(arc.at(start), arc.at(end));
    const turn = (8 * sagOf(arc, start, end)) / chord || 0;
    const edges = Math.max(chord / sizeAt(...arc.at(middle)), turn / MAX_TURN);
    if (edges > 0.5 && end - start > MIN_STEP) {
      measure(start, middle);
      measure(middle, end);
      return;
    }
    samples.push(end);
    if (lengths.push(lengths[lengths.length - 1] + Math.min(edges, 1)) > 4 * MAX_EDGES) throw tooManyEdges();
  };
  const parts = arc.isStraight ? 4 : 32;
  for (let part = 0; part < parts; part++) measure(part / parts, (part + 1) / parts);
  const total = lengths[lengths.length - 1];
  const count = Math.max(Math.ceil(total - 0.01), 1);
  const parameters = [0];
  for (let vertex = 1, sample = 1; vertex < count; vertex++) {
    const wanted = (total * vertex) / count;
    while (lengths[sample] < wanted) sample++;
    const share = (wanted - lengths[sample - 1]) / (lengths[sample] - lengths[sample - 1]);
    parameters.push(samples[sample - 1] + share * (samples[sample] - samples[sample - 1]));
  }
  return [...parameters, 1];
}

interface Chord {
  readonly subArc: number;
  readonly middle: number;
  readonly points: readonly [Point, Point];
  /** Equal for chords that share a vertex. */
  readonly ends: readonly string[];
  readonly sag: number;
}

function chordsOf({ arc, ends }: SubArc, parameters: readonly number[], subArc: number): Chord[] {
  const keyOf = (index: number): string =>
    index % (parameters.length - 1) === 0 ? `${ends[Math.sign(index)]}` : `${subArc} ${index}`;
  return parameters.slice(1).map((end, index) => {
    const start = parameters[index];
    const points = [arc.at(start), arc.at(end)] as const;
    return {
      subArc,
      middle: (start + end) / 2,
      points,
      ends: [keyOf(index), keyOf(index + 1)],
      sag: sagOf(arc, start, end),
    };
  });
}

/** How near two chords come, and where. */
function closestApproach({ points: [a, b] }: Chord, { points: [c, d] }: Chord): { gap: number; place: Point } {
  const [atA, atB] = [a, b].map((point) => orient2d(...c, ...d, ...point));
  if (atA * atB < 0 && orient2d(...a, ...b, ...c) * orient2d(...a, ...b, ...d) < 0) {
    return { gap: 0, place: pointBetween(a, b, atA / (atA - atB)) };
  }
  const feet = [
    [a, b, c],
    [a, b, d],
    [c, d, a],
    [c, d, b],
  ].map(([from, to, place]) => ({
    gap: distanceBetween(place, pointBetween(from, to, projectOnSegment(from, to, place))),
    place,
  }));
  return feet.reduce((best, foot) => (foot.gap < best.gap ? foot : best));
}

/** The curved chords that come so near to another that it is unclear on which side of each other the arcs lie. */
function ambiguousChords(chords: readonly Chord[], bounds: readonly Point[], tolerance: number): Set<Chord> {
  const boxes = new Float64Array(BOX * chords.length);
  for (const [index, { points, sag }] of chords.entries()) {
    const { min, max } = boxAround(points.map(vectorOf));
    const margin = 2 * sag + tolerance;
    boxes.set([...min.map((low) => low - margin), ...max.map((high) => high + margin)], BOX * index);
  }
  const tree = new BoxTree(boxes, boxAround(bounds.map(vectorOf)));
  const ambiguous = new Set<Chord>();
  for (const [index, chord] of chords.entries()) {
    const own = boxes.subarray(BOX * index);
    const overlaps = (all: Float64Array, at: number): boolean =>
      [0, 1].every((axis) => all[at + axis] <= own[3 + axis] && own[axis] <= all[at + 3 + axis]);
    tree.search(overlaps, (found) => {
      const other = chords[found];
      if (found <= index || chord.ends.filter((end) => other.ends.includes(end)).length === 1) return;
      const { gap, place } = closestApproach(chord, other);
      if (gap > 1.2 * (chord.sag + other.sag) + tolerance) return;
      const curved = [chord, other].filter(({ sag }) => sag > tolerance / 10);
      if (curved.length === 0 || chords.length > MAX_EDGES / 2) throw crossingAt(place);
      for (const each of curved) ambiguous.add(each);
    });
  }
  return ambiguous;
}

/** The parameters of the vertices on each part of an arc. No two chords cross, and arcs that do are refused. */
export function discretise(subArcs: readonly SubArc[], sizeAt: SizeAt, tolerance: number): number[][] {
  const parameters = subArcs.map(({ arc, uses }) => {
    const own = Math.min(...uses.map((use) => use.arc.size ?? Infinity));
    return equidistribute(arc, (x, y) => Math.min(sizeAt(x, y), own));
  });
  if (parameters.reduce((total, { length }) => total + length, 0) > MAX_EDGES) throw tooManyEdges();
  const bounds = boundsOf(subArcs.map(({ arc }) => arc));
  for (;;) {
    const chords = subArcs.flatMap((subArc, index) => chordsOf(subArc, parameters[index], index));
    const ambiguous = ambiguousChords(chords, bounds, tolerance);
    if (ambiguous.size === 0) return parameters;
    for (const { subArc, middle } of ambiguous) parameters[subArc].push(middle);
    for (const list of parameters) list.sort((a, b) => a - b);
  }
}
