// Sizes of vectors and of residuals, for each component of the unknowns. Every total is a record in a table.

import { Floats, Ints, Table } from "./arrays";
import { Matrix } from "./sparse";

/** residual = b - A x, and magnitudes = |b| + |A| |x|. */
export function takeResidual(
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
    let sum: f64 = 0;
    let magnitude: f64 = 0;
    for (let at = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; at < end; at++) {
      const term = values[at] * solution[columns[at]];
      sum += term;
      magnitude += abs(term);
    }
    residual[row] = rightSide[row] - sum;
    magnitudes[row] = abs(rightSide[row]) + magnitude;
  }
}

@unmanaged
class Extent {
  least: f64;
  greatest: f64;
  square: f64;
}

/** Of the vector, or of its entries over their `divisors`. */
export function measureExtents(
  from: i32,
  to: i32,
  extents: Table<Extent>,
  components: Ints,
  vector: Floats,
  divisors: Floats | null,
): void {
  for (let row = from; row < to; row++) {
    const extent = extents[components[row]];
    const value = divisors ? vector[row] / divisors[row] : vector[row];
    if (value < extent.least) extent.least = value;
    if (value > extent.greatest) extent.greatest = value;
    extent.square += value * value;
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

/** `rounding` is the share of a row's magnitude that rounding can explain. */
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
  for (let row = from; row < to; row++) {
    const size = sizes[components[row]];
    const weight = 1 / pivots[row];
    const miss = abs(residual[row]);
    size.square += miss * weight * (miss * weight);
    const uncertainty = (miss + f64.EPSILON * magnitudes[row]) * weight;
    if (uncertainty > size.uncertainty) size.uncertainty = uncertainty;
    const excess = miss - rounding * magnitudes[row];
    if (excess <= 0) continue;
    size.excessSquare += excess * weight * (excess * weight);
    size.rowwise = max(size.rowwise, excess / (magnitudes[row] + size.floor));
  }
}

/** Sets to 0 each residual that is below its component's share of its row's magnitude, and of the floor. */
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
 * Turns a residual into a load of the size of its uncertainty, times a factor, and no less than its component's level
 * times the pivot. The load is positive, which excites a part that floats. It varies with the signs of the solution and
 * at random, which excites any other soft mode.
 */
export function perturbLoad(
  from: i32,
  to: i32,
  residual: Floats,
  magnitudes: Floats,
  solution: Floats,
  noise: Floats,
  pivots: Floats,
  components: Ints,
  levels: Floats,
  factor: f64,
): void {
  for (let row = from; row < to; row++) {
    const own = abs(residual[row]) + f64.EPSILON * magnitudes[row];
    const least = pivots[row] * levels[components[row]];
    residual[row] = factor * max(own, least) * (1 + 0.4 * (copysign(1, solution[row]) + noise[row]));
  }
}
