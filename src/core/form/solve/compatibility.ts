import type { Monitor } from "./problem.ts";
import type { Sizes } from "./sizes.ts";
import type { System } from "./system.ts";

type Vector = Float64Array;

const TOLERATED_IMBALANCE = 0.02;

/** A mean's multiplier acts as a uniform source, which is 0 when the data are compatible. */
export function warnIfIncompatible(
  system: System,
  { state, rightSide, sizes }: { state: Vector; rightSide: Vector; sizes: Sizes },
  tolerance: number,
  monitor: Monitor,
): void {
  const { components, unknowns, problem } = system;
  for (const [index, { slot }] of problem.means.entries()) {
    const imbalance = Math.abs(state[system.constraints.reduction.size + index]);
    const component = components.slots.indexOf(slot);
    let sources = 0;
    let terms = 0;
    for (let row = 0; row < state.length; row++) {
      if (components.of[row] !== component) continue;
      sources += Math.abs(rightSide[row]);
      terms += sizes.scaling.pivots[row] * sizes.scales[component];
    }
    // Where a penalty gives the velocity, its fluxes are among the terms: a share as large as the boundary's.
    const nodes = unknowns.offsets[slot + 1] - unknowns.offsets[slot];
    const isConstraint = !system.form.coupledSlots()[slot].includes(slot);
    const fluxes = isConstraint ? (0.1 * terms) / nodes ** (1 / system.dimension) : 0;
    const isNoise = imbalance <= Math.max(1e-13, 0.01 * tolerance) * terms;
    if (isNoise || imbalance <= TOLERATED_IMBALANCE * Math.max(sources, fluxes)) continue;
    monitor.warn(
      `The data are far from compatible with mean(${problem.unknowns[slot].name}): sources and boundary fluxes are out of balance by ${imbalance.toPrecision(3)}. A uniform source was added to make up for it.`,
    );
  }
}
