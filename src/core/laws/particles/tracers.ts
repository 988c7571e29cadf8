import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { addScaled, length, scale, spannedMeasure, type Vector, vectorOf } from "../../base/vector.ts";
import { evaluateInCell, type LagrangeField } from "../../field/field.ts";
import { CellMap } from "../../mesh/geometry.ts";
import { locate } from "../../mesh/locate.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { Walker } from "../../mesh/walk.ts";
import type { Evolution } from "../evolution.ts";
import { cloudField, particlePositions } from "./cloud.ts";

interface Tracer {
  readonly cell: number;
  readonly reference: Vector;
  readonly value: number;
}

export interface TracerCloud {
  readonly particles: LagrangeField;
  readonly mesh: Mesh;
}

/** The fraction of its cell's size that the fastest tracer crosses in a default step. */
const COURANT = 0.5;

function locateTracers({ particles, mesh }: TracerCloud): Tracer[] {
  const { dimension } = mesh;
  const positions = particlePositions(particles);
  if (particles.space.mesh.dimension !== dimension) {
    throw new InputError(`The particles ${particles.name} do not have the dimension of the mesh ${mesh.name}.`);
  }
  return indices(particles.values.length).flatMap((index) => {
    const found = locate(mesh, vectorOf(positions.subarray(index * dimension, (index + 1) * dimension)));
    return found ? [{ cell: found.cell, reference: found.reference, value: particles.values[index] }] : [];
  });
}

/** One step of the classical Runge-Kutta method. `flows` are those at its start, middle and end. */
function advect(tracers: readonly Tracer[], flows: readonly LagrangeField[], step: number): Tracer[] {
  const walker = new Walker(flows[0].space.mesh);
  return tracers.flatMap((tracer) => {
    const { cell, reference, value } = tracer;
    const velocityAhead = (flow: LagrangeField, velocity: Vector, weight: number): Vector =>
      vectorOf(evaluateInCell(flow, walker.walk(cell, reference, scale(velocity, weight * step))));
    const first = vectorOf(evaluateInCell(flows[0], tracer));
    const second = velocityAhead(flows[1], first, 0.5);
    const third = velocityAhead(flows[1], second, 0.5);
    const fourth = velocityAhead(flows[2], third, 1);
    const total = addScaled(addScaled(addScaled(first, second, 2), third, 2), fourth, 1);
    const end = walker.walk(cell, reference, scale(total, step / 6));
    return end.blocked ? [] : [{ cell: end.cell, reference: end.reference, value }];
  });
}

/** Particles that go with a flow, and keep their values. One that crosses the boundary is gone. */
export class Tracers implements Evolution {
  private tracers: readonly (readonly Tracer[])[];
  private checkpoint: { time: number; tracers: Tracers["tracers"] } | undefined;

  /** `flowsAt` gives a velocity for each cloud, on its mesh. */
  constructor(
    private readonly clouds: readonly TracerCloud[],
    private readonly flowsAt: (time: number) => Promise<LagrangeField[]>,
    public time: number,
    private readonly step?: number,
  ) {
    this.tracers = clouds.map(locateTracers);
  }

  async stableStep(): Promise<number> {
    if (this.step !== undefined) return this.step;
    let frequency = 0;
    for (const [index, flow] of (await this.flowsAt(this.time)).entries()) {
      const map = new CellMap(flow.space.mesh);
      for (const tracer of this.tracers[index]) {
        const speed = length(vectorOf(evaluateInCell(flow, tracer)));
        const jacobian = map.select(tracer.cell).jacobian(tracer.reference);
        frequency = Math.max(frequency, speed / spannedMeasure(jacobian) ** (1 / jacobian.length));
      }
    }
    return COURANT / frequency;
  }

  async advance(until: number): Promise<void> {
    const { time } = this;
    const flows: LagrangeField[][] = [];
    for (const stageTime of [time, (time + until) / 2, until]) flows.push(await this.flowsAt(stageTime));
    this.tracers = this.tracers.map((tracers, index) =>
      advect(
        tracers,
        flows.map((all) => all[index]),
        until - time,
      ),
    );
    this.time = until;
  }

  saveCheckpoint(): void {
    this.checkpoint = { time: this.time, tracers: this.tracers };
  }

  restoreCheckpoint(): void {
    if (this.checkpoint) ({ time: this.time, tracers: this.tracers } = this.checkpoint);
  }

  fields(): LagrangeField[] {
    return this.clouds.map(({ particles, mesh }, index) => {
      const map = new CellMap(mesh);
      const tracers = this.tracers[index];
      const positions = tracers.flatMap(({ cell, reference }) =>
        map.select(cell).position(reference).slice(0, mesh.dimension),
      );
      const values = Float64Array.from(tracers, ({ value }) => value);
      return cloudField(particles.name, mesh, positions, values);
    });
  }
}
