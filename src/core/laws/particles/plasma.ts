import { indices, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Field, LagrangeField } from "../../field/field.ts";
import { type LagrangeSpace, lagrangeSpace } from "../../field/space.ts";
import type { Evolution } from "../evolution.ts";
import { cloudField, particlePositions } from "./cloud.ts";

export interface Species {
  /** Their values are their velocities. */
  readonly particles: LagrangeField;
  readonly charge: number;
  readonly mass: number;
  /** The mean number of real particles per unit of length. */
  readonly density: number;
}

/** The default step, in units of 1 over the plasma frequency. Leapfrog is unstable from 2. */
const DEFAULT_STEP = 0.1;

/** Linear finite elements on a periodic line, in the order of x. Node `count` is node 0 again. */
class PeriodicPoisson {
  readonly count: number;
  readonly length: number;
  /** The mesh's vertex at each node. */
  readonly vertices: readonly number[];
  readonly coordinates: Float64Array;
  /** The integral of the charge against each hat function. */
  readonly load: Float64Array;
  readonly potential: Float64Array;
  /** At the nodes: the mean of -φ' over the two cells there. */
  readonly field: Float64Array;
  private readonly cellField: Float64Array;

  constructor({ mesh }: LagrangeSpace) {
    this.vertices = indices(mesh.vertexCount).sort((a, b) => mesh.nodes[a] - mesh.nodes[b]);
    this.coordinates = Float64Array.from(this.vertices, (vertex) => mesh.nodes[vertex]);
    this.count = mesh.vertexCount - 1;
    this.length = this.coordinates[this.count] - this.coordinates[0];
    [this.load, this.potential, this.field] = indices(3).map(() => new Float64Array(this.count + 1));
    this.cellField = new Float64Array(this.count);
  }

  wrap(position: number): number {
    return position - this.length * Math.floor((position - this.coordinates[0]) / this.length);
  }

  /** The search starts from the cell that a uniform grid would give. */
  cellOf(position: number): number {
    const { coordinates, count } = this;
    let cell = Math.max(Math.min(Math.floor((count * (position - coordinates[0])) / this.length), count - 1), 0);
    while (cell > 0 && position < coordinates[cell]) cell--;
    while (cell < count - 1 && position >= coordinates[cell + 1]) cell++;
    return cell;
  }

  width(cell: number): number {
    return this.coordinates[cell + 1] - this.coordinates[cell];
  }

  /**
   * Solves ∫ φ' v' = ∫ (ρ - mean ρ) v for φ of mean 0. The equation of a node says by how much -φ' jumps there, so
   * the system is solved by summing twice.
   */
  solve(): void {
    const { count, length, load, cellField, potential, field } = this;
    const background = load.reduce((total, charge) => total + charge, 0) / length;
    let drop = 0;
    cellField[0] = 0;
    for (let cell = 1; cell < count; cell++) {
      cellField[cell] = cellField[cell - 1] + load[cell] - (background * (this.width(cell - 1) + this.width(cell))) / 2;
      drop += cellField[cell] * this.width(cell);
    }
    let integral = 0;
    potential[0] = 0;
    for (let cell = 0; cell < count; cell++) {
      cellField[cell] -= drop / length;
      potential[cell + 1] = potential[cell] - cellField[cell] * this.width(cell);
      integral += ((potential[cell] + potential[cell + 1]) * this.width(cell)) / 2;
    }
    for (let node = 0; node <= count; node++) {
      const before = (node + count - 1) % count;
      const after = node % count;
      const weighted = cellField[before] * this.width(after) + cellField[after] * this.width(before);
      field[node] = weighted / (this.width(before) + this.width(after));
      potential[node] -= integral / length;
    }
  }
}

interface SpeciesState extends Species {
  readonly positions: Float64Array;
  readonly velocities: Float64Array;
}

/** Electrostatic particle-in-cell on a neutralising background, with a permittivity of 1. */
export class Plasma implements Evolution {
  private readonly grid: PeriodicPoisson;
  private readonly step: number;
  private readonly potential: Pick<LagrangeField, "name" | "space">;
  private states: readonly SpeciesState[];
  private checkpoint: { time: number; states: readonly SpeciesState[] } | undefined;

