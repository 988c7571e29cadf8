import type { Arena } from "../../../kernels/arena.ts";
import { indices } from "../../base/arrays.ts";
import type { Vector } from "../../base/vector.ts";
import { CellMap } from "../../mesh/geometry.ts";
import { countOf, type Mesh } from "../../mesh/mesh.ts";
import { collocate } from "../elements/collocation.ts";
import { type Metrics, metricsOf } from "../elements/metrics.ts";
import { type SpectralCell, spectralCell } from "../elements/spectral-cell.ts";
import { PairedRecords } from "../sweep/loop.ts";
import type { LawSystem } from "../system.ts";

/** The slots of the numbers that change with each Runge-Kutta stage. The last two are the stage's coefficients. */
export const STAGE = { time: 0, step: 1, first: 2, second: 3 } as const;

/** The slots of a cell's record. A nodal quantity takes one slot for each node, and is known by the first of them. */
export class CellSlots {
  count = 0;
  readonly state: readonly number[];
  /** The time derivative times the Jacobian, less the source. */
  readonly rate: readonly number[];
  /** The state at the start of the step. */
  readonly start: readonly number[];
  /** The state at the last checkpoint. */
  readonly checkpoint: readonly number[];
  /** The second register of the low-storage scheme. */
  readonly register: readonly number[];
  readonly coefficients: readonly number[];
  readonly gradient: readonly number[];
  readonly modes: number;
  readonly inverseJacobian: number;
  /** By axis and component, unless it is 0 throughout. */
  readonly metric: readonly (readonly (number | undefined)[])[];

  // One for each cell.
  readonly blending = this.allocate(1);
  readonly energies = this.allocateSeveral(3, 1);
  readonly depths = { least: this.allocate(1), greatest: this.allocate(1) };
  readonly speeds = this.allocateSeveral(3, 1);
  readonly diffusion = this.allocate(1);
  readonly magnitude = this.allocate(1);
  readonly volume = this.allocate(1);
  readonly totals: readonly number[];
  readonly least: readonly number[];
  readonly limiterFactors: readonly number[];

  constructor(
    { balances, symbols, gradients, positive }: LawSystem,
    { size, dimension }: SpectralCell,
    metrics: Metrics,
  ) {
    this.totals = this.allocateSeveral(balances.length, 1);
    this.least = this.allocateSeveral(positive.length, 1);
    this.limiterFactors = this.allocateSeveral(positive.length, 1);
    const metricWidth = metrics.isUniform ? 1 : size;
    this.inverseJacobian = this.allocate(metricWidth);
    this.metric = indices(dimension).map((axis) =>
      indices(dimension).map((component) =>
        metrics.vanishes(axis, component) ? undefined : this.allocate(metricWidth),
      ),
    );
    this.coefficients = this.allocateSeveral(symbols.coefficients.length, size);
    this.state = this.allocateSeveral(balances.length, size);
    this.rate = this.allocateSeveral(balances.length, size);
    this.gradient = this.allocateSeveral(gradients.length, size);
    this.modes = this.allocate(size);
    this.register = this.allocateSeveral(balances.length, size);
    this.start = this.allocateSeveral(balances.length, size);
    this.checkpoint = this.allocateSeveral(balances.length, size);
  }

  private allocate(width: number): number {
    this.count += width;
    return this.count - width;
  }

  private allocateSeveral(count: number, width: number): number[] {
    return indices(count).map(() => this.allocate(width));
  }
}

/** A system laid out in the heap, on the nodes of its mesh. */
export class StateLayout {
  readonly mesh: Mesh;
  readonly cell: SpectralCell;
  readonly metrics: Metrics;
  readonly slots: CellSlots;
  readonly cells: PairedRecords;
  readonly stageData: Float64Array;

  constructor(
    readonly system: LawSystem,
    arena: Arena,
  ) {
    const { mesh, degree } = system.law;
    this.mesh = mesh;
    this.cell = spectralCell(mesh.dimension, degree);
    this.metrics = metricsOf(mesh, degree);
    this.slots = new CellSlots(system, this.cell, this.metrics);
    this.cells = new PairedRecords(arena, countOf(mesh.cells), this.slots.count);
    this.stageData = arena.zeros(Object.keys(STAGE).length);
    this.storeMetrics();
    for (const [index, expression] of system.symbols.coefficients.entries()) {
      this.store(this.slots.coefficients[index], collocate(mesh, degree, expression)[0]);
    }
  }

  /** Stores a nodal quantity, given cell after cell. */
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
        for (const [axis, componentSlots] of slots.metric.entries()) {
          for (const [component, value] of metrics.vector(cell, node, axis).entries()) {
            const slot = componentSlots[component];
            if (slot !== undefined) cells.values[cells.index(cell, slot + node)] = value;
          }
        }
      }
    }
  }
}
