import { InputError } from "../../base/errors.ts";
import { type Arc, describePoint, distanceBetween, nearestParameter, type Point, partOf } from "./outline.ts";

/** Arcs end to end that close up. */
export type ArcLoop = readonly Arc[];

/** A part of an arc between two corners that no other corner lies on. */
export interface SubArc {
  readonly arc: Arc;
  /** Indices of corners. */
  readonly ends: readonly [number, number];
  /** The loops that go along it, each with its own arc. */
  readonly uses: { readonly loop: number; readonly arc: Arc; readonly isReversed: boolean }[];
}

/** Joins consecutive arcs, whichever way each runs, until they close up; and so on with the rest. */
export function closeLoops(arcs: readonly Arc[], tolerance: number): ArcLoop[] {
  const meet = (a: Point, b: Point): boolean => distanceBetween(a, b) <= tolerance;
  const loops: ArcLoop[] = [];
  for (const left = [...arcs]; left.length > 0; ) {
    const loop = left.splice(0, 1);
    for (let end = loop[0].at(1); !meet(end, loop[0].at(0)); end = loop[loop.length - 1].at(1)) {
      const index = left.findIndex((arc) => meet(end, arc.at(0)) || meet(end, arc.at(1)));
      if (index < 0) {
        throw new InputError(
          `An outline is not closed: it starts at ${describePoint(loop[0].at(0))}, and stops at ${describePoint(end)}.`,
        );
      }
      const [arc] = left.splice(index, 1);
      loop.push(meet(end, arc.at(0)) ? arc : partOf(arc, 1, 0));
    }
    loops.push(loop);
  }
  return loops;
}

/** Finds points by hashing their projection on an oblique line, on which few of them coincide. */
class Corners {
  readonly points: Point[] = [];
  private readonly cells = new Map<number, number[]>();

  constructor(private readonly tolerance: number) {}

  numberOf(point: Point): number {
    const cell = Math.round((0.8 * point[0] + 0.6 * point[1]) / this.tolerance);
    const near = [-1, 0, 1].flatMap((step) => this.cells.get(cell + step) ?? []);
    const known = near.find((corner) => distanceBetween(this.points[corner], point) <= this.tolerance);
    if (known !== undefined) return known;
    this.cells.set(cell, [...(this.cells.get(cell) ?? []), this.points.length]);
    return this.points.push(point) - 1;
  }
}

function cutsOf(arc: Arc, corners: Corners, tolerance: number): { t: number; corner: number }[] {
  const [start, end] = [arc.at(0), arc.at(1)];
  const ends = [corners.numberOf(start), corners.numberOf(end)];
  const reach = distanceBetween(start, end) + tolerance;
  const inner = corners.points.flatMap((point, corner) => {
    const isFar = arc.isStraight && (Math.abs(point[0] - start[0]) > reach || Math.abs(point[1] - start[1]) > reach);
    if (isFar || ends.includes(corner)) return [];
    const t = nearestParameter(arc, point);
    return distanceBetween(arc.at(t), point) <= tolerance ? [{ t, corner }] : [];
  });
  return [{ t: 0, corner: ends[0] }, ...inner.sort((a, b) => a.t - b.t), { t: 1, corner: ends[1] }];
}

/** Cuts the loops at each other's corners, and merges the parts that they share. */
export function arrange(loops: readonly ArcLoop[], tolerance: number): { corners: Point[]; subArcs: SubArc[] } {
  const corners = new Corners(tolerance);
  for (const arc of loops.flat()) for (const t of [0, 1]) corners.numberOf(arc.at(t));
  const byEnds = new Map<string, SubArc[]>();
  for (const [loop, arcs] of loops.entries()) {
    for (const whole of arcs) {
      const cuts = cutsOf(whole, corners, tolerance);
      for (const [index, from] of cuts.slice(0, -1).entries()) {
        const to = cuts[index + 1];
        const arc = partOf(whole, from.t, to.t);
        const early = arc.at(0.3);
        if (from.corner === to.corner && distanceBetween(early, arc.at(0)) <= tolerance) continue;
        const key = `${Math.min(from.corner, to.corner)} ${Math.max(from.corner, to.corner)}`;
        const others = byEnds.get(key) ?? [];
        const placeOn = (other: SubArc, point: Point): number => nearestParameter(other.arc, point);
        const same = others.find((other) => distanceBetween(other.arc.at(placeOn(other, early)), early) <= tolerance);
        if (same) same.uses.push({ loop, arc, isReversed: placeOn(same, arc.at(0.7)) < placeOn(same, early) });
        else
          byEnds.set(key, [
            ...others,
            { arc, ends: [from.corner, to.corner], uses: [{ loop, arc, isReversed: false }] },
          ]);
      }
    }
  }
  return { corners: corners.points, subArcs: [...byEnds.values()].flat() };
}
