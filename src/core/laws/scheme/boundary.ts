import { InputError } from "../../base/errors.ts";
import { listNames } from "../../base/wording.ts";
import type { Scalar } from "../../compiler/graph.ts";
import type { Face } from "../elements/faces.ts";
import type { BoundaryRule, Law, Method } from "../law.ts";
import type { NodeValues } from "./law-sweep.ts";
import { exchange, fastestWave } from "./riemann.ts";
import { SIDE, type SideSweep } from "./side-sweep.ts";

/** What a boundary does at a point. */
export interface Treatment {
  /** What leaves the cell, per unit of area. */
  readonly flux: readonly Scalar[];
  /** For each gradient, from the inner value to that on the boundary. */
  readonly jumps: readonly Scalar[];
  readonly speed: Scalar;
}

export interface BoundaryPart {
  readonly rules: readonly BoundaryRule[];
  readonly faces: Face[];
}

function uncovered({ mesh }: Law, { entity }: Face): InputError {
  const names = mesh.domains
    .filter(({ dimension, entities }) => dimension === mesh.mapDimension - 1 && entities.includes(entity))
    .sort((a, b) => a.entities.length - b.entities.length)
    .map(({ name }) => name);
  const place = names.length > 0 ? `The boundary ${listNames(names.slice(0, 1))}` : "A part of the boundary";
  return new InputError(
    `${place} needs a condition that holds all over it: values of the unknowns, wall() or outflow(). Or make the grid periodic.`,
  );
}

/** The outer faces, grouped by the rules that apply to them. */
export function boundaryParts(law: Law, faces: readonly Face[]): BoundaryPart[] {
  const members = law.boundaries.map(({ domains }) => new Set(domains.flatMap(({ entities }) => [...entities])));
  const parts = new Map<string, BoundaryPart>();
  for (const face of faces) {
    const applies = members.map((entities) => entities.has(face.entity));
    const rules = law.boundaries.filter((_, index) => applies[index]).map(({ rule }) => rule);
    if (!rules.some((rule) => rule.kind === "state" || !rule.where)) throw uncovered(law, face);
    const part = parts.get(applies.join()) ?? { rules, faces: [] };
    parts.set(applies.join(), part);
    part.faces.push(face);
  }
  return [...parts.values()];
}

/** Applies the rules of a part of the boundary. Each sets a ghost state beyond it, for the flux to meet. */
class Boundary {
  constructor(
    private readonly sweep: SideSweep,
    private readonly method: Method,
  ) {}

  prescribed(ghost: NodeValues): Treatment {
    const jumps = this.sweep.jumps(this.sweep.inner, ghost);
    return this.meeting(ghost, jumps, this.penalisedFlux(ghost, jumps));
  }

  /** Nothing diffuses through it. */
  outflow(): Treatment {
    const { inner, graph } = this.sweep;
    const zeros = (like: readonly Scalar[]): Scalar[] => like.map(() => graph.zero);
    return this.meeting(inner, zeros(inner.gradients), zeros(inner.state));
  }

  /** Only momentum diffuses through it, and only its normal part if the wall slips. */
  wall(slips: boolean): Treatment {
    const { sweep } = this;
    const { inner, graph } = sweep;
    const stopped = this.momentumPart(inner.state, slips);
    const less = (factor: number): NodeValues => ({
      ...inner,
      state: inner.state.map((value, component) => graph.subtract(value, sweep.times(factor, stopped[component]))),
    });
    const ghost = less(2);
    const jumps = sweep.jumps(inner, ghost).map((jump) => sweep.times(0.5, jump));
    return this.meeting(ghost, jumps, this.momentumPart(this.penalisedFlux(inner, jumps), slips));
  }

  /** The viscous flux, with gradients that the jumps steepen. At degree 0 they are the whole gradient already. */
  private penalisedFlux(point: NodeValues, jumps: readonly Scalar[]): Scalar[] {
    const { sweep } = this;
    const { graph } = sweep;
    const { degree } = sweep.layout.cell;
    const penalty = sweep.times((degree * (degree + 1)) / 2, sweep.read("side", SIDE.narrowness));
    const gradients = point.gradients.map((value, index) => graph.add(value, graph.multiply(penalty, jumps[index])));
    return sweep.flux({ ...point, gradients }, sweep.normal, "viscousFlux");
  }

  /** Some values with all but the momenta set to 0, and perhaps all but the normal parts of those. */
  private momentumPart(values: readonly Scalar[], onlyNormal: boolean): Scalar[] {
    const { graph, normal, system } = this.sweep;
    return system.symbols.components.flatMap((components, slot) => {
      const vector = components.map((component) => values[component]);
      if (!system.law.momenta.includes(slot)) return vector.map(() => graph.zero);
      return onlyNormal ? normal.map((entry) => graph.multiply(graph.dot(vector, normal), entry)) : vector;
    });
  }

  private meeting(outer: NodeValues, jumps: readonly Scalar[], viscousFlux: readonly Scalar[]): Treatment {
    const { sweep } = this;
    const { inner, normal } = sweep;
    const { leavingInner } = exchange(sweep, { inner, outer, normal }, this.method.flux);
    const flux = leavingInner.map((value, component) => sweep.graph.add(value, viscousFlux[component]));
    return { flux, jumps, speed: fastestWave(sweep, [outer], normal) };
  }
}

function choose({ graph }: SideSweep, condition: Scalar, chosen: Treatment, other: Treatment): Treatment {
  const select = (a: Scalar, b: Scalar): Scalar => graph.apply("select", condition, a, b);
  return {
    flux: chosen.flux.map((value, index) => select(value, other.flux[index])),
    jumps: chosen.jumps.map((value, index) => select(value, other.jumps[index])),
    speed: select(chosen.speed, other.speed),
  };
}

/** A later rule replaces an earlier one wherever it holds, but the values of several unknowns make one state. */
export function treatmentOf(sweep: SideSweep, rules: readonly BoundaryRule[], method: Method): Treatment {
  const { system, inner, normal } = sweep;
  const boundary = new Boundary(sweep, method);
  const state = [...inner.state];
  let treatment = boundary.outflow();
  for (const rule of rules) {
    const values = sweep.at(system.boundaryValues.get(rule) ?? [], inner, normal);
    if (rule.kind === "state") {
      state.splice(system.symbols.components[rule.slot][0], values.length, ...values);
      treatment = boundary.prescribed({ ...inner, state: [...state] });
    } else {
      const own = rule.kind === "wall" ? boundary.wall(rule.slips) : boundary.outflow();
      treatment = rule.where ? choose(sweep, values[0], own, treatment) : own;
    }
  }
  return treatment;
}
