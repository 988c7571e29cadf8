import { indices } from "../../base/arrays.ts";
import { foldGraph, isConstant, isOperation, type Scalar } from "../../compiler/graph.ts";
import { SweepLoop, type SweepNode } from "../sweep/loop.ts";
import { type AddressBase, Sweep } from "../sweep/sweep.ts";
import type { FluxPoint } from "../symbols.ts";
import type { LawSystem } from "../system.ts";
import { type CellSlots, STAGE, type StateLayout } from "./layout.ts";

/** The values at one node. */
export interface NodeValues {
  readonly state: readonly Scalar[];
  readonly coefficients: readonly Scalar[];
  readonly gradients: readonly Scalar[];
}

/** A sweep that can evaluate the terms of a system at its nodes. */
export class LawSweep extends Sweep {
  readonly system: LawSystem;
  readonly slots: CellSlots;

  constructor(readonly layout: StateLayout) {
    super();
    this.system = layout.system;
    this.slots = layout.slots;
  }

  /** The values at the node that comes `node` places after the one at `base`. */
  point(base: AddressBase, node: number = 0): NodeValues {
    const readAll = (slots: readonly number[]): Scalar[] => slots.map((slot) => this.read(base, slot + node));
    const { state, coefficients, gradient } = this.slots;
    return { state: readAll(state), coefficients: readAll(coefficients), gradients: readAll(gradient) };
  }

  /** The nodes of the line along an axis, counted from its first. */
  lineNodes(axis: number): number[] {
    const { degree, strides } = this.layout.cell;
    return indices(degree + 1).map((step) => step * strides[axis]);
  }

  /** The Jacobian times the gradient of a reference coordinate. */
  metric(axis: number, node: number = 0): Scalar[] {
    return this.slots.metric[axis].map((slot) => (slot === undefined ? this.graph.zero : this.geometric(slot, node)));
  }

  inverseJacobian(): Scalar {
    return this.geometric(this.slots.inverseJacobian, 0);
  }

  /** A vector as its length and its direction. */
  lengthAndDirection(vector: readonly Scalar[]): { size: Scalar; unit: Scalar[] } {
    const size = this.length(vector);
    return { size, unit: vector.map((entry) => this.graph.divide(entry, size)) };
  }

  /** Evaluates nodes of the system's graph at a point. */
  at(roots: readonly Scalar[], point: NodeValues, normal: readonly Scalar[] = []): Scalar[] {
    return this.copy(roots, { own: point, inner: point, outer: point }, normal);
  }

  /** The flux of each component through a normal, which need not have length 1. */
  flux(point: NodeValues, normal: readonly Scalar[], part: "flux" | "viscousFlux" = "flux"): Scalar[] {
    return this.fluxThrough(normal, part, { own: point, inner: point, outer: point });
  }

  /** The flux between two points. What it does not average itself is averaged as a whole. */
  twoPointFlux(inner: NodeValues, outer: NodeValues, normal: readonly Scalar[]): Scalar[] {
    const [first, second] = [inner, outer].map((own) => this.fluxThrough(normal, "flux", { own, inner, outer }));
    return first.map((flux, component) => this.mean(flux, second[component]));
  }

  /** The products of each component, with their factors at a point and a difference for their derivatives. */
  products(at: NodeValues, from: NodeValues, to: NodeValues, normal: readonly Scalar[]): Scalar[] {
    const { graph } = this;
    return this.system.balances.map(({ products }) =>
      graph.sum(
        products.map(({ factor, of, axis }) => {
          const difference = graph.subtract(this.at([of], to)[0], this.at([of], from)[0]);
          return graph.multiply(graph.multiply(this.at([factor], at)[0], difference), normal[axis]);
        }),
      ),
    );
  }

  /** For each line along an axis, at its first node. */
  overLines(axis: number): SweepLoop {
    return this.overRows(this.layout.cell.sideNodes(axis, 0).map((node) => ({ node, numbers: [] })));
  }

  overNodes(numbersOf: (node: number) => number[] = (): number[] => []): SweepLoop {
    return this.overRows(indices(this.layout.cell.size).map((node) => ({ node, numbers: numbersOf(node) })));
  }

  overCells(): SweepLoop {
    return this.overRows([{ node: 0, numbers: [] }]);
  }

  private overRows(rows: readonly SweepNode[]): SweepLoop {
    return new SweepLoop(this, this.layout.cells, this.layout.stageData, rows);
  }

  private geometric(slot: number, node: number): Scalar {
    return this.layout.metrics.isUniform ? this.read("cell", slot) : this.read("node", slot + node);
  }

  private fluxThrough(
    normal: readonly Scalar[],
    part: "flux" | "viscousFlux",
    points: Record<FluxPoint, NodeValues>,
  ): Scalar[] {
    const roots = this.system.balances.flatMap((balance) => balance[part]);
    const entries = this.copy(roots, points, []);
    return this.system.balances.map((_, component) => this.graph.dot(normal, entries.slice(component * normal.length)));
  }

  private copy(roots: readonly Scalar[], points: Record<FluxPoint, NodeValues>, normal: readonly Scalar[]): Scalar[] {
    const { graph, system } = this;
    const copyOf = foldGraph<Scalar>(roots, (node, operands) => {
      const [a, b] = operands;
      if (node.operation === "divide" && b.operation === "constant") return this.times(1 / b.value, a);
      if (isOperation(node)) return averageOfEquals(node, operands) ?? graph.apply(node.operation, ...operands);
      const meaning = system.symbols.meanings.get(node);
      switch (meaning?.kind) {
        case "state":
        case "coefficients":
          return points[meaning.side][meaning.kind][meaning.index];
        case "derivative":
          return points.own.gradients[system.gradients.findIndex(({ leaf }) => leaf === node)];
        case "normal":
          return normal[meaning.index] ?? graph.zero;
        case "time":
          return this.read("stageData", STAGE.time);
        default:
          return graph.constant(node.value);
      }
    });
    return roots.map(copyOf);
  }
}

/** ½(a + a) is a, which turns a flux of two points into the plain one when they are the same. */
function averageOfEquals({ operation }: Scalar, operands: readonly Scalar[]): Scalar | undefined {
  if (operation !== "multiply" || !operands.some((operand) => isConstant(operand, 0.5))) return undefined;
  return operands.find((sum) => sum.operation === "add" && sum.operands[0] === sum.operands[1])?.operands[0];
}
