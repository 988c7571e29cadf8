import type { Scalar } from "../../compiler/graph.ts";
import { type Face, facesOf } from "../elements/faces.ts";
import type { LawMethod } from "../law.ts";
import { type PairedRecords, runAll, type SweepLoop } from "../sweep/loop.ts";
import { type BoundaryPart, boundaryFluxOf, boundaryParts } from "./boundary.ts";
import type { StateLayout } from "./layout.ts";
import { numericalFlux } from "./riemann.ts";
import { SIDE, SideSweep, sideRecords } from "./side-sweep.ts";

/** The direction that decides where no flow does. No side is likely to be parallel to it. */
const SWITCH_DIRECTION = [1, 0.613, 0.379];
/** A flow at a smaller angle to a side runs along it, and only rounding would say which cell is upstream. */
const MIN_CROSSING_ANGLE = 1e-6;

/**
 * Sides that share their loops: the interior ones, or those with the same boundary conditions. An unneeded list is
 * empty.
 */
export interface SideGroup {
  readonly records: PairedRecords;
  /** Adds their fluxes to the rates. */
  readonly fluxes: readonly SweepLoop[];
  /** Adds their jumps to the gradients. */
  readonly lifting: readonly SweepLoop[];
  /** Stores the wave speed of a prescribed state, over the width of the cell. */
  readonly speeds: readonly SweepLoop[];
}

function loopsOf(layout: StateLayout, records: PairedRecords, write: (sweep: SideSweep) => void): SweepLoop[] {
  const sweep = new SideSweep(layout);
  write(sweep);
  return sweep.results.length > 0 ? [sweep.over(records)] : [];
}

/** 1 where the inner cell is upstream, and otherwise 0. A prescribed flow decides, or else `SWITCH_DIRECTION`. */
function isInnerUpstream(sweep: SideSweep): Scalar {
  const { graph, system, inner, normal } = sweep;
  const prescribed = system.waves.filter(({ drift }) => system.symbols.leavesIn([drift], "state", "time").length === 0);
  const flowAlong = (direction: readonly Scalar[]): Scalar =>
    graph.sum(prescribed.map(({ drift }) => sweep.at([drift], inner, direction)[0]));
  const flow = flowAlong(normal);
  const velocity = normal.map((_, axis) => flowAlong(normal.map((_, each) => graph.constant(Number(each === axis)))));
  const crosses = graph.apply(
    "less",
    sweep.times(MIN_CROSSING_ANGLE, sweep.length(velocity)),
    graph.apply("abs", flow),
  );
  return graph.apply("less", graph.zero, graph.apply("select", crosses, flow, sweep.combine(SWITCH_DIRECTION, normal)));
}

/**
 * Viscous terms follow the local discontinuous Galerkin method [Cockburn1998]: a side has the value from upstream, and
 * the viscous flux from downstream. Averages would cost a gas half an order.
 */
function interiorGroup(layout: StateLayout, faces: readonly Face[], method: LawMethod): SideGroup {
  const { slots } = layout;
  const records = sideRecords(layout, faces);
  const fluxes = loopsOf(layout, records, (sweep) => {
    const { inner, normal, graph } = sweep;
    const outer = sweep.point("outer");
    const { leavingInner, enteringOuter } = numericalFlux(sweep, { inner, outer, normal }, method.flux);
    const [first, second] = [inner, outer].map((point) => sweep.flux(point, normal, "viscousFlux"));
    const viscous = first.map((value, index) => graph.apply("select", isInnerUpstream(sweep), second[index], value));
    const withViscous = (flux: readonly Scalar[]): Scalar[] =>
      flux.map((value, index) => graph.add(value, viscous[index]));
    sweep.addSurfaceTerm("inner", slots.rate, -1, withViscous(leavingInner));
    sweep.addSurfaceTerm("outer", slots.rate, 1, withViscous(enteringOuter));
  });
  const lifting = loopsOf(layout, records, (sweep) => {
    const { graph } = sweep;
    const jumps = sweep.jumps(sweep.inner, sweep.point("outer"));
    const toOuter = jumps.map((jump) => graph.multiply(isInnerUpstream(sweep), jump));
    const toInner = jumps.map((jump, index) => graph.subtract(jump, toOuter[index]));
    sweep.addSurfaceTerm("inner", slots.gradient, 1, toInner);
    sweep.addSurfaceTerm("outer", slots.gradient, 1, toOuter);
  });
  return { records, fluxes, lifting, speeds: [] };
}

function boundaryGroup(layout: StateLayout, { faces, rules }: BoundaryPart, method: LawMethod): SideGroup {
  const { slots } = layout;
  const records = sideRecords(layout, faces);
  const fluxes = loopsOf(layout, records, (sweep) => {
    sweep.addSurfaceTerm("inner", slots.rate, -1, boundaryFluxOf(sweep, rules, method).flux);
  });
  const lifting = loopsOf(layout, records, (sweep) => {
    sweep.addSurfaceTerm("inner", slots.gradient, 1, boundaryFluxOf(sweep, rules, method).jumps);
  });
  const speeds = loopsOf(layout, records, (sweep) => {
    if (!rules.some(({ kind }) => kind === "state")) return;
    const { speed } = boundaryFluxOf(sweep, rules, method);
    sweep.set("side", SIDE.speed, sweep.graph.multiply(speed, sweep.read("side", SIDE.inverseWidth)));
  });
  return { records, fluxes, lifting, speeds };
}

export function sideGroups(layout: StateLayout, method: LawMethod): SideGroup[] {
  const { law } = layout.system;
  const faces = facesOf(law.mesh, law.degree);
  const shared = faces.filter(({ outer }) => outer);
  const parts = boundaryParts(
    law,
    faces.filter(({ outer }) => !outer),
  );
  return [
    ...(shared.length > 0 ? [interiorGroup(layout, shared, method)] : []),
    ...parts.map((part) => boundaryGroup(layout, part, method)),
  ];
}

export function runSides(groups: readonly SideGroup[], job: "fluxes" | "lifting" | "speeds"): void {
  for (let index = 0; index < groups.length; index++) runAll(groups[index][job], groups[index].records);
}
