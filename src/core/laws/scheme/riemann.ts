import type { Scalar } from "../../compiler/graph.ts";
import type { Method } from "../law.ts";
import type { LawSweep, NodeValues } from "./law-sweep.ts";

/** For each component, per unit of area. The two differ only by products that are not divergences. */
export interface Exchange {
  readonly leavingInner: readonly Scalar[];
  readonly enteringOuter: readonly Scalar[];
}

/** Two points on either side of a unit normal. */
export interface Interface {
  readonly inner: NodeValues;
  readonly outer: NodeValues;
  readonly normal: readonly Scalar[];
}

/** A flux is (1 - share) F(inner) + share F(outer) - damping × the jump of the state. */
interface Upwinding {
  readonly share: Scalar;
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

function laxFriedrichs(sweep: LawSweep, { inner, outer, normal }: Interface): Upwinding {
  return { share: sweep.graph.constant(0.5), damping: sweep.times(0.5, fastestWave(sweep, [inner, outer], normal)) };
}

/** Harten, Lax and van Leer's flux, with Davis's bounds on the speeds. */
function hll(sweep: LawSweep, { inner, outer, normal }: Interface): Upwinding {
  const { graph } = sweep;
  const waves = [inner, outer].flatMap((point) =>
    sweep.system.waves.map(({ speed, drift }) => sweep.at([speed, drift], point, normal)),
  );
  const forwards = sweep.largest([...waves.map(([speed, drift]) => graph.add(speed, drift)), graph.zero]);
  const backwards = sweep.largest([...waves.map(([speed, drift]) => graph.subtract(speed, drift)), graph.zero]);
  const spread = graph.add(forwards, backwards);
  const share = graph.apply("select", spread, graph.divide(backwards, spread), graph.constant(0.5));
  return { share, damping: graph.multiply(share, forwards) };
}

/** The products along the straight path between two points, by the trapezoidal rule. */
function productsBetween(sweep: LawSweep, from: NodeValues, to: NodeValues, normal: readonly Scalar[]): Scalar[] {
  const [first, last] = [from, to].map((at) => sweep.products(at, from, to, normal));
  return first.map((value, component) => sweep.mean(value, last[component]));
}

function upwindExchange(sweep: LawSweep, across: Interface, { share, damping }: Upwinding): Exchange {
  const { graph } = sweep;
  const { inner, outer, normal } = across;
  const rest = graph.subtract(graph.one, share);
  const [innerFlux, outerFlux] = [inner, outer].map((point) => sweep.flux(point, normal));
  const flux = inner.state.map((value, component) => {
    const fluxes = [innerFlux[component], outerFlux[component]];
    const blend = share === rest ? sweep.mean(fluxes[0], fluxes[1]) : graph.dot([rest, share], fluxes);
    return graph.subtract(blend, graph.multiply(damping, graph.subtract(outer.state[component], value)));
  });
  const products = productsBetween(sweep, inner, outer, normal);
  return {
    leavingInner: flux.map((value, component) => graph.add(value, graph.multiply(share, products[component]))),
    enteringOuter: flux.map((value, component) => graph.subtract(value, graph.multiply(rest, products[component]))),
  };
}

/** The law's own flux of two points, without any damping. The normal may have any length. */
export function centralExchange(sweep: LawSweep, { inner, outer, normal }: Interface): Exchange {
  const { graph } = sweep;
  const flux = sweep.twoPointFlux(inner, outer, normal);
  const withProducts = (at: NodeValues, factor: number): Scalar[] =>
    sweep
      .products(at, inner, outer, normal)
      .map((product, component) => graph.add(flux[component], sweep.times(factor, product)));
  return { leavingInner: withProducts(inner, 0.5), enteringOuter: withProducts(outer, -0.5) };
}

/** Chen and Noelle's hydrostatic reconstruction: both points on one bottom, with the water that stands above it. */
function onCommonBottom(sweep: LawSweep, points: readonly NodeValues[], depth: number, bottom: number): NodeValues[] {
  const { graph } = sweep;
  const levels = points.map(({ state, known }) => graph.add(state[depth], known[bottom]));
  const sill = graph.apply(
    "min",
    sweep.largest(points.map(({ known }) => known[bottom])),
    graph.apply("min", levels[0], levels[1]),
  );
  return points.map((point, side) => {
    const whole = point.state[depth];
    const above = graph.apply("min", graph.subtract(levels[side], sill), whole);
    const share = graph.apply("select", whole, graph.divide(above, whole), graph.zero);
    const state = point.state.map((value) => graph.multiply(share, value)).with(depth, above);
    return { ...point, state, known: point.known.with(bottom, sill) };
  });
}

/** What crosses between two cells, or two subcells. */
export function exchange(sweep: LawSweep, across: Interface, flux: Method["flux"]): Exchange {
  const solve = (between: Interface): Exchange =>
    flux === "central"
      ? centralExchange(sweep, between)
      : upwindExchange(sweep, between, (flux === "hll" ? hll : laxFriedrichs)(sweep, between));
  const { water } = sweep.system;
  if (water?.bottom === undefined) return solve(across);

  const { graph } = sweep;
  const { normal } = across;
  const [inner, outer] = onCommonBottom(sweep, [across.inner, across.outer], water.depth, water.bottom);
  const { leavingInner, enteringOuter } = solve({ inner, outer, normal });
  const upToSill = productsBetween(sweep, across.inner, inner, normal);
  const downFromSill = productsBetween(sweep, outer, across.outer, normal);
  return {
    leavingInner: leavingInner.map((value, component) => graph.add(value, upToSill[component])),
    enteringOuter: enteringOuter.map((value, component) => graph.subtract(value, downFromSill[component])),
  };
}
