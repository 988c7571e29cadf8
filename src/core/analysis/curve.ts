/** Points joined in order. A NaN leaves a gap. */
export interface Curve {
  readonly label: string;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** By default each curve of a chart takes the next categorical colour. */
  readonly colour?: string;
  /** Whether its points are particles, which are not joined. */
  readonly isScattered?: boolean;
}
