import { indices } from "../base/arrays.ts";
import { InputError, withSpan } from "../base/errors.ts";
import { partialDerivatives } from "../compiler/derivative.ts";
import type { Scalar } from "../compiler/graph.ts";
import { describeShape, entriesOf } from "../compiler/tensor.ts";
import { type Expression, isZero } from "../form/symbolic/expression.ts";
import { type Balance, balancesOf } from "./balance.ts";
import type { BoundaryRule, Law } from "./law.ts";
import { LawScope, LawSymbols, type LeafMeaning } from "./symbols.ts";

/** A derivative that the viscous flux needs. */
export interface Gradient {
  readonly leaf: Scalar;
  readonly of: Scalar;
  readonly axis: number;
}

/** A law as scalar graphs. What depends on a direction is in terms of the unit normal. */
export class LawSystem {
  readonly symbols: LawSymbols;
  readonly balances: readonly Balance[];
  readonly gradients: readonly Gradient[];
  /** Each drift is along the normal. */
  readonly waves: readonly { readonly speed: Scalar; readonly drift: Scalar }[];
  readonly diffusivity: Scalar;
  readonly positive: readonly Scalar[];
  readonly indicator: Scalar | undefined;
  /** The components of a boundary state, or the condition under which a wall or an outflow applies. */
  readonly boundaryValues: ReadonlyMap<BoundaryRule, readonly Scalar[]>;
  /** `depth` is a component of the state, and `bottom` is the index of a coefficient unless it is flat. */
  readonly water?: { readonly depth: number; readonly bottom: number | undefined; readonly dry: number };
  private readonly scope: LawScope;

  constructor(readonly law: Law) {
    const symbols = new LawSymbols(law);
    this.symbols = symbols;
    this.scope = new LawScope(symbols);
    this.balances = balancesOf(symbols, this.scope);
    const viscousFluxes = this.balances.flatMap(({ viscousFlux }) => viscousFlux);
    this.gradients = symbols
      .leavesIn(viscousFluxes, "derivative")
      .map((leaf) => ({ ...(symbols.meanings.get(leaf) as Extract<LeafMeaning, { kind: "derivative" }>), leaf }));
    this.waves = this.lowerWaves();
    this.diffusivity = this.largestDiffusivity();
    this.positive = law.positive.map(({ value }) => this.pointwise(value, 1, "What is kept positive")[0]);
    this.indicator = law.shocks && this.pointwise(law.shocks.indicator, 1, "The indicator of shocks")[0];
    this.boundaryValues = new Map(law.boundaries.map(({ rule }) => [rule, this.lowerRule(rule)]));
    if (law.water) {
      const { slot, bottom, dry } = law.water;
      this.scope.lower(bottom);
      const index = symbols.coefficients.indexOf(bottom);
      this.water = { depth: symbols.components[slot][0], bottom: index < 0 ? undefined : index, dry };
    }
  }

  /** The entries of an expression that holds no derivative of an unknown. */
  private pointwise(expression: Expression, count: number, what: string): Scalar[] {
    if (isZero(expression)) return indices(count).map(() => this.symbols.graph.zero);
    return withSpan(expression.span, () => {
      const value = this.scope.lower(expression);
      const entries = entriesOf(value);
      if (entries.length !== count) {
        const wanted = count === 1 ? "a scalar" : `a vector of length ${count}`;
        throw new InputError(`${what} must be ${wanted}, but it is ${describeShape(value)}.`);
      }
      if (this.symbols.leavesIn(entries, "derivative", "rate").length === 0) return entries;
      throw new InputError(`${what} cannot depend on a derivative of an unknown.`);
    });
  }

  private lowerRule(rule: BoundaryRule): Scalar[] {
    if (rule.kind !== "state") return rule.where ? this.pointwise(rule.where, 1, "A condition") : [];
    const what = `The boundary value of ${this.law.unknowns[rule.slot].name}`;
    return this.pointwise(rule.value, this.symbols.components[rule.slot].length, what);
  }

  /** The derivative by a component of the state, at whichever side it is taken. */
  private byState(value: Scalar, component: number): Scalar {
    const { symbols } = this;
    const sides = (["own", "inner", "outer"] as const).map((side) => symbols.state(component, side));
    return symbols.graph.sum(sides.map((leaf) => partialDerivatives(symbols.graph, [value], leaf)[0]));
  }

  /** A single equation needs no `waves`: its speed is the derivative of its flux. */
  private lowerWaves(): LawSystem["waves"] {
    const { graph } = this.symbols;
    const normal = this.scope.normal();
    const stated = this.law.waves.map(({ speed, drift }) => ({
      speed: graph.apply("abs", this.pointwise(speed, 1, "The speed of waves")[0]),
      drift: graph.dot(this.pointwise(drift, normal.length, "The drift of waves"), normal),
    }));
    const transports = ({ flux, products }: Balance): boolean =>
      products.length > 0 || flux.some((entry) => entry !== graph.zero);
    if (stated.length > 0 || !this.balances.some(transports)) return stated;
    if (this.balances.length > 1) {
      throw new InputError("A system needs the speed of its fastest waves. Add a line waves(speed, drift).");
    }
    const [{ flux, products }] = this.balances;
    const drifts = products.map(({ factor, of, axis }) =>
      graph.multiply(graph.multiply(factor, normal[axis]), this.byState(of, 0)),
    );
    return [{ speed: graph.zero, drift: graph.sum([this.byState(graph.dot(flux, normal), 0), ...drifts]) }];
  }

  /**
   * An estimate of the spectral radius of the matrix K of diffusion along the normal: the largest Σⱼ √|Kᵢⱼ Kⱼᵢ|.
   * It does not depend on the units of the unknowns, and is exact if K is triangular, as it is for a gas.
   */
  private largestDiffusivity(): Scalar {
    const { graph } = this.symbols;
    const normal = this.scope.normal();
    const matrix = this.balances.map(({ viscousFlux }) => {
      const flux = graph.dot(viscousFlux, normal);
      const byGradient = this.gradients.map(({ leaf, axis }) =>
        graph.multiply(partialDerivatives(graph, [flux], leaf)[0], normal[axis]),
      );
      return this.balances.map((_, column) =>
        graph.dot(
          byGradient,
          this.gradients.map(({ of }) => this.byState(of, column)),
        ),
      );
    });
    const coupling = (row: number, column: number): Scalar =>
      row === column
        ? graph.apply("abs", matrix[row][row])
        : graph.apply("sqrt", graph.apply("abs", graph.multiply(matrix[row][column], matrix[column][row])));
    return matrix
      .map((entries, row) => graph.sum(entries.map((_, column) => coupling(row, column))))
      .reduce((a, b) => graph.apply("max", a, b));
  }
}
