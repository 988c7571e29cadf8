import { Graph, type Scalar } from "../../compiler/graph.ts";

/**
 * What an address is relative to. A sweep over cells has the record of the pair of `cell`s, its current `node`, and a
 * `row` of numbers that belong to that node. One over sides has the `inner` and `outer` node, and the `side`'s own
 * record. `stageData` holds the numbers that change with each Runge-Kutta stage.
 */
export type AddressBase = "cell" | "node" | "row" | "inner" | "outer" | "side" | "stageData";

export interface SweepAddress {
  readonly base: AddressBase;
  readonly slot: number;
}

export type SweepReduction = "sum" | "min" | "max";

export interface SweepResult extends SweepAddress {
  readonly value: Scalar;
  /** A reduction goes over the nodes of a cell. */
  readonly mode: "set" | "add" | SweepReduction;
}

/** The body of a loop, as a graph. It reads all that it needs before it writes anything. */
export class Sweep {
  readonly graph = new Graph();
  readonly addresses = new Map<Scalar, SweepAddress>();
  readonly results: SweepResult[] = [];
  private readonly leaves = new Map<string, Scalar>();

  read(base: AddressBase, slot: number): Scalar {
    const key = `${base} ${slot}`;
    const leaf = this.leaves.get(key) ?? this.graph.leaf();
    this.leaves.set(key, leaf);
    this.addresses.set(leaf, { base, slot });
    return leaf;
  }

  set(base: AddressBase, slot: number, value: Scalar): void {
    this.results.push({ base, slot, value, mode: "set" });
  }

  add(base: AddressBase, slot: number, value: Scalar): void {
    if (value !== this.graph.zero) this.results.push({ base, slot, value, mode: "add" });
  }

  reduce(mode: SweepReduction, slot: number, value: Scalar): void {
    this.results.push({ base: "cell", slot, value, mode });
  }

  times(factor: number, value: Scalar): Scalar {
    return this.graph.multiply(this.graph.constant(factor), value);
  }

  /** Σ factor × value. */
  combine(factors: readonly number[], values: readonly Scalar[]): Scalar {
    return this.graph.sum(values.map((value, index) => this.times(factors[index], value)));
  }

  mean(a: Scalar, b: Scalar): Scalar {
    return a === b ? a : this.times(0.5, this.graph.add(a, b));
  }

  length(vector: readonly Scalar[]): Scalar {
    const { graph } = this;
    const entries = vector.filter((entry) => entry !== graph.zero);
    return entries.length === 1 ? graph.apply("abs", entries[0]) : graph.apply("sqrt", graph.dot(entries, entries));
  }

  largest(values: readonly Scalar[]): Scalar {
    return values.length === 0 ? this.graph.zero : values.reduce((a, b) => this.graph.apply("max", a, b));
  }
}
