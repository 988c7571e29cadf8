import { indices } from "../../base/arrays.ts";
import type { Scalar } from "../../compiler/graph.ts";
import type { SpectralLine } from "../elements/spectral-cell.ts";
import type { LawMethod } from "../law.ts";
import type { SweepLoop } from "../sweep/loop.ts";
import { LawSweep, type NodeValues } from "./law-sweep.ts";
import type { StateLayout } from "./layout.ts";
import { centralFlux, numericalFlux } from "./riemann.ts";

/** By node of a line, and component of the state. */
type LineRates = Scalar[][];

/** The terms inside a cell, for one line of its nodes. */
class LineSweep extends LawSweep {
  readonly nodes: readonly number[];
  private readonly line: SpectralLine;
  private readonly points: readonly NodeValues[];
  private readonly normals: readonly Scalar[][];

  constructor(layout: StateLayout, axis: number) {
    super(layout);
    this.line = layout.cell.line;
    this.nodes = this.lineNodes(axis);
    this.points = this.nodes.map((node) => this.point("node", node));
    this.normals = this.nodes.map((node) => this.metric(axis, node));
  }

  /** The divergence of a flux, tested and integrated by parts. */
  weakRates(part: "flux" | "viscousFlux"): LineRates {
    const { weights, derivative } = this.line;
    const fluxes = this.points.map((point, step) => this.flux(point, this.normals[step], part));
    return this.tabulate((step, component) =>
      this.combine(
        weights.map((weight, other) => (weight * derivative[other][step]) / weights[step]),
        fluxes.map((flux) => flux[component]),
      ),
    );
  }

  productRates(): LineRates {
    const { points, normals, line } = this;
    const products = points.map((own, step) => points.map((other) => this.products(own, own, other, normals[step])));
    return this.tabulate((step, component) =>
      this.combine(
        line.derivative[step].map((entry) => -entry),
        products[step].map((product) => product[component]),
      ),
    );
  }

  /**
   * Flux differencing: the two-point flux between every two nodes of the line. The terms at the ends cancel those of
   * the sides.
   */
  splitRates(): LineRates {
    const { points, normals, line } = this;
    const rates = this.tabulate(() => this.graph.zero);
    for (const [second, outer] of points.entries()) {
      for (const [first, inner] of points.slice(0, second).entries()) {
        const normal = normals[first].map((entry, axis) => this.mean(entry, normals[second][axis]));
        const { leavingInner, enteringOuter } = centralFlux(this, { inner, outer, normal });
        this.accumulate(rates[first], this.graph.constant(-2 * line.derivative[first][second]), leavingInner);
        this.accumulate(rates[second], this.graph.constant(-2 * line.derivative[second][first]), enteringOuter);
      }
    }
    return rates;
  }

  /** First-order finite volumes, on subcells as wide as the weights of the nodes. */
  subcellRates(flux: LawMethod["flux"]): LineRates {
    const { points, line } = this;
    const rates = this.tabulate(() => this.graph.zero);
    for (const [step, vector] of this.subcellNormals().entries()) {
      const { size, unit: normal } = this.lengthAndDirection(vector);
      const across = { inner: points[step], outer: points[step + 1], normal };
      const { leavingInner, enteringOuter } = numericalFlux(this, across, flux);
      this.accumulate(rates[step], this.times(-1 / line.weights[step], size), leavingInner);
      this.accumulate(rates[step + 1], this.times(1 / line.weights[step + 1], size), enteringOuter);
    }
    return rates;
  }

  tabulate(entry: (step: number, component: number) => Scalar): LineRates {
    return this.points.map(({ state }, step) => state.map((_, component) => entry(step, component)));
  }

  store(mode: "set" | "add", rates: LineRates): void {
    for (const [step, node] of this.nodes.entries()) {
      for (const [component, slot] of this.slots.rate.entries())
        this[mode]("node", slot + node, rates[step][component]);
    }
  }

  /** Between the subcells, after [Hennemann2021]: with these a uniform flow stays uniform in a curved cell. */
  private subcellNormals(): Scalar[][] {
    const { normals, line } = this;
    let normal = normals[0];
    return normals.slice(1).map((_, step) => {
      if (this.layout.metrics.isUniform) return normal;
      const factors = line.derivative[step].map((entry) => line.weights[step] * entry);
      normal = normal.map((entry, axis) => {
        const along = normals.map((each) => each[axis]);
        return this.graph.add(entry, this.combine(factors, along));
      });
      return normal;
    });
  }

  private accumulate(rates: Scalar[], factor: Scalar, values: readonly Scalar[]): void {
    for (const [component, value] of values.entries()) {
      rates[component] = this.graph.add(rates[component], this.graph.multiply(factor, value));
    }
  }
}

function weakFormRates(sweep: LineSweep): LineRates {
  const [fluxes, products] = [sweep.weakRates("flux"), sweep.productRates()];
  return sweep.tabulate((step, component) => sweep.graph.add(fluxes[step][component], products[step][component]));
}

/**
 * The volume terms, which overwrite the rates. With `isBlended`, they leave out the fraction that the subcells
 * contribute.
 */
export function volumeLoops(layout: StateLayout, { volume }: LawMethod, isBlended: boolean): SweepLoop[] {
  return indices(layout.mesh.dimension).map((axis) => {
    const sweep = new LineSweep(layout, axis);
    const { graph } = sweep;
    const inviscid = volume === "split" ? sweep.splitRates() : weakFormRates(sweep);
    const viscous = sweep.weakRates("viscousFlux");
    const weight = isBlended ? graph.subtract(graph.one, sweep.read("cell", layout.slots.blending)) : graph.one;
    const rates = sweep.tabulate((step, component) =>
      graph.add(graph.multiply(weight, inviscid[step][component]), viscous[step][component]),
    );
    sweep.store(axis === 0 ? "set" : "add", rates);
    return sweep.overLines(axis);
  });
}

export function subcellLoops(layout: StateLayout, { flux }: LawMethod): SweepLoop[] {
  return indices(layout.mesh.dimension).map((axis) => {
    const sweep = new LineSweep(layout, axis);
    const rates = sweep.subcellRates(flux === "central" ? "lax_friedrichs" : flux);
    const weight = sweep.read("cell", layout.slots.blending);
    sweep.store(
      "add",
      sweep.tabulate((step, component) => sweep.graph.multiply(weight, rates[step][component])),
    );
    return sweep.overLines(axis);
  });
}

/** Overwrites the gradients with those of each cell's own polynomials, times the Jacobian. */
export function localGradientLoops(layout: StateLayout): SweepLoop[] {
  return indices(layout.mesh.dimension).map((axis) => {
    const sweep = new LawSweep(layout);
    const nodes = sweep.lineNodes(axis);
    for (const [index, gradient] of layout.system.gradients.entries()) {
      const values = nodes.map((node) => sweep.at([gradient.of], sweep.point("node", node))[0]);
      for (const [step, node] of nodes.entries()) {
        const derivative = sweep.combine(layout.cell.line.derivative[step], values);
        const part = sweep.graph.multiply(sweep.metric(axis, node)[gradient.axis], derivative);
        sweep[axis === 0 ? "set" : "add"]("node", layout.slots.gradient[index] + node, part);
      }
    }
    return sweep.overLines(axis);
  });
}

/** Divides the gradients by the Jacobian. */
export function gradientScaling(layout: StateLayout): SweepLoop {
  const sweep = new LawSweep(layout);
  for (const slot of layout.slots.gradient) {
    sweep.set("node", slot, sweep.graph.multiply(sweep.read("node", slot), sweep.inverseJacobian()));
  }
  return sweep.overNodes();
}
