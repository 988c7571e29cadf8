export interface AxisScale {
  readonly low: number;
  readonly high: number;
  readonly log: boolean;
}

export function fractionOf({ low, high, log }: AxisScale, value: number): number {
  if (!log) return (value - low) / (high - low);
  return value > 0 ? Math.log(value / low) / Math.log(high / low) : -1;
}

export function valueAtFraction({ low, high, log }: AxisScale, fraction: number): number {
  return log ? low * (high / low) ** fraction : low + fraction * (high - low);
}
