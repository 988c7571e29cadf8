import type { Arena } from "../../../kernels/arena.ts";
import { indices } from "../../base/arrays.ts";
import type { Vector } from "../../base/vector.ts";
import { CellMap } from "../../mesh/geometry.ts";
import { countOf, type Mesh } from "../../mesh/mesh.ts";
import { collocate } from "../elements/collocation.ts";
import { type SpectralCell, spectralCell } from "../elements/line.ts";
import { type Metrics, metricsOf } from "../elements/metrics.ts";
import { Records } from "../sweep/loop.ts";
import type { LawSystem } from "../system.ts";

/** The numbers that change from stage to stage. The last two are the Runge-Kutta coefficients. */
export const CLOCK = { time: 0, step: 1, first: 2, second: 3 } as const;

/** Where a cell keeps things. What it has for each node takes a run of slots, of which this is the first. */
export class Slots {
  count = 0;
  readonly state: readonly number[];
  /** The time derivative times the Jacobian, less the source. */
  readonly rate: readonly number[];
  /** The state as the step began, */
  readonly start: readonly number[];
  /** and as it was marked. */
  readonly marked: readonly number[];
  /** The second register of the low-storage scheme. */
  readonly register: readonly number[];
  readonly known: readonly number[];
  readonly gradient: readonly number[];
  readonly modes: number;
  readonly inverseJacobian: number;
  /** By axis and component, unless it is 0 throughout. */
  readonly metric: readonly (readonly (number | undefined)[])[];

  // One for each cell.
  readonly blending = this.take(1);
  readonly energies = this.takeSeveral(3, 1);
  readonly depths = { least: this.take(1), most: this.take(1) };
  readonly speeds = this.takeSeveral(3, 1);
  readonly diffusion = this.take(1);
  readonly magnitude = this.take(1);
  readonly volume = this.take(1);
  readonly totals: readonly number[];
  readonly least: readonly number[];
  readonly squeeze: readonly number[];

  constructor(
    { balances, symbols, gradients, positive }: LawSystem,
    { size, dimension }: SpectralCell,
    metrics: Metrics,
  ) {
    this.totals = this.takeSeveral(balances.length, 1);
    this.least = this.takeSeveral(positive.length, 1);
    this.squeeze = this.takeSeveral(positive.length, 1);
    const metricWidth = metrics.isUniform ? 1 : size;
    this.inverseJacobian = this.take(metricWidth);
    this.metric = indices(dimension).map((axis) =>
      indices(dimension).map((component) => (metrics.vanishes(axis, component) ? undefined : this.take(metricWidth))),
    );
    this.known = this.takeSeveral(symbols.known.length, size);
    this.state = this.takeSeveral(balances.length, size);
    this.rate = this.takeSeveral(balances.length, size);
    this.gradient = this.takeSeveral(gradients.length, size);
    this.modes = this.take(size);
    this.register = this.takeSeveral(balances.length, size);
    this.start = this.takeSeveral(balances.length, size);
    this.marked = this.takeSeveral(balances.length, size);
  }

  private take(width: number): number {
    this.count += width;
    return this.count - width;
  }

  private takeSeveral(count: number, width: number): number[] {
    return indices(count).map(() => this.take(width));
  }
}

/** A system laid out in the heap, on the nodes of its mesh. */
export class StateLayout {
  readonly mesh: Mesh;
  readonly cell: SpectralCell;
  readonly metrics: Metrics;
  readonly slots: Slots;
  readonly cells: Records;
  readonly clock: Float64Array;

  constructor(
    readonly system: LawSystem,
    arena: Arena,
  ) {
    const { mesh, degree } = system.law;
    this.mesh = mesh;
    this.cell = spectralCell(mesh.dimension, degree);
    this.metrics = metricsOf(mesh, degree);
    this.slots = new Slots(system, this.cell, this.metrics);
    this.cells = new Records(arena, countOf(mesh.cells), this.slots.count);
    this.clock = arena.zeros(Object.keys(CLOCK).length);
    this.storeMetrics();
    for (const [index, expression] of system.symbols.known.entries()) {
      this.store(this.slots.known[index], collocate(mesh, degree, expression)[0]);
    }
  }

  /** Takes a value for each node, cell after cell. */
  store(slot: number, nodal: Float64Array): void {
    const { cells } = this;
    const { size } = this.cell;
    for (let cell = 0; cell < cells.count; cell++) {
      const first = cells.index(cell, slot);
      for (let node = 0; node < size; node++) cells.values[first + 2 * node] = nodal[cell * size + node];
    }
  }

  fetch(slot: number, size: number = this.cell.size): Float64Array {
    const { cells } = this;
    const nodal = new Float64Array(cells.count * size);
    for (let cell = 0; cell < cells.count; cell++) {
      const first = cells.index(cell, slot);
      for (let node = 0; node < size; node++) nodal[cell * size + node] = cells.values[first + 2 * node];
    }
    return nodal;
  }

  centreOf(cell: number): Vector {
    return new CellMap(this.mesh).select(cell).position(spectralCell(this.mesh.dimension, 0).points[0]);
  }

  private storeMetrics(): void {
    const { cells, slots, metrics } = this;
    const width = metrics.isUniform ? 1 : this.cell.size;
    for (let cell = 0; cell < cells.count; cell++) {
      for (let node = 0; node < width; node++) {
        cells.values[cells.index(cell, slots.inverseJacobian + node)] = 1 / metrics.jacobian(cell, node);
        for (const [axis, places] of slots.metric.entries()) {
          for (const [component, value] of metrics.vector(cell, node, axis).entries()) {
            const slot = places[component];
            if (slot !== undefined) cells.values[cells.index(cell, slot + node)] = value;
          }
        }
      }
    }
  }
}
