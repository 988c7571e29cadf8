import type { Scalar } from "../../compiler/graph.ts";
import type { LawMethod } from "../law.ts";
import type { LawSweep, NodeValues } from "./law-sweep.ts";

/** The numerical flux of each component, per unit of area. Its two sides differ only by non-conservative products. */
export interface NumericalFlux {
  readonly leavingInner: readonly Scalar[];
  readonly enteringOuter: readonly Scalar[];
}

/** Two points on either side of a unit normal. */
export interface InterfaceStates {
  readonly inner: NodeValues;
  readonly outer: NodeValues;
  readonly normal: readonly Scalar[];
}

/** A flux is (1 - weight) F(inner) + weight F(outer) - damping × the jump of the state. */
interface Upwinding {
  readonly weight: Scalar;
  readonly damping: Scalar;
}

/** The largest drift plus the largest speed at some points. */
export function fastestWave(sweep: LawSweep, points: readonly NodeValues[], normal: readonly Scalar[]): Scalar {
  const { graph } = sweep;
  return sweep.largest(
    sweep.system.waves.map(({ speed, drift }) => {
      const drifts = points.map((point) => graph.apply("abs", sweep.at([drift], point, normal)[0]));
      const speeds = points.map((point) => sweep.at([speed], point, normal)[0]);
      return graph.add(sweep.largest(drifts), sweep.largest(speeds));
    }),
  );
}

function laxFriedrichs(sweep: LawSweep, { inner, outer, normal }: InterfaceStates): Upwinding {
  return { weight: sweep.graph.constant(0.5), damping: sweep.times(0.5, fastestWave(sweep, [inner, outer], normal)) };
}

/** Harten, Lax and van Leer's flux [Harten1983], with Davis's bounds on the speeds [Davis1988]. */
function hll(sweep: LawSweep, { inner, outer, normal }: InterfaceStates): Upwinding {
  const { graph } = sweep;
  const waves = [inner, outer].flatMap((point) =>
    sweep.system.waves.map(({ speed, drift }) => sweep.at([speed, drift], point, normal)),
  );
  const forwards = sweep.largest([...waves.map(([speed, drift]) => graph.add(speed, drift)), graph.zero]);
  const backwards = sweep.largest([...waves.map(([speed, drift]) => graph.subtract(speed, drift)), graph.zero]);
  const spread = graph.add(forwards, backwards);
  const weight = graph.apply("select", spread, graph.divide(backwards, spread), graph.constant(0.5));
  return { weight, damping: graph.multiply(weight, forwards) };
}

/** The products along the straight path between two points, by the trapezoidal rule. */
function productsBetween(sweep: LawSweep, from: NodeValues, to: NodeValues, normal: readonly Scalar[]): Scalar[] {
  const [first, last] = [from, to].map((at) => sweep.products(at, from, to, normal));
  return first.map((value, component) => sweep.mean(value, last[component]));
}

function upwindFlux(sweep: LawSweep, across: InterfaceStates, { weight, damping }: Upwinding): NumericalFlux {
  const { graph } = sweep;
  const { inner, outer, normal } = across;
  const rest = graph.subtract(graph.one, weight);
  const [innerFlux, outerFlux] = [inner, outer].map((point) => sweep.flux(point, normal));
  const flux = inner.state.map((value, component) => {
    const fluxes = [innerFlux[component], outerFlux[component]];
    const blend = weight === rest ? sweep.mean(fluxes[0], fluxes[1]) : graph.dot([rest, weight], fluxes);
    return graph.subtract(blend, graph.multiply(damping, graph.subtract(outer.state[component], value)));
  });
  const products = productsBetween(sweep, inner, outer, normal);
  return {
    leavingInner: flux.map((value, component) => graph.add(value, graph.multiply(weight, products[component]))),
    enteringOuter: flux.map((value, component) => graph.subtract(value, graph.multiply(rest, products[component]))),
  };
}

/** The law's own flux of two points, without any damping. The normal may have any length. */
export function centralFlux(sweep: LawSweep, { inner, outer, normal }: InterfaceStates): NumericalFlux {
  const { graph } = sweep;
  const flux = sweep.twoPointFlux(inner, outer, normal);
  const withProducts = (at: NodeValues, factor: number): Scalar[] =>
    sweep
      .products(at, inner, outer, normal)
      .map((product, component) => graph.add(flux[component], sweep.times(factor, product)));
  return { leavingInner: withProducts(inner, 0.5), enteringOuter: withProducts(outer, -0.5) };
}

/** The hydrostatic reconstruction of [Chen2017]: both points on one bottom, with the water that stands above it. */
function onCommonBottom(sweep: LawSweep, points: readonly NodeValues[], depth: number, bottom: number): NodeValues[] {
  const { graph } = sweep;
  const levels = points.map(({ state, coefficients }) => graph.add(state[depth], coefficients[bottom]));
  const commonBottom = graph.apply(
    "min",
    sweep.largest(points.map(({ coefficients }) => coefficients[bottom])),
    graph.apply("min", levels[0], levels[1]),
  );
  return points.map((point, side) => {
    const whole = point.state[depth];
    const above = graph.apply("min", graph.subtract(levels[side], commonBottom), whole);
    const weight = graph.apply("select", whole, graph.divide(above, whole), graph.zero);
    const state = point.state.map((value) => graph.multiply(weight, value)).with(depth, above);
    return { ...point, state, coefficients: point.coefficients.with(bottom, commonBottom) };
  });
}

/** The numerical flux between two cells, or two subcells. */
export function numericalFlux(sweep: LawSweep, across: InterfaceStates, flux: LawMethod["flux"]): NumericalFlux {
  const solve = (between: InterfaceStates): NumericalFlux =>
    flux === "central"
      ? centralFlux(sweep, between)
      : upwindFlux(sweep, between, (flux === "hll" ? hll : laxFriedrichs)(sweep, between));
  const { water } = sweep.system;
  if (water?.bottom === undefined) return solve(across);

  const { graph } = sweep;
  const { normal } = across;
  const [inner, outer] = onCommonBottom(sweep, [across.inner, across.outer], water.depth, water.bottom);
  const { leavingInner, enteringOuter } = solve({ inner, outer, normal });
  const innerProducts = productsBetween(sweep, across.inner, inner, normal);
  const outerProducts = productsBetween(sweep, outer, across.outer, normal);
  return {
    leavingInner: leavingInner.map((value, component) => graph.add(value, innerProducts[component])),
    enteringOuter: enteringOuter.map((value, component) => graph.subtract(value, outerProducts[component])),
  };
}
