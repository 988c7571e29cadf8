import type { LawMethod } from "../law.ts";
import { runAll, type SweepLoop } from "../sweep/loop.ts";
import type { StateLayout } from "./layout.ts";
import { ShockCapturing } from "./shock-capturing.ts";
import { runSides, type SideGroup, sideGroups } from "./sides.ts";
import { gradientScaling, localGradientLoops, volumeLoops } from "./volume.ts";

/** The right-hand side of the discontinuous Galerkin spectral element method. */
export class SpatialOperator {
  readonly sides: readonly SideGroup[];
  readonly shockCapturing: ShockCapturing | undefined;
  private readonly localGradients: readonly SweepLoop[];
  private readonly volume: readonly SweepLoop[];

  constructor(
    private readonly layout: StateLayout,
    method: LawMethod,
  ) {
    const { law, gradients } = layout.system;
    const isViscous = gradients.length > 0;
    const isBlended = law.degree > 0 && (law.shocks !== undefined || law.water !== undefined);
    this.sides = sideGroups(layout, method);
    this.shockCapturing = isBlended ? new ShockCapturing(layout, method) : undefined;
    this.localGradients = isViscous ? localGradientLoops(layout) : [];
    this.volume = [...(isViscous ? [gradientScaling(layout)] : []), ...volumeLoops(layout, method, isBlended)];
  }

  /** Computes the rates from the state and the stage's time. */
  compute(): void {
    const { cells } = this.layout;
    this.shockCapturing?.update();
    runAll(this.localGradients, cells);
    runSides(this.sides, "lifting");
    runAll(this.volume, cells);
    this.shockCapturing?.addSubcellRates();
    runSides(this.sides, "fluxes");
  }
}
