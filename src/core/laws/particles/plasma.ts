import { indices, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { DiscreteFunction, Field } from "../../field/field.ts";
import { type Space, spaceOn } from "../../field/space.ts";
import type { Evolution } from "../evolution.ts";
import { cloudField, positionsOf } from "./cloud.ts";

export interface Species {
  /** Their values are their velocities. */
  readonly particles: Field;
  readonly charge: number;
  readonly mass: number;
  /** The mean number of real particles per unit of length. */
  readonly density: number;
}

/** The default step, in units of 1 over the plasma frequency. Leapfrog is unstable from 2. */
const STEP = 0.1;

/** Linear finite elements on a periodic line, in the order of x. Node `count` is node 0 again. */
class Ring {
  readonly count: number;
  readonly length: number;
  /** The mesh's vertex at each node. */
  readonly vertices: readonly number[];
  readonly places: Float64Array;
  /** The integral of the charge against each hat function. */
  readonly load: Float64Array;
  readonly potential: Float64Array;
  /** At the nodes: the mean of -φ' over the two cells there. */
  readonly field: Float64Array;
  private readonly cellField: Float64Array;

  constructor({ mesh }: Space) {
    this.vertices = indices(mesh.vertexCount).sort((a, b) => mesh.nodes[a] - mesh.nodes[b]);
    this.places = Float64Array.from(this.vertices, (vertex) => mesh.nodes[vertex]);
    this.count = mesh.vertexCount - 1;
    this.length = this.places[this.count] - this.places[0];
    [this.load, this.potential, this.field] = indices(3).map(() => new Float64Array(this.count + 1));
    this.cellField = new Float64Array(this.count);
  }

  wrap(place: number): number {
    return place - this.length * Math.floor((place - this.places[0]) / this.length);
  }

  /** It starts from where the cell would be if all were equal. */
  cellOf(place: number): number {
    const { places, count } = this;
    let cell = Math.max(Math.min(Math.floor((count * (place - places[0])) / this.length), count - 1), 0);
    while (cell > 0 && place < places[cell]) cell--;
    while (cell < count - 1 && place >= places[cell + 1]) cell++;
    return cell;
  }

  width(cell: number): number {
    return this.places[cell + 1] - this.places[cell];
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

interface Beam extends Species {
  readonly positions: Float64Array;
  readonly velocities: Float64Array;
}

/** Electrostatic particle-in-cell on a neutralising background, with a permittivity of 1. */
export class Plasma implements Evolution {
  private readonly ring: Ring;
  private readonly step: number;
  private beams: readonly Beam[];
  private readonly potential: Pick<Field, "name" | "space">;
  private marked: { time: number; beams: readonly Beam[] } | undefined;

  constructor(
    potential: Pick<DiscreteFunction, "name" | "space">,
    species: readonly Species[],
    public time: number,
    step?: number,
  ) {
    const { mesh } = potential.space;
    if (mesh.dimension !== 1 || !mesh.periods?.length) {
      throw new InputError('A plasma needs a periodic line: grid("edge", 64, periodic = ["x"]).');
    }
    this.potential = { name: potential.name, space: spaceOn(mesh, { degree: 1, continuous: true }) };
    if (potential.space !== this.potential.space) {
      throw new InputError(`The potential ${potential.name} must be in a scalar space "P1".`);
    }
    const frequency = Math.sqrt(sum(species.map(({ charge, mass, density }) => (density * charge ** 2) / mass)));
    this.step = step ?? STEP / frequency;
    if (this.step * frequency >= 2) {
      const limit = Number((2 / frequency).toPrecision(4));
      throw new InputError(
        `Leapfrog is unstable at this step. It must be under 2 over the plasma frequency: ${limit}.`,
      );
    }
    const ring = new Ring(this.potential.space);
    this.ring = ring;
    this.beams = species.map((each) => ({
      ...each,
      positions: positionsOf(each.particles).map((place) => ring.wrap(place)),
      velocities: each.particles.values.slice(),
    }));
    this.findField();
  }

  stableStep(): number {
    return this.step;
  }

  /** Leapfrog as kick, drift, kick, so that positions and velocities are known at the same time. */
  advance(until: number): void {
    const step = until - this.time;
    this.kick(step / 2);
    for (const { positions, velocities } of this.beams) {
      for (let at = 0; at < positions.length; at++)
        positions[at] = this.ring.wrap(positions[at] + step * velocities[at]);
    }
    this.findField();
    this.kick(step / 2);
    this.time = until;
  }

  mark(): void {
    const beams = this.beams.map((beam) => ({
      ...beam,
      positions: beam.positions.slice(),
      velocities: beam.velocities.slice(),
    }));
    this.marked = { time: this.time, beams };
  }

  rewind(): void {
    if (this.marked) ({ time: this.time, beams: this.beams } = this.marked);
    this.findField();
  }

  fields(): Field[] {
    const { mesh } = this.potential.space;
    const values = new Float64Array(mesh.vertexCount);
    for (const [node, vertex] of this.ring.vertices.entries()) values[vertex] = this.ring.potential[node];
    const clouds = this.beams.map(({ particles, positions, velocities }) =>
      cloudField(particles.name, mesh, positions, velocities.slice()),
    );
    return [...clouds, { ...this.potential, values }];
  }

  /** Each particle shares its charge between the two nodes around it, by their hat functions. */
  private findField(): void {
    const { ring } = this;
    ring.load.fill(0);
    for (const { positions, charge, density } of this.beams) {
      const each = (charge * density * ring.length) / positions.length;
      for (let at = 0; at < positions.length; at++) {
        const cell = ring.cellOf(positions[at]);
        const share = (positions[at] - ring.places[cell]) / ring.width(cell);
        ring.load[cell] += each * (1 - share);
        ring.load[cell + 1] += each * share;
      }
    }
    ring.solve();
  }

  /** The field is gathered with the same shares, which on equal cells conserves momentum. */
  private kick(duration: number): void {
    const { ring } = this;
    for (const { positions, velocities, charge, mass } of this.beams) {
      const factor = (duration * charge) / mass;
      for (let at = 0; at < positions.length; at++) {
        const cell = ring.cellOf(positions[at]);
        const share = (positions[at] - ring.places[cell]) / ring.width(cell);
        velocities[at] += factor * ((1 - share) * ring.field[cell] + share * ring.field[cell + 1]);
      }
    }
  }
}