  constructor(
    potential: Pick<Field, "name" | "space">,
    species: readonly Species[],
    public time: number,
    step?: number,
  ) {
    const { mesh } = potential.space;
    if (mesh.dimension !== 1 || !mesh.periods?.length) {
      throw new InputError('A plasma needs a periodic line: grid("edge", 64, periodic = ["x"]).');
    }
    this.potential = { name: potential.name, space: lagrangeSpace(mesh, { degree: 1, continuous: true }) };
    if (potential.space !== this.potential.space) {
      throw new InputError(`The potential ${potential.name} must be in a scalar space "P1".`);
    }
    const frequency = Math.sqrt(sum(species.map(({ charge, mass, density }) => (density * charge ** 2) / mass)));
    this.step = step ?? DEFAULT_STEP / frequency;
    if (this.step * frequency >= 2) {
      const limit = Number((2 / frequency).toPrecision(4));
      throw new InputError(
        `Leapfrog is unstable at this step. It must be under 2 over the plasma frequency: ${limit}.`,
      );
    }
    const grid = new PeriodicPoisson(this.potential.space);
    this.grid = grid;
    this.states = species.map((each) => ({
      ...each,
      positions: particlePositions(each.particles).map((position) => grid.wrap(position)),
      velocities: each.particles.values.slice(),
    }));
    this.depositAndSolve();
  }

  stableStep(): number {
    return this.step;
  }

  /** Leapfrog as kick, drift, kick, so that positions and velocities are known at the same time. */
  advance(until: number): void {
    const step = until - this.time;
    this.kick(step / 2);
    for (const { positions, velocities } of this.states) {
      for (let at = 0; at < positions.length; at++)
        positions[at] = this.grid.wrap(positions[at] + step * velocities[at]);
    }
    this.depositAndSolve();
    this.kick(step / 2);
    this.time = until;
  }

  saveCheckpoint(): void {
    const states = this.states.map((state) => ({
      ...state,
      positions: state.positions.slice(),
      velocities: state.velocities.slice(),
    }));
    this.checkpoint = { time: this.time, states };
  }

  restoreCheckpoint(): void {
    if (this.checkpoint) ({ time: this.time, states: this.states } = this.checkpoint);
    this.depositAndSolve();
  }

  fields(): LagrangeField[] {
    const { mesh } = this.potential.space;
    const values = new Float64Array(mesh.vertexCount);
    for (const [node, vertex] of this.grid.vertices.entries()) values[vertex] = this.grid.potential[node];
    const clouds = this.states.map(({ particles, positions, velocities }) =>
      cloudField(particles.name, mesh, positions, velocities.slice()),
    );
    return [...clouds, { ...this.potential, values }];
  }

  /** Deposits each particle's charge on the two nodes around it by their hat functions, and solves for the field. */
  private depositAndSolve(): void {
    const { grid } = this;
    grid.load.fill(0);
    for (const { positions, charge, density } of this.states) {
      const each = (charge * density * grid.length) / positions.length;
      for (let at = 0; at < positions.length; at++) {
        const cell = grid.cellOf(positions[at]);
        const weight = (positions[at] - grid.coordinates[cell]) / grid.width(cell);
        grid.load[cell] += each * (1 - weight);
        grid.load[cell + 1] += each * weight;
      }
    }
    grid.solve();
  }

  /**
   * Accelerates the particles. The field is gathered with the weights of the deposition, which on equal cells conserves
   * momentum.
   */
  private kick(duration: number): void {
    const { grid } = this;
    for (const { positions, velocities, charge, mass } of this.states) {
      const factor = (duration * charge) / mass;
      for (let at = 0; at < positions.length; at++) {
        const cell = grid.cellOf(positions[at]);
        const weight = (positions[at] - grid.coordinates[cell]) / grid.width(cell);
        velocities[at] += factor * ((1 - weight) * grid.field[cell] + weight * grid.field[cell + 1]);
      }
    }
  }
}
