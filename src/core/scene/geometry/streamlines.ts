import { type Quantity, quantityAt } from "../../analysis/quantity.ts";
import {
  addScaled,
  distance,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vector,
  vectorOf,
} from "../../base/vector.ts";
import { evaluateInCell, type LagrangeField } from "../../field/field.ts";
import { CellMap } from "../../mesh/geometry.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import { Walker } from "../../mesh/walk.ts";
import type { LevelOfDetail } from "./buffer.ts";
import { type LineSegments, SegmentCollector } from "./markers.ts";
import { type Seed, SpatialHash } from "./seeds.ts";

const STEP_PIXELS = 4;
const MAX_STEPS = 2500;
const MAX_POINTS = 40_000;
/** A line stops when it comes this much of the spacing near another. */
const CLOSEST_APPROACH = 0.45;
/** The length of a line from a seed in each direction, in diagonals of the mesh. */
const MAX_SEEDED_DIAGONALS = 3;
const STEPS_BETWEEN_HEADS = 45;

/** Follows a field's direction with the classical Runge-Kutta method, in steps of one length. */
class StreamlineIntegrator {
  private readonly walker: Walker;
  private readonly map: CellMap;

  /** A speed below `minSpeed` counts as 0. */
  constructor(
    private readonly field: LagrangeField,
    private readonly minSpeed: number,
  ) {
    this.walker = new Walker(field.space.mesh);
    this.map = new CellMap(field.space.mesh);
  }

  direction(cellPoint: CellPoint): Vector | undefined {
    const velocity = vectorOf(evaluateInCell(this.field, cellPoint));
    return length(velocity) > this.minSpeed && length(velocity) < Infinity ? normalize(velocity) : undefined;
  }

  /** Nothing at a stagnation point, where the direction turns round within a step. */
  step(from: CellPoint, size: number): (Seed & { blocked: boolean }) | undefined {
    const slopes: Vector[] = [];
    for (const fraction of [0, 0.5, 0.5, 1]) {
      const slope = this.direction(
        fraction === 0
          ? from
          : this.walker.walk(from.cell, from.reference, scale(slopes[slopes.length - 1], fraction * size)),
      );
      if (!slope && slopes.length === 0) return undefined;
      if (slope && slopes.length > 0 && dot(slope, slopes[0]) < 0) return undefined;
      slopes.push(slope ?? slopes[0]);
    }
    const mean = slopes.reduce(
      (total, slope, placement) => addScaled(total, slope, [1, 2, 2, 1][placement] / 6),
      scale(slopes[0], 0),
    );
    const arrival = this.walker.walk(from.cell, from.reference, scale(mean, size));
    return { ...arrival, position: this.map.select(arrival.cell).position(arrival.reference) };
  }
}

export interface StreamlineLayout {
  readonly topSpeed: number;
  readonly detail: LevelOfDetail;
  /** Lines end at a cell whose entry is 0. */
  readonly kept?: Uint8Array;
}

/** Whether two points that follow each other are on opposite sides of a periodic mesh. */
export function isJump(from: Seed, to: Seed, detail: LevelOfDetail): boolean {
  return distance(from.position, to.position) > 2 * STEP_PIXELS * detail.pixel;
}

/** The whole streamline through each seed, as far as its limit of steps in each direction. */
export function linesThrough(field: LagrangeField, seeds: readonly Seed[], layout: StreamlineLayout): Seed[][] {
  const { topSpeed, detail, kept } = layout;
  const tracer = new StreamlineIntegrator(field, 1e-7 * topSpeed);
  const stepSize = STEP_PIXELS * detail.pixel;
  const stepCount = Math.min(MAX_STEPS, (MAX_SEEDED_DIAGONALS * detail.size) / stepSize, MAX_POINTS / seeds.length);
  const follow = (seed: Seed, sign: number): Seed[] => {
    const points = [seed];
    while (points.length < stepCount) {
      const next = tracer.step(points[points.length - 1], sign * stepSize);
      if (!next || kept?.[next.cell] === 0) break;
      points.push(next);
      if (points.length > 6 && distance(next.position, seed.position) < 0.6 * stepSize) return [...points, seed];
      if (next.blocked) break;
    }
    return points;
  };
  return seeds.map((seed) => {
    const ahead = follow(seed, 1);
    const isClosed = ahead.length > 1 && ahead.at(-1) === seed;
    return isClosed ? ahead : [...follow(seed, -1).slice(1).reverse(), ...ahead];
  });
}

