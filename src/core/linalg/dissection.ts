import { identityPermutation } from "../base/arrays.ts";
import type { Pattern } from "./sparse.ts";
import { CutCover } from "./vertex-cover.ts";

/** Where each unknown is: one array per axis. An unknown that is nowhere, such as a multiplier, has NaN. */
export type Positions = readonly Float64Array[];

/** Unknowns that are eliminated together: those from the previous supernode's `end` up to its own. */
export interface Supernode {
  readonly end: number;
  readonly childCount: number;
}

export interface Dissection {
  /** The unknowns in the order of elimination. */
  readonly order: Int32Array;
  /** Children come before their parent. */
  readonly supernodes: readonly Supernode[];
}

const LEAF_SIZE = 16;
const MOST_SAMPLES = 255;
const SEPARATOR = -1;

/** How far each unknown's neighbours lie above it along an axis. */
function reachAlong({ size, rowStarts, columns }: Pattern, coordinates: Float64Array): Float64Array {
  const reach = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    let farthest = coordinates[row];
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      if (coordinates[columns[at]] > farthest) farthest = coordinates[columns[at]];
    }
    reach[row] = farthest;
  }
  return reach;
}

class Dissector {
  readonly order: Int32Array;
  readonly supernodes: Supernode[] = [];
  private readonly reaches: Float64Array[];
  /** Which part each unknown was last put in; every cut takes new labels. */
  private readonly sides: Int32Array;
  private readonly cover: CutCover;
  private readonly samples = new Float64Array(MOST_SAMPLES);
  private labels = 0;

  constructor(
    private readonly pattern: Pattern,
    private readonly positions: Positions,
  ) {
    this.order = identityPermutation(pattern.size);
    this.reaches = positions.map((coordinates) => reachAlong(pattern, coordinates));
    this.sides = new Int32Array(pattern.size);
    this.cover = new CutCover(pattern);
  }

  dissectAll(): void {
    const { size } = this.pattern;
    const isPlaced = ++this.labels;
    for (let unknown = 0; unknown < size; unknown++) {
      if (!Number.isNaN(this.positions[0]?.[unknown])) this.sides[unknown] = isPlaced;
    }
    const placed = this.moveToFront(0, size, isPlaced);
    this.dissect(0, placed);
    if (placed < size) this.supernodes.push({ end: size, childCount: 1 });
  }

  private dissect(start: number, end: number): void {
    if (end - start <= LEAF_SIZE) {
      this.supernodes.push({ end, childCount: 0 });
      return;
    }
    const left = ++this.labels;
    const right = ++this.labels;
    const nearCut = this.split(start, end, left, right);
    for (const unknown of this.cover.find(nearCut, this.sides, right)) this.sides[unknown] = SEPARATOR;
    const leftEnd = this.moveToFront(start, end, left);
    const rightEnd = this.moveToFront(leftEnd, end, right);
    this.dissect(start, leftEnd);
    this.dissect(leftEnd, rightEnd);
    this.supernodes.push({ end, childCount: 2 });
  }

  /** Labels the two halves, and gives the left unknowns that may have a neighbour on the right. */
  private split(start: number, end: number, left: number, right: number): number[] {
    const { order, sides } = this;
    const plane = this.choosePlane(start, end);
    const nearCut: number[] = [];
    for (let rank = start; rank < end; rank++) {
      const unknown = order[rank];
      const isLeft = plane ? this.positions[plane.axis][unknown] < plane.level : 2 * rank < start + end;
      sides[unknown] = isLeft ? left : right;
      if (isLeft && (!plane || this.reaches[plane.axis][unknown] >= plane.level)) nearCut.push(unknown);
    }
    return nearCut;
  }

  /** The median along the axis that is the most cells long, both estimated from a sample. */
  private choosePlane(start: number, end: number): { axis: number; level: number } | undefined {
    const count = Math.min(MOST_SAMPLES, Math.ceil(3 * Math.sqrt(end - start)), end - start);
    const samples = this.samples.subarray(0, count);
    let best: { axis: number; level: number } | undefined;
    let longest = 0;
    for (const [axis, coordinates] of this.positions.entries()) {
      let steps = 0;
      for (let sample = 0; sample < count; sample++) {
        // The golden ratio keeps the sample from falling in step with a grid.
        const offset = (sample + ((sample * 0.618034) % 1)) / count;
        const unknown = this.order[start + Math.floor(offset * (end - start))];
        samples[sample] = coordinates[unknown];
        steps += this.reaches[axis][unknown] - coordinates[unknown];
      }
      samples.sort();
      const cellsLong = (samples[count - 1 - (count >> 3)] - samples[count >> 3]) / (steps || Number.MIN_VALUE);
      const level = samples[count >> 1];
      if (cellsLong > longest && level > samples[count >> 3]) {
        longest = cellsLong;
        best = { axis, level };
      }
    }
    return best;
  }

  private moveToFront(start: number, end: number, label: number): number {
    const { order, sides } = this;
    let next = start;
    for (let rank = start; rank < end; rank++) {
      const unknown = order[rank];
      if (sides[unknown] !== label) continue;
      order[rank] = order[next];
      order[next++] = unknown;
    }
    return next;
  }
}

/** George's nested dissection, with cuts by planes and minimal separators for those cuts. */
export function nestedDissection(pattern: Pattern, positions: Positions): Dissection {
  const dissector = new Dissector(pattern, positions);
  dissector.dissectAll();
  return { order: dissector.order, supernodes: dissector.supernodes };
}
