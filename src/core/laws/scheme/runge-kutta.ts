import type { Scalar } from "../../compiler/graph.ts";
import type { LawMethod } from "../law.ts";
import type { SweepLoop } from "../sweep/loop.ts";
import { LawSweep } from "./law-sweep.ts";
import { STAGE, type StateLayout } from "./layout.ts";

/** For each stage: when it is, as a fraction of the step, and its two coefficients. */
export interface RungeKuttaCoefficients {
  readonly times: readonly number[];
  readonly first: readonly number[];
  readonly second: readonly number[];
}

export const RUNGE_KUTTA_SCHEMES: Record<LawMethod["scheme"], RungeKuttaCoefficients> = {
  /** The low-storage scheme of [Carpenter1994], of order 4: k = first · k + Δt f, and u = u + second · k. */
  low_storage: {
    times: [
      0,
      1432997174477 / 9575080441755,
      2526269341429 / 6820363962896,
      2006345519317 / 3224310063776,
      2802321613138 / 2924317926251,
    ],
    first: [
      0,
      -567301805773 / 1357537059087,
      -2404267990393 / 2016746695238,
      -3550918686646 / 2091501179385,
      -1275806237668 / 842570457699,
    ],
    second: [
      1432997174477 / 9575080441755,
      5161836677717 / 13612068292357,
      1720146321549 / 2090206949498,
      3134564353537 / 4481467310338,
      2277821191437 / 14882151754819,
    ],
  },
  /** From [Kraaijevanger1991], of order 3, made of Euler half steps: u = u₀ + first · (u + second · Δt f - u₀). */
  ssp: { times: [0, 0.5, 1, 0.5], first: [1, 1, 1 / 3, 1], second: [0.5, 0.5, 0.5, 0.5] },
};

/** Adds the source to the rates, and moves the state on by one stage. */
export function stageLoop(layout: StateLayout, scheme: LawMethod["scheme"]): SweepLoop {
  const { slots, system } = layout;
  const sweep = new LawSweep(layout);
  const { graph } = sweep;
  const [step, first, second] = [STAGE.step, STAGE.first, STAGE.second].map((slot) => sweep.read("stageData", slot));
  const point = sweep.point("node");
  const sources = system.balances.map(({ source }) => source);
  for (const [component, source] of sweep.at(sources, point).entries()) {
    const own = (all: readonly number[]): Scalar => sweep.read("node", all[component]);
    const change = graph.multiply(step, graph.add(graph.multiply(own(slots.rate), sweep.inverseJacobian()), source));
    if (scheme === "ssp") {
      const gain = graph.add(graph.subtract(own(slots.state), own(slots.start)), graph.multiply(second, change));
      sweep.set("node", slots.state[component], graph.add(own(slots.start), graph.multiply(first, gain)));
    } else {
      // A step that failed may have left NaN in the register, which a factor 0 would not clear.
      const kept = graph.apply("select", first, graph.multiply(first, own(slots.register)), graph.zero);
      const register = graph.add(kept, change);
      sweep.set("node", slots.register[component], register);
      sweep.add("node", slots.state[component], graph.multiply(second, register));
    }
  }
  return sweep.overNodes();
}

export function copyLoop(layout: StateLayout, from: readonly number[], to: readonly number[]): SweepLoop {
  const sweep = new LawSweep(layout);
  for (const [component, slot] of to.entries()) sweep.set("node", slot, sweep.read("node", from[component]));
  return sweep.overNodes();
}
