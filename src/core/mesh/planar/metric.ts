/** A symmetric matrix of the plane: xx, xy and yy. As a metric, it gives the wanted edges the length 1. */
export type Metric = readonly [number, number, number];

/** The matrix with the same axes, and a function of each eigenvalue. */
export function mapEigenvalues([xx, xy, yy]: Metric, map: (value: number, other: number) => number): Metric {
  const [mean, spread] = [(xx + yy) / 2, Math.hypot((xx - yy) / 2, xy)];
  const large = mean + (mean < 0 ? -spread : spread);
  // This keeps the digits of the smaller one.
  const small = (xx * yy - xy * xy) / large || 0;
  const [high, low] = mean < 0 ? [map(small, large), map(large, small)] : [map(large, small), map(small, large)];
  const [cosine, sine] = spread > 0 ? [(xx - yy) / (2 * spread), xy / spread] : [1, 0];
  return [
    (high * (1 + cosine) + low * (1 - cosine)) / 2,
    ((high - low) * sine) / 2,
    (high * (1 - cosine) + low * (1 + cosine)) / 2,
  ];
}

export function squaredLengthIn([xx, xy, yy]: Metric, dx: number, dy: number): number {
  return xx * dx * dx + 2 * xy * dx * dy + yy * dy * dy;
}

/** S · M · S */
function congruence([a, b, c]: Metric, middle: Metric): Metric {
  const [xx, xy, yy] = middle;
  return [squaredLengthIn(middle, a, b), xx * a * b + xy * (a * c + b * b) + yy * b * c, squaredLengthIn(middle, b, c)];
}

/** The metric with the largest unit ellipse inside those of two others. It is the first itself if that is inside. */
export function intersect(first: Metric, second: Metric): Metric {
  const relative = congruence(
    mapEigenvalues(first, (value) => 1 / Math.sqrt(value)),
    second,
  );
  const largest = (relative[0] + relative[2]) / 2 + Math.hypot((relative[0] - relative[2]) / 2, relative[1]);
  if (largest < 1.02) return first;
  return congruence(
    mapEigenvalues(first, Math.sqrt),
    mapEigenvalues(relative, (value) => Math.max(value, 1)),
  );
}
