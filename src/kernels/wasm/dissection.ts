// George's nested dissection [George1973], with cuts by planes and minimal separators for those cuts.

import { Floats, Ints, List, sort, Table } from "./arrays";
import { Front } from "./fronts";
import { Matrix } from "./sparse";
import { CutCover } from "./vertex-cover";

const LEAF_SIZE = 20;
const MAX_SAMPLES = 255;
const SEPARATOR = -1;
const NO_AXIS = -1;

/** For each unknown, the largest coordinate of its neighbours along an axis. */
export function measureReach(
  from: i32,
  to: i32,
  farthestNeighbour: Floats,
  pattern: Matrix,
  coordinates: Floats,
): void {
  for (let row = from; row < to; row++) {
    let farthest = f64x2.splat(coordinates[row]);
    for (let at = pattern.rowStarts[row], end = pattern.rowStarts[row + 1]; at < end; at++) {
      // Unlike `max`, this skips NaN, and has no branch.
      farthest = f64x2.pmax(farthest, coordinates.splat(pattern.columns[at]));
    }
    farthestNeighbour[row] = f64x2.extract_lane(farthest, 0);
  }
}

/** The level of the plane that `choosePlane` has found. */
let level: f64 = 0;

@unmanaged
class Dissector {
  order: Ints;
  fronts: Table<Front>;
  positions: List<Floats>;
  farthestNeighbours: List<Floats>;
  cover: CutCover;
  /** Which part each unknown was last put in. They begin as 0, and every cut takes new labels. */
  sides: Ints;
  nearCut: Ints;
  /** A buffer of `MAX_SAMPLES` numbers. */
  samples: Floats;
  labels: i32;
  frontCount: i32;

  addFront(start: i32, end: i32, firstDescendant: i32): void {
    const front = this.fronts[this.frontCount++];
    front.start = start;
    front.end = end;
    front.firstDescendant = firstDescendant;
  }

  dissect(start: i32, end: i32): void {
    const firstDescendant = this.frontCount;
    let separator = start;
    if (end - start > LEAF_SIZE) {
      const left = ++this.labels;
      const right = ++this.labels;
      this.cover.mark(this.nearCut, this.split(start, end, left, right), this.sides, right, SEPARATOR);
      const middle = this.moveToFront(start, end, left);
      separator = this.moveToFront(middle, end, right);
      this.dissect(start, middle);
      this.dissect(middle, separator);
    }
    this.addFront(separator, end, firstDescendant);
  }

  moveToFront(start: i32, end: i32, label: i32): i32 {
    let next = start;
    for (let rank = start; rank < end; rank++) {
      if (this.sides[this.order[rank]] === label) this.order.swap(rank, next++);
    }
    return next;
  }

  /** Labels the two halves, and counts the left unknowns that may have a neighbour on the right. */
  private split(start: i32, end: i32, left: i32, right: i32): i32 {
    const axis = this.choosePlane(start, end);
    let count = 0;
    for (let rank = start; rank < end; rank++) {
      const unknown = this.order[rank];
      const isLeft = axis === NO_AXIS ? 2 * rank < start + end : this.positions[axis][unknown] < level;
      this.sides[unknown] = isLeft ? left : right;
      if (isLeft && (axis === NO_AXIS || this.farthestNeighbours[axis][unknown] >= level))
        this.nearCut[count++] = unknown;
    }
    return count;
  }

  /** The median along the axis that is the most cells long, both estimated from a sample. */
  private choosePlane(start: i32, end: i32): i32 {
    const length = end - start;
    const count = min(min(MAX_SAMPLES, length), ceil(3 * sqrt(length as f64)) as i32);
    const samples = this.samples;
    let best = NO_AXIS;
    let longest: f64 = 0;
    for (let axis = 0; axis < this.positions.length; axis++) {
      let steps: f64 = f64.MIN_NORMAL_VALUE;
      for (let sample = 0; sample < count; sample++) {
        // The golden ratio keeps the sample from falling in step with a grid.
        const turns = (sample as f64) * 0.618034;
        const unknown = this.order[start + ((((sample + turns - floor(turns)) / count) * length) as i32)];
        samples[sample] = this.positions[axis][unknown];
        steps += this.farthestNeighbours[axis][unknown] - samples[sample];
      }
      sort<f64>(samples, count);
      const low = samples[count >> 3];
      const cellsLong = (samples[count - 1 - (count >> 3)] - low) / steps;
      if (cellsLong > longest && samples[count >> 1] > low) {
        longest = cellsLong;
        best = axis;
        level = samples[count >> 1];
      }
    }
    return best;
  }
}

/** Unknowns without a position, such as multipliers, come last. Returns the number of fronts. */
export function dissect(dissector: Dissector, size: i32): i32 {
  const isPlaced = ++dissector.labels;
  for (let unknown = 0; unknown < size; unknown++) {
    dissector.order[unknown] = unknown;
    const coordinate = dissector.positions.length > 0 ? dissector.positions[0][unknown] : 0;
    if (abs(coordinate) <= f64.MAX_VALUE) dissector.sides[unknown] = isPlaced;
  }
  const placed = dissector.moveToFront(0, size, isPlaced);
  dissector.dissect(0, placed);
  if (placed < size) dissector.addFront(placed, size, 0);
  return dissector.frontCount;
}
