import { indices } from "../../base/arrays.ts";
import type { Scalar } from "../../compiler/graph.ts";
import { facesOf } from "../elements/faces.ts";
import type { LawMethod } from "../law.ts";
import { runAll, runOnPairs, type SweepLoop } from "../sweep/loop.ts";
import { LawSweep } from "./law-sweep.ts";
import type { StateLayout } from "./layout.ts";
import { subcellLoops } from "./volume.ts";

/** The logistic curve gives 1e-4 to a cell with no energy in its highest modes. */
const SHARPNESS = Math.log(9999);
const MIN_BLENDING = 0.001;
/** A cell is on a shore if its least depth is under so many dry depths, or under this fraction of its greatest. */
const SHORELINE = { dryDepths: 100, depthRatio: 0.05 };

function modeLoops(layout: StateLayout, indicator: Scalar): SweepLoop[] {
  const { slots, cell } = layout;
  return indices(cell.dimension).map((axis) => {
    const sweep = new LawSweep(layout);
    const nodes = sweep.lineNodes(axis);
    const values = nodes.map((node) =>
      axis === 0 ? sweep.at([indicator], sweep.point("node", node))[0] : sweep.read("node", slots.modes + node),
    );
    for (const [mode, node] of nodes.entries()) {
      sweep.set("node", slots.modes + node, sweep.combine(cell.line.toModes[mode], values));
    }
    return sweep.overLines(axis);
  });
}

/** The energy of all modes, of all but the highest, and of all but the two highest. */
function energyLoop(layout: StateLayout): SweepLoop {
  const { slots, cell } = layout;
  const sweep = new LawSweep(layout);
  const mode = sweep.read("node", slots.modes);
  for (const [dropped, slot] of slots.energies.entries()) {
    sweep.reduce("sum", slot, sweep.graph.multiply(sweep.read("row", dropped), sweep.graph.multiply(mode, mode)));
  }
  return sweep.overNodes((node) =>
    slots.energies.map((_, dropped) => Number(Math.max(...cell.steps[node]) <= cell.degree - dropped)),
  );
}

function depthLoop(layout: StateLayout, depth: number): SweepLoop {
  const sweep = new LawSweep(layout);
  const value = sweep.point("node").state[depth];
  sweep.reduce("min", layout.slots.depths.least, value);
  sweep.reduce("max", layout.slots.depths.greatest, value);
  return sweep.overNodes();
}

/**
 * The shock capturing of [Hennemann2021]: a cell blends in finite volumes on its subcells, by how much energy its
 * highest modes have. On a shore it uses them alone.
 */
export class ShockCapturing {
  private readonly indicatorLoops: readonly SweepLoop[];
  private readonly subcells: readonly SweepLoop[];
  /** The two cells of each inner face. */
  private readonly neighbours: Int32Array;
  private readonly unsmoothed: Float64Array;
  private readonly threshold: number;

  constructor(
    private readonly layout: StateLayout,
    method: LawMethod,
  ) {
    const { indicator, water, law } = layout.system;
    this.indicatorLoops = [
      ...(indicator ? [...modeLoops(layout, indicator), energyLoop(layout)] : []),
      ...(water ? [depthLoop(layout, water.depth)] : []),
    ];
    this.subcells = subcellLoops(layout, method);
    this.neighbours = Int32Array.from(
      facesOf(law.mesh, law.degree).flatMap(({ inner, outer }) => (outer ? [inner.cell, outer.cell] : [])),
    );
    this.unsmoothed = new Float64Array(layout.cells.count);
    this.threshold = 0.5 * 10 ** (-1.8 * (law.degree + 1) ** 0.25);
  }

  /** Sets each cell's blending factor from the current state. */
  update(): void {
    const { cells, system } = this.layout;
    runAll(this.indicatorLoops, cells);
    if (system.law.shocks) this.findShocks(system.law.shocks);
    this.smoothOverNeighbours();
    if (system.water) this.markShorelineCells(system.water);
  }

  addSubcellRates(): void {
    const { cells, slots } = this.layout;
    for (let pair = 0; pair < cells.pairs; pair++) {
      const at = cells.index(2 * pair, slots.blending);
      if (cells.values[at] > 0 || cells.values[at + 1] > 0) runOnPairs(this.subcells, pair, 1);
    }
  }

  private findShocks({ maxBlending }: { maxBlending: number }): void {
    const { cells, slots, cell: shape } = this.layout;
    const { values } = cells;
    for (let cell = 0; cell < cells.count; cell++) {
      const all = values[cells.index(cell, slots.energies[0])];
      const lower = values[cells.index(cell, slots.energies[1])];
      const lowest = values[cells.index(cell, slots.energies[2])];
      const highest = all > 0 ? 1 - lower / all : 0;
      // Below degree 3 the second highest mode is the slope, which a smooth solution has too.
      const next = lower > 0 && shape.degree > 2 ? 1 - lowest / lower : 0;
      const excess = Math.max(highest, next) / this.threshold - 1;
      const factor = excess < -0.9 ? 0 : 1 / (1 + Math.exp(-SHARPNESS * excess));
      this.unsmoothed[cell] = factor < MIN_BLENDING ? 0 : Math.min(factor, maxBlending);
    }
  }

  /** Raises each cell's factor to at least half that of each neighbour. */
  private smoothOverNeighbours(): void {
    const { cells, slots } = this.layout;
    const { unsmoothed, neighbours } = this;
    for (let cell = 0; cell < cells.count; cell++) cells.values[cells.index(cell, slots.blending)] = unsmoothed[cell];
    for (let end = 0; end < neighbours.length; end++) {
      const half = 0.5 * unsmoothed[neighbours[end]];
      if (half === 0) continue;
      const at = cells.index(neighbours[end ^ 1], slots.blending);
      cells.values[at] = Math.max(cells.values[at], half);
    }
  }

  private markShorelineCells({ dry }: { dry: number }): void {
    const { cells, slots } = this.layout;
    const { values } = cells;
    for (let cell = 0; cell < cells.count; cell++) {
      const shallow = Math.max(
        SHORELINE.dryDepths * dry,
        SHORELINE.depthRatio * values[cells.index(cell, slots.depths.greatest)],
      );
      if (values[cells.index(cell, slots.depths.least)] < shallow) values[cells.index(cell, slots.blending)] = 1;
    }
  }
}
