import type { Scalar } from "../../compiler/graph.ts";
import { runAll, runOnPairs, type SweepLoop } from "../sweep/loop.ts";
import { LawSweep } from "./law-sweep.ts";
import type { StateLayout } from "./layout.ts";

/** The fraction of its cell mean that a quantity keeps at every node. A depth may reach 0. */
const MIN_FRACTION_OF_MEAN = 1e-5;
/** A mean depth may be negative by this fraction of the dry depth, which is rounding. */
const ROUNDING = 1e-9;

function meanState(sweep: LawSweep): Scalar[] {
  const { graph, slots } = sweep;
  const inverseVolume = graph.divide(graph.one, sweep.read("cell", slots.volume));
  return slots.totals.map((slot) => graph.multiply(sweep.read("cell", slot), inverseVolume));
}

/** The integral of the state, and the least of each quantity. */
function meanAndMinimumLoop(layout: StateLayout): SweepLoop {
  const { slots, system, cell } = layout;
  const sweep = new LawSweep(layout);
  const point = sweep.point("node");
  const weight = sweep.graph.divide(sweep.read("row", 0), sweep.inverseJacobian());
  sweep.reduce("sum", slots.volume, weight);
  for (const [component, slot] of slots.totals.entries()) {
    sweep.reduce("sum", slot, sweep.graph.multiply(weight, point.state[component]));
  }
  for (const [index, value] of sweep.at(system.positive, point).entries())
    sweep.reduce("min", slots.least[index], value);
  return sweep.overNodes((node) => [cell.weights[node]]);
}

/**
 * For each quantity, the factor θ that scales the state about its mean: 1 if no limiting is needed, and -1 if the mean
 * itself is not positive.
 */
function factorLoop(layout: StateLayout): SweepLoop {
  const { slots, system } = layout;
  const sweep = new LawSweep(layout);
  const { graph } = sweep;
  const means = sweep.at(system.positive, { ...sweep.point("node"), state: meanState(sweep) });
  for (const [index, mean] of means.entries()) {
    const water = index === 0 ? system.water : undefined;
    const least = sweep.read("cell", slots.least[index]);
    const floor = water ? graph.zero : sweep.times(MIN_FRACTION_OF_MEAN, mean);
    const needed = graph.divide(graph.subtract(mean, floor), graph.subtract(mean, least));
    // If the quantity is NaN at a node, both comparisons fail, and the cell takes its mean.
    const limited = graph.apply("select", graph.apply("less", graph.zero, needed), needed, graph.zero);
    const factor = graph.apply("select", graph.apply("lessOrEqual", floor, least), graph.one, limited);
    const isValid = graph.apply("less", graph.constant(water ? -ROUNDING * water.dry : 0), mean);
    sweep.set("cell", slots.limiterFactors[index], graph.apply("select", isValid, factor, graph.constant(-1)));
  }
  return sweep.overCells();
}

function scalingLoop(layout: StateLayout, quantity: number): SweepLoop {
  const { slots } = layout;
  const sweep = new LawSweep(layout);
  const { graph } = sweep;
  const factor = graph.apply("max", graph.zero, sweep.read("cell", slots.limiterFactors[quantity]));
  const towardsMean = graph.subtract(graph.one, factor);
  for (const [component, mean] of meanState(sweep).entries()) {
    const value = sweep.read("node", slots.state[component]);
    sweep.add("node", slots.state[component], graph.multiply(towardsMean, graph.subtract(mean, value)));
  }
  return sweep.overNodes();
}

/** Slows a film of water that is thinner than the dry depth, after Kurganov and Petrova [Kurganov2007]. */
function dryingLoop(layout: StateLayout, depth: number, dry: number): SweepLoop {
  const { slots, system } = layout;
  const sweep = new LawSweep(layout);
  const { graph } = sweep;
  const { state } = sweep.point("node");
  const water = graph.apply("max", state[depth], graph.zero);
  const square = graph.multiply(water, water);
  const damped = graph.divide(sweep.times(2, square), graph.add(square, graph.constant(dry * dry)));
  const damping = graph.apply("min", damped, graph.one);
  sweep.set("node", slots.state[depth], water);
  for (const component of system.law.momenta.flatMap((slot) => system.symbols.components[slot])) {
    sweep.set("node", slots.state[component], graph.multiply(damping, state[component]));
  }
  return sweep.overNodes();
}

/** The limiter of [Zhang2010]: it scales the state in a cell towards its mean, until each quantity is positive. */
export class PositivityLimiter {
  /** Finds each cell's factors. `limit` needs it to have run. */
  readonly factorLoops: readonly SweepLoop[];
  private readonly scalings: readonly SweepLoop[];
  private readonly drying: readonly SweepLoop[];

  constructor(private readonly layout: StateLayout) {
    const { positive, water } = layout.system;
    this.factorLoops = [meanAndMinimumLoop(layout), factorLoop(layout)];
    this.scalings = positive.flatMap((_, index) => [
      ...(index > 0 ? this.factorLoops : []),
      scalingLoop(layout, index),
    ]);
    this.drying = water ? [dryingLoop(layout, water.depth, water.dry)] : [];
  }

  /** Returns false, and leaves the work unfinished, if the mean of some cell is itself not positive. */
  limit(): boolean {
    const { cells, slots } = this.layout;
    for (let cell = 0; cell < cells.count; cell += 2) {
      let factor = 1;
      for (let index = 0; index < slots.limiterFactors.length; index++) {
        const at = cells.index(cell, slots.limiterFactors[index]);
        factor = Math.min(factor, cells.values[at], cell + 1 < cells.count ? cells.values[at + 1] : 1);
      }
      if (factor < 0) return false;
      if (factor < 1) runOnPairs(this.scalings, cell >> 1, 1);
    }
    runAll(this.drying, cells);
    return true;
  }
}
