import type { Method } from "../law.ts";
import { runAll, type SweepLoop } from "../sweep/loop.ts";
import type { StateLayout } from "./layout.ts";
import { Blending } from "./shocks.ts";
import { runSides, type SideGroup, sideGroups } from "./sides.ts";
import { gradientScaling, slopeLoops, volumeLoops } from "./volume.ts";

/** The right-hand side of the discontinuous Galerkin spectral element method. */
export class Rates {
  readonly sides: readonly SideGroup[];
  readonly blending: Blending | undefined;
  private readonly slopes: readonly SweepLoop[];
  private readonly volume: readonly SweepLoop[];

  constructor(
    private readonly layout: StateLayout,
    method: Method,
  ) {
    const { law, gradients } = layout.system;
    const isViscous = gradients.length > 0;
    const isBlended = law.degree > 0 && (law.shocks !== undefined || law.water !== undefined);
    this.sides = sideGroups(layout, method);
    this.blending = isBlended ? new Blending(layout, method) : undefined;
    this.slopes = isViscous ? slopeLoops(layout) : [];
    this.volume = [...(isViscous ? [gradientScaling(layout)] : []), ...volumeLoops(layout, method, isBlended)];
  }

  /** From the state and the clock. */
  compute(): void {
    const { cells } = this.layout;
    this.blending?.update();
    runAll(this.slopes, cells);
    runSides(this.sides, "lifting");
    runAll(this.volume, cells);
    this.blending?.addSubcellRates();
    runSides(this.sides, "fluxes");
  }
}
