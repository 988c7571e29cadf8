/**
 * wⁿ P(n; α, 0)(t/w), by the three-term recurrence of Jacobi's polynomials. That is multiplied through by w, so w = 0,
 * at the apex of a simplex, is no special case.
 */
export function scaledJacobi(n: number, alpha: number, t: number, width: number): number {
  let previous = 1;
  let value = n === 0 ? 1 : (alpha * width + (alpha + 2) * t) / 2;
  for (let k = 2; k <= n; k++) {
    const s = 2 * k + alpha;
    const fromLast = (s - 1) * (s * (s - 2) * t + alpha * alpha * width) * value;
    const fromPrevious = 2 * (k + alpha - 1) * (k - 1) * s * width * width * previous;
    previous = value;
    value = (fromLast - fromPrevious) / (2 * k * (k + alpha) * (s - 2));
  }
  return value;
}

/** The Jacobi polynomial P(n; α, 0) and its derivative, for n ≥ 1. */
export function jacobi(n: number, alpha: number, x: number): { value: number; slope: number } {
  const [value, previous] = [scaledJacobi(n, alpha, x, 1), scaledJacobi(n - 1, alpha, x, 1)];
  const s = 2 * n + alpha;
  const slope = (n * (alpha - s * x) * value + 2 * (n + alpha) * n * previous) / (s * (1 - x * x));
  return { value, slope };
}
