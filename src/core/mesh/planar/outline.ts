export type Point = readonly [number, number];

/** A smooth part of an outline, for t from 0 to 1. */
export interface Arc {
  at(t: number): Point;
  readonly isStraight: boolean;
  /** Of the domain that it belongs to. */
  readonly name?: string;
  /** Its name if it has none and is part of the outline. */
  readonly side?: string;
  /** The longest edge on it. */
  readonly size?: number;
}

export type ArcOptions = Pick<Arc, "name" | "size">;

export function distanceBetween(a: Point, b: Point): number {
  return Math.hypot(b[0] - a[0], b[1] - a[1]);
}

/** A coordinate that both ends share is kept exactly. */
export function pointBetween(a: Point, b: Point, t: number): Point {
  return t === 1 ? b : [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
}

/** The fraction of the way from `a` to `b` that is nearest to a point. */
export function projectOnSegment(a: Point, b: Point, [x, y]: Point): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  return Math.min(Math.max(((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
}

export function distanceToSegment(a: Point, b: Point, point: Point): number {
  return distanceBetween(point, pointBetween(a, b, projectOnSegment(a, b, point)));
}

export function describePoint(point: readonly number[]): string {
  const largest = Math.max(...point.map(Math.abs));
  return `(${point.map((value) => (Math.abs(value) < 1e-7 * largest ? 0 : Number(value.toPrecision(6)))).join(", ")})`;
}

export function straightArc(from: Point, to: Point, options: ArcOptions = {}): Arc {
  return { ...options, isStraight: true, at: (t) => pointBetween(from, to, t) };
}

export function rectangleArcs([left, right]: Point, [bottom, top]: Point): Arc[] {
  const corners: Point[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  return ["bottom", "right", "top", "left"].map((side, at) => ({
    ...straightArc(corners[at], corners[(at + 1) % 4]),
    side,
  }));
}

/** It starts at its right end, and goes anticlockwise. */
export function ellipseArc([x, y]: Point, [width, height]: Point, options: ArcOptions = {}): Arc {
  const at = (t: number): Point => {
    const angle = 2 * Math.PI * (t % 1);
    return [x + width * Math.cos(angle), y + height * Math.sin(angle)];
  };
  return { ...options, isStraight: false, at };
}

/** From one parameter to another, in either direction. */
export function partOf(arc: Arc, from: number, to: number): Arc {
  return { ...arc, at: (t) => arc.at(t === 1 ? to : from + t * (to - from)) };
}

const SAMPLES = 512;

/** The parameter of the arc's point that is nearest to another. */
export function nearestParameter(arc: Arc, point: Point): number {
  if (arc.isStraight) return projectOnSegment(arc.at(0), arc.at(1), point);
  const gap = (t: number): number => distanceBetween(arc.at(t), point);
  let [best, smallest] = [0, Infinity];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const distance = gap((sample + 0.5) / SAMPLES);
    if (distance < smallest) [best, smallest] = [(sample + 0.5) / SAMPLES, distance];
  }
  let [low, high] = [Math.max(best - 1 / SAMPLES, 0), Math.min(best + 1 / SAMPLES, 1)];
  while (high - low > 1e-14) {
    const third = (high - low) / 3;
    if (gap(low + third) < gap(high - third)) high -= third;
    else low += third;
  }
  return (low + high) / 2;
}

/** The least and the greatest coordinates, from a sample. */
export function boundsOf(arcs: readonly Arc[]): [Point, Point] {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const arc of arcs) {
    const steps = arc.isStraight ? 1 : SAMPLES;
    for (let step = 0; step <= steps; step++) {
      const [x, y] = arc.at(step / steps);
      [left, right] = [Math.min(left, x), Math.max(right, x)];
      [bottom, top] = [Math.min(bottom, y), Math.max(top, y)];
    }
  }
  return [
    [left, bottom],
    [right, top],
  ];
}
