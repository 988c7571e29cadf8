import { indices } from "../../base/arrays.ts";
import { runAll, type SweepLoop } from "../sweep/loop.ts";
import { LawSweep } from "./law-sweep.ts";
import type { StateLayout } from "./layout.ts";
import { fastestWave } from "./riemann.ts";
import { SIDE } from "./side-sweep.ts";
import { runSides, type SideGroup } from "./sides.ts";

/** A state that has grown by this factor has blown up. */
const MAX_GROWTH = 1e12;

/**
 * The largest eigenvalue of the viscous terms, for a unit diffusivity and cell, relative to the stability limit at CFL
 * 1.
 */
function viscousStiffness(degree: number): number {
  return 1 + 0.45 * (degree * (degree + 1)) ** 2;
}

function speedLoop(layout: StateLayout): SweepLoop {
  const { slots, system } = layout;
  const sweep = new LawSweep(layout);
  const { graph } = sweep;
  const point = sweep.point("node");
  const axes = indices(layout.mesh.dimension).map((axis) => {
    const { size, unit } = sweep.lengthAndDirection(sweep.metric(axis));
    const inverseWidth = graph.multiply(size, sweep.inverseJacobian());
    const [diffusivity] = sweep.at([system.diffusivity], point, unit);
    return {
      speed: graph.multiply(fastestWave(sweep, [point], unit), inverseWidth),
      diffusion: graph.multiply(diffusivity, graph.multiply(inverseWidth, inverseWidth)),
    };
  });
  for (const [axis, { speed }] of axes.entries()) sweep.reduce("max", slots.speeds[axis], speed);
  // A nonlinear diffusivity may be undefined where the gradient is 0, as it is before the first step. Such a node sets
  // no limit. If the flux itself is NaN, the state soon is too.
  const diffusion = graph.sum(axes.map((axis) => axis.diffusion));
  const isDefined = graph.apply("equal", diffusion, diffusion);
  sweep.reduce("max", slots.diffusion, graph.apply("select", isDefined, diffusion, graph.zero));
  sweep.reduce("sum", slots.magnitude, graph.sum(point.state.map((value) => graph.apply("abs", value))));
  return sweep.overNodes();
}

/** Finds the time step from the CFL condition, and checks that the state is finite and bounded. */
export class TimeStepController {
  /** 1 over the step at CFL 1. It is in an array so that setting it allocates nothing. */
  readonly frequency = new Float64Array(1);
  /** The cell that limits the step; or, after an update that failed, the first whose state is invalid. */
  cell = 0;
  private readonly loops: readonly SweepLoop[];
  private readonly stiffness: number;
  private maxMagnitude = Number.MAX_VALUE;

  constructor(
    private readonly layout: StateLayout,
    private readonly sides: readonly SideGroup[],
  ) {
    this.loops = [speedLoop(layout)];
    this.stiffness = viscousStiffness(layout.cell.degree);
  }

  /** Takes the size of the state at the last update as the reference for `MAX_GROWTH`. */
  calibrate(): void {
    const magnitudes = this.layout.fetch(this.layout.slots.magnitude, 1);
    this.maxMagnitude = MAX_GROWTH * magnitudes.reduce((a, b) => Math.max(a, b), 1);
  }

  /** Computes `frequency` from the current state, and returns whether that state is valid. */
  update(): boolean {
    const { cells, slots, cell: shape } = this.layout;
    const { values } = cells;
    const { frequency } = this;
    runAll(this.loops, cells);
    frequency[0] = 0;
    for (let cell = 0; cell < cells.count; cell++) {
      let speed = 0;
      for (let axis = 0; axis < shape.dimension; axis++) speed += values[cells.index(cell, slots.speeds[axis])];
      const cellFrequency = (shape.degree + 1) * speed + this.stiffness * values[cells.index(cell, slots.diffusion)];
      const isValid = values[cells.index(cell, slots.magnitude)] < this.maxMagnitude && speed < Infinity;
      if (cellFrequency > frequency[0] || !isValid) this.cell = cell;
      if (!isValid) return false;
      if (cellFrequency > frequency[0]) frequency[0] = cellFrequency;
    }
    this.includeBoundarySpeeds();
    return true;
  }

  /** What flows in may be faster than anything inside. */
  private includeBoundarySpeeds(): void {
    const { sides, frequency } = this;
    runSides(sides, "speeds");
    for (let index = 0; index < sides.length; index++) {
      const { records, speeds } = sides[index];
      for (let point = 0; speeds.length > 0 && point < records.count; point++) {
        const cellFrequency = (this.layout.cell.degree + 1) * records.values[records.index(point, SIDE.speed)];
        if (cellFrequency > frequency[0]) frequency[0] = cellFrequency;
      }
    }
  }
}