/** Lines with arrowheads, coloured by a quantity. */
export function lineSegments(
  lines: readonly (readonly Seed[])[],
  quantity: Quantity,
  detail: LevelOfDetail,
): LineSegments {
  const segments = new SegmentCollector(detail, quantity.space.mesh.dimension);
  for (const line of lines) {
    const values = line.map((point) => quantityAt(quantity, point));
    const firstHead = Math.floor(line.length / 2) % STEPS_BETWEEN_HEADS;
    for (let at = 1; at < line.length; at++) {
      const [from, to] = [line[at - 1], line[at]];
      if (isJump(from, to, detail)) continue;
      segments.add(from.position, to.position, [values[at - 1], values[at]], [from, to]);
      if (at % STEPS_BETWEEN_HEADS === firstHead)
        segments.addHead(to.position, subtract(to.position, from.position), 7, values[at], to);
    }
  }
  return segments.finish();
}

/** Evenly spaced streamlines [Jobard1997]. Each starts from a seed that no other has passed. */
export function evenLines(
  field: LagrangeField,
  seeds: readonly Seed[],
  spacing: number,
  layout: StreamlineLayout,
): Seed[][] {
  const { topSpeed, detail, kept } = layout;
  const tracer = new StreamlineIntegrator(field, 1e-7 * topSpeed);
  const occupied = new SpatialHash(spacing);
  const lines: Seed[][] = [];
  const stepSize = STEP_PIXELS * detail.pixel;
  const lag = Math.ceil((2 * spacing) / stepSize);

  const follow = (seed: Seed, sign: number, others: SpatialHash): Seed[] => {
    const points = [seed];
    const own = new SpatialHash(spacing);
    while (points.length < MAX_STEPS) {
      const next = tracer.step(points[points.length - 1], sign * stepSize);
      if (!next || kept?.[next.cell] === 0 || !detail.isInView(next.position, 0)) break;
      if ([occupied, others].some((near) => near.hasNear(next.position, CLOSEST_APPROACH * spacing))) break;
      points.push(next);
      if (points.length > 6 && distance(next.position, seed.position) < stepSize) return [...points, seed];
      if (points.length > lag) own.add(points[points.length - lag].position);
      if (next.blocked || own.hasNear(next.position, 0.5 * stepSize)) break;
    }
    return points;
  };

  let total = 0;
  const speedAt = (seed: Seed): number => length(vectorOf(evaluateInCell(field, seed))) || 0;
  const fastestFirst = seeds.map((seed) => ({ seed, speed: speedAt(seed) })).sort((a, b) => b.speed - a.speed);
  for (const { seed } of fastestFirst) {
    if (total > MAX_POINTS || occupied.hasNear(seed.position)) continue;
    const ahead = follow(seed, 1, new SpatialHash(spacing));
    const passed = new SpatialHash(spacing);
    for (const { position } of ahead.slice(lag)) passed.add(position);
    const isClosed = ahead.length > 1 && ahead.at(-1) === seed;
    const line = isClosed ? ahead : [...follow(seed, -1, passed).slice(1).reverse(), ...ahead];
    if (line.length < lag / 2 && !isClosed) continue;
    total += line.length;
    for (const { position } of line) occupied.add(position);
    lines.push(line);
  }
  return lines;
}
