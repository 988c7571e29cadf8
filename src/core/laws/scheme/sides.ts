import type { Scalar } from "../../compiler/graph.ts";
import { type Face, facesOf } from "../elements/faces.ts";
import type { Method } from "../law.ts";
import { type Records, runAll, type SweepLoop } from "../sweep/loop.ts";
import { type BoundaryPart, boundaryParts, treatmentOf } from "./boundary.ts";
import type { StateLayout } from "./layout.ts";
import { exchange } from "./riemann.ts";
import { SIDE, SideSweep, sideRecords } from "./side-sweep.ts";

/** A direction along which no side is likely to lie. */
const SLANT = [1, 0.613, 0.379];
/** A flow at a smaller angle to a side runs along it, and only rounding would say which cell is upstream. */
const GRAZING = 1e-6;

/** Some sides that are treated alike. A loop that they do not need is an empty list. */
export interface SideGroup {
  readonly records: Records;
  /** Adds their fluxes to the rates. */
  readonly fluxes: readonly SweepLoop[];
  /** Adds their jumps to the gradients. */
  readonly lifting: readonly SweepLoop[];
  /** Notes how fast the waves of a prescribed state cross a cell. */
  readonly speeds: readonly SweepLoop[];
}

function loopsOf(layout: StateLayout, records: Records, write: (sweep: SideSweep) => void): SweepLoop[] {
  const sweep = new SideSweep(layout);
  write(sweep);
  return sweep.results.length > 0 ? [sweep.over(records)] : [];
}

/** 1 where the inner cell is upstream, and otherwise 0: in a flow that is known beforehand, or else along `SLANT`. */
function isInnerUpstream(sweep: SideSweep): Scalar {
  const { graph, system, inner, normal } = sweep;
  const known = system.waves.filter(({ drift }) => system.symbols.leavesIn([drift], "state", "time").length === 0);
  const flowAlong = (direction: readonly Scalar[]): Scalar =>
    graph.sum(known.map(({ drift }) => sweep.at([drift], inner, direction)[0]));
  const flow = flowAlong(normal);
  const velocity = normal.map((_, axis) => flowAlong(normal.map((_, each) => graph.constant(Number(each === axis)))));
  const crosses = graph.apply("less", sweep.times(GRAZING, sweep.length(velocity)), graph.apply("abs", flow));
  return graph.apply("less", graph.zero, graph.apply("select", crosses, flow, sweep.combine(SLANT, normal)));
}

/**
 * Viscous terms follow Cockburn and Shu's local discontinuous Galerkin method: a side has the value from upstream, and
 * the viscous flux from downstream. Averages would cost a gas half an order.
 */
function innerGroup(layout: StateLayout, faces: readonly Face[], method: Method): SideGroup {
  const { slots } = layout;
  const records = sideRecords(layout, faces);
  const fluxes = loopsOf(layout, records, (sweep) => {
    const { inner, normal, graph } = sweep;
    const outer = sweep.point("outer");
    const { leavingInner, enteringOuter } = exchange(sweep, { inner, outer, normal }, method.flux);
    const [first, second] = [inner, outer].map((point) => sweep.flux(point, normal, "viscousFlux"));
    const viscous = first.map((value, index) => graph.apply("select", isInnerUpstream(sweep), second[index], value));
    const withViscous = (flux: readonly Scalar[]): Scalar[] =>
      flux.map((value, index) => graph.add(value, viscous[index]));
    sweep.deposit("inner", slots.rate, -1, withViscous(leavingInner));
    sweep.deposit("outer", slots.rate, 1, withViscous(enteringOuter));
  });
  const lifting = loopsOf(layout, records, (sweep) => {
    const { graph } = sweep;
    const jumps = sweep.jumps(sweep.inner, sweep.point("outer"));
    const toOuter = jumps.map((jump) => graph.multiply(isInnerUpstream(sweep), jump));
    const toInner = jumps.map((jump, index) => graph.subtract(jump, toOuter[index]));
    sweep.deposit("inner", slots.gradient, 1, toInner);
    sweep.deposit("outer", slots.gradient, 1, toOuter);
  });
  return { records, fluxes, lifting, speeds: [] };
}

function outerGroup(layout: StateLayout, { faces, rules }: BoundaryPart, method: Method): SideGroup {
  const { slots } = layout;
  const records = sideRecords(layout, faces);
  const fluxes = loopsOf(layout, records, (sweep) => {
    sweep.deposit("inner", slots.rate, -1, treatmentOf(sweep, rules, method).flux);
  });
  const lifting = loopsOf(layout, records, (sweep) => {
    sweep.deposit("inner", slots.gradient, 1, treatmentOf(sweep, rules, method).jumps);
  });
  const speeds = loopsOf(layout, records, (sweep) => {
    if (!rules.some(({ kind }) => kind === "state")) return;
    const { speed } = treatmentOf(sweep, rules, method);
    sweep.set("side", SIDE.speed, sweep.graph.multiply(speed, sweep.read("side", SIDE.narrowness)));
  });
  return { records, fluxes, lifting, speeds };
}

export function sideGroups(layout: StateLayout, method: Method): SideGroup[] {
  const { law } = layout.system;
  const faces = facesOf(law.mesh, law.degree);
  const shared = faces.filter(({ outer }) => outer);
  const parts = boundaryParts(
    law,
    faces.filter(({ outer }) => !outer),
  );
  return [
    ...(shared.length > 0 ? [innerGroup(layout, shared, method)] : []),
    ...parts.map((part) => outerGroup(layout, part, method)),
  ];
}

export function runSides(groups: readonly SideGroup[], job: "fluxes" | "lifting" | "speeds"): void {
  for (let index = 0; index < groups.length; index++) runAll(groups[index][job], groups[index].records);
}
