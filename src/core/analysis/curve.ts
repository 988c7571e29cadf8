/** Points joined in order. A NaN leaves a gap. */
export interface Curve {
  readonly label: string;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Whether its points are particles, which are not joined. */
  readonly isScattered?: boolean;
}
