import { InputError } from "../../base/errors.ts";
import { listNames } from "../../base/wording.ts";
import type { Scalar } from "../../compiler/graph.ts";
import type { Face } from "../elements/faces.ts";
import type { BoundaryRule, Law, LawMethod } from "../law.ts";
import type { NodeValues } from "./law-sweep.ts";
import { fastestWave, numericalFlux } from "./riemann.ts";
import { SIDE, type SideSweep } from "./side-sweep.ts";

/** The terms that a boundary condition contributes at a point. */
export interface BoundaryFlux {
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

function missingConditionError({ mesh }: Law, { entity }: Face): InputError {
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
    if (!rules.some((rule) => rule.kind === "state" || !rule.where)) throw missingConditionError(law, face);
    const part = parts.get(applies.join()) ?? { rules, faces: [] };
    parts.set(applies.join(), part);
    part.faces.push(face);
  }
  return [...parts.values()];
}

/** Imposes boundary conditions weakly: each defines a ghost state, which is the outer state of the numerical flux. */
class BoundaryConditions {
  constructor(
    private readonly sweep: SideSweep,
    private readonly method: LawMethod,
  ) {}

  prescribed(ghost: NodeValues): BoundaryFlux {
    const jumps = this.sweep.jumps(this.sweep.inner, ghost);
    return this.fluxAgainst(ghost, jumps, this.penalisedFlux(ghost, jumps));
  }

  /** Nothing diffuses through it. */
  outflow(): BoundaryFlux {
    const { inner, graph } = this.sweep;
    const zeros = (like: readonly Scalar[]): Scalar[] => like.map(() => graph.zero);
    return this.fluxAgainst(inner, zeros(inner.gradients), zeros(inner.state));
  }

  /** Only momentum diffuses through it, and only its normal part if the wall slips. */
  wall(slips: boolean): BoundaryFlux {
    const { sweep } = this;
    const { inner, graph } = sweep;
    const reflected = this.momentumPart(inner.state, slips);
    const withoutMomentum = (factor: number): NodeValues => ({
      ...inner,
      state: inner.state.map((value, component) => graph.subtract(value, sweep.times(factor, reflected[component]))),
    });
    const ghost = withoutMomentum(2);
    const jumps = sweep.jumps(inner, ghost).map((jump) => sweep.times(0.5, jump));
    return this.fluxAgainst(ghost, jumps, this.momentumPart(this.penalisedFlux(inner, jumps), slips));
  }

  /**
   * The viscous flux, with an interior penalty on the jumps added to the gradients. At degree 0 the jumps are the whole
   * gradient already.
   */
  private penalisedFlux(point: NodeValues, jumps: readonly Scalar[]): Scalar[] {
    const { sweep } = this;
    const { graph } = sweep;
    const { degree } = sweep.layout.cell;
    const penalty = sweep.times((degree * (degree + 1)) / 2, sweep.read("side", SIDE.inverseWidth));
    const gradients = point.gradients.map((value, index) => graph.add(value, graph.multiply(penalty, jumps[index])));
    return sweep.flux({ ...point, gradients }, sweep.normal, "viscousFlux");
  }

  /** Keeps only the momentum components of `values`, or only their normal parts, and sets the others to 0. */
  private momentumPart(values: readonly Scalar[], onlyNormal: boolean): Scalar[] {
    const { graph, normal, system } = this.sweep;
    return system.symbols.components.flatMap((components, slot) => {
      const vector = components.map((component) => values[component]);
      if (!system.law.momenta.includes(slot)) return vector.map(() => graph.zero);
      return onlyNormal ? normal.map((entry) => graph.multiply(graph.dot(vector, normal), entry)) : vector;
    });
  }

  private fluxAgainst(outer: NodeValues, jumps: readonly Scalar[], viscousFlux: readonly Scalar[]): BoundaryFlux {
    const { sweep } = this;
    const { inner, normal } = sweep;
    const { leavingInner } = numericalFlux(sweep, { inner, outer, normal }, this.method.flux);
    const flux = leavingInner.map((value, component) => sweep.graph.add(value, viscousFlux[component]));
    return { flux, jumps, speed: fastestWave(sweep, [outer], normal) };
  }
}

function selectFlux({ graph }: SideSweep, condition: Scalar, chosen: BoundaryFlux, other: BoundaryFlux): BoundaryFlux {
  const select = (a: Scalar, b: Scalar): Scalar => graph.apply("select", condition, a, b);
  return {
    flux: chosen.flux.map((value, index) => select(value, other.flux[index])),
    jumps: chosen.jumps.map((value, index) => select(value, other.jumps[index])),
    speed: select(chosen.speed, other.speed),
  };
}

/** A later rule replaces an earlier one wherever it holds, but the values of several unknowns make one state. */
export function boundaryFluxOf(sweep: SideSweep, rules: readonly BoundaryRule[], method: LawMethod): BoundaryFlux {
  const { system, inner, normal } = sweep;
  const boundary = new BoundaryConditions(sweep, method);
  const state = [...inner.state];
  let boundaryFlux = boundary.outflow();
  for (const rule of rules) {
    const values = sweep.at(system.boundaryValues.get(rule) ?? [], inner, normal);
    if (rule.kind === "state") {
      state.splice(system.symbols.components[rule.slot][0], values.length, ...values);
      boundaryFlux = boundary.prescribed({ ...inner, state: [...state] });
    } else {
      const own = rule.kind === "wall" ? boundary.wall(rule.slips) : boundary.outflow();
      boundaryFlux = rule.where ? selectFlux(sweep, values[0], own, boundaryFlux) : own;
    }
  }
  return boundaryFlux;
}
