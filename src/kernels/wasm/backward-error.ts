// Sizes of vectors and of residuals, for each component of the unknowns. Every total is a record in a table.

import { Floats, Ints, sumOfLanes, Table } from "./arrays";
import { Matrix } from "./sparse";

/** residual = b - A x, and magnitudes = |b| + |A| |x|. */
export function computeResidual(
  from: i32,
  to: i32,
  residual: Floats,
  magnitudes: Floats,
  matrix: Matrix,
  solution: Floats,
  rightSide: Floats,
): void {
  const columns = matrix.columns;
  const values = matrix.values;
  for (let row = from; row < to; row++) {
    const end = matrix.rowStarts[row + 1];
    let at = matrix.rowStarts[row];
    let sums = f64x2.splat(0);
    let sizes = f64x2.splat(0);
    for (; at + 1 < end; at += 2) {
      const terms = f64x2.mul(values.pair(at), f64x2(solution[columns[at]], solution[columns[at + 1]]));
      sums = f64x2.add(sums, terms);
      sizes = f64x2.add(sizes, f64x2.abs(terms));
    }
    const last = at < end ? values[at] * solution[columns[at]] : 0;
    residual[row] = rightSide[row] - (sumOfLanes(sums) + last);
    magnitudes[row] = abs(rightSide[row]) + sumOfLanes(sizes) + abs(last);
  }
}

@unmanaged
class ComponentSizes {
  least: f64;
  greatest: f64;
  square: f64;
}

/** Of the vector, or of its entries over their `divisors`. */
export function measureExtents(
  from: i32,
  to: i32,
  extents: Table<ComponentSizes>,
  components: Ints,
  vector: Floats,
  divisors: Floats | null,
): void {
  // The totals of a run of rows of one component stay in registers.
  for (let row = from; row < to; ) {
    const own = components[row];
    const extent = extents[own];
    let extremes = f64x2(-extent.least, extent.greatest);
    let square = extent.square;
    for (; row < to && components[row] === own; row++) {
      const value = divisors ? vector[row] / divisors[row] : vector[row];
      extremes = f64x2.pmax(extremes, f64x2(-value, value));
      square += value * value;
    }
    extent.least = -f64x2.extract_lane(extremes, 0);
    extent.greatest = f64x2.extract_lane(extremes, 1);
    extent.square = square;
  }
}

@unmanaged
class ResidualSizes {
  /** Given: it is added to the magnitude of each row. */
  floor: f64;
  /** Of the residual over the pivots. */
  square: f64;
  /** The same, for the part of it that exceeds rounding. */
  excessSquare: f64;
  /** The largest ratio of that part to its row's magnitude. */
  rowwise: f64;
  /** The largest residual, with its rounding error, over its pivot. */
  uncertainty: f64;
}

/** `rounding` is the fraction of a row's magnitude that rounding can explain. */
export function measureResiduals(
  from: i32,
  to: i32,
  sizes: Table<ResidualSizes>,
  components: Ints,
  residual: Floats,
  magnitudes: Floats,
  pivots: Floats,
  rounding: f64,
): void {
  for (let row = from; row < to; ) {
    const own = components[row];
    const size = sizes[own];
    let square = size.square;
    let uncertainty = size.uncertainty;
    for (; row < to && components[row] === own; row++) {
      const error = abs(residual[row]);
      const magnitude = magnitudes[row];
      const scaled = f64x2.div(f64x2(error, error + f64.EPSILON * magnitude), pivots.splat(row));
      square += f64x2.extract_lane(f64x2.mul(scaled, scaled), 0);
      if (f64x2.extract_lane(scaled, 1) > uncertainty) uncertainty = f64x2.extract_lane(scaled, 1);
      const excess = error - rounding * magnitude;
      if (excess <= 0) continue;
      size.excessSquare += (excess / pivots[row]) * (excess / pivots[row]);
      size.rowwise = max(size.rowwise, excess / (magnitude + size.floor));
    }
    size.square = square;
    size.uncertainty = uncertainty;
  }
}

/** Sets to 0 each residual that is below its component's fraction of its row's magnitude, and of the floor. */
export function clearSmallResiduals(
  from: i32,
  to: i32,
  residual: Floats,
  magnitudes: Floats,
  components: Ints,
  shares: Floats,
  floors: Floats,
): void {
  for (let row = from; row < to; row++) {
    const component = components[row];
    if (abs(residual[row]) <= shares[component] * (magnitudes[row] + floors[component])) residual[row] = 0;
  }
}

/** target = each component's factor, over the pivots. */
export function fillWeights(
  from: i32,
  to: i32,
  target: Floats,
  components: Ints,
  factors: Floats,
  pivots: Floats,
): void {
  for (let row = from; row < to; row++) target[row] = factors[components[row]] / pivots[row];
}

/**
 * Turns a residual into a right side of the size of its uncertainty, times a factor, and no less than its component's
 * level times the pivot. It is positive, which excites the near-null mode of a weakly held part. It varies with the
 * signs of the solution and at random, which excites any other mode of low energy.
 */
export function perturbLoad(
  from: i32,
  to: i32,
  residual: Floats,
  magnitudes: Floats,
  solution: Floats,
  random: Floats,
  pivots: Floats,
  components: Ints,
  levels: Floats,
  factor: f64,
): void {
  for (let row = from; row < to; row++) {
    const own = abs(residual[row]) + f64.EPSILON * magnitudes[row];
    const least = pivots[row] * levels[components[row]];
    residual[row] = factor * max(own, least) * (1 + 0.4 * (copysign(1, solution[row]) + random[row]));
  }
}
