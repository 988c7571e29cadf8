import { indices } from "../base/arrays.ts";
import { InputError, withSpan } from "../base/errors.ts";
import { quote } from "../base/wording.ts";
import { partialDerivatives } from "../compiler/derivative.ts";
import { foldGraph, type Scalar } from "../compiler/graph.ts";
import { entriesOf } from "../compiler/tensor.ts";
import type { LawScope, LawSymbols, LeafMeaning } from "./symbols.ts";

type DerivativeLeaf = Extract<LeafMeaning, { kind: "derivative" }>;

/** `factor` times the derivative of something along an axis, which is not the divergence of anything. */
interface NonconservativeProduct {
  readonly factor: Scalar;
  readonly of: Scalar;
  readonly axis: number;
}

/** For one component u of the state: ∂u/∂t + div(flux + viscousFlux) + Σ products = source. */
export interface Balance {
  readonly flux: readonly Scalar[];
  /** The part of the flux that depends on derivatives of the unknowns. */
  readonly viscousFlux: readonly Scalar[];
  readonly products: readonly NonconservativeProduct[];
  readonly source: Scalar;
}

function isLinear(root: Scalar, variables: readonly Scalar[]): boolean {
  const degreeOf = foldGraph<number>([root], (node, [a = 0, b = 0, c = 0]) => {
    if (variables.includes(node)) return 1;
    if (["add", "subtract", "negate"].includes(node.operation)) return Math.max(a, b);
    if (node.operation === "multiply") return a + b;
    if (node.operation === "divide") return a + 2 * b;
    return node.operation === "select" ? Math.max(2 * a, b, c) : 2 * Math.max(a, b);
  });
  return degreeOf(root) <= 1;
}

function withoutDerivatives({ graph, meanings }: LawSymbols, root: Scalar): Scalar {
  return graph.substitute(root, (node) => {
    const kind = meanings.get(node)?.kind;
    return kind === "derivative" || kind === "rate" ? graph.zero : undefined;
  });
}

/**
 * The part of a flux that depends on derivatives. It goes term by term, so that the other terms are not computed only
 * to cancel.
 */
function viscousPart(symbols: LawSymbols, flux: Scalar): Scalar {
  const { graph } = symbols;
  const { operation, operands } = flux;
  if (operation === "add" || operation === "subtract" || operation === "negate") {
    return graph.apply(operation, ...operands.map((operand) => viscousPart(symbols, operand)));
  }
  return graph.subtract(flux, withoutDerivatives(symbols, flux));
}

function checkDerivative(symbols: LawSymbols, { of }: DerivativeLeaf, isDivergence: boolean): void {
  if (symbols.leavesIn([of], "rate").length > 0) throw new InputError("ddt() cannot be inside another derivative.");
  const nested = symbols.leavesIn([of], "derivative").map((leaf) => (symbols.meanings.get(leaf) as DerivativeLeaf).of);
  if (symbols.leavesIn(nested, "derivative", "rate").length > 0) {
    throw new InputError("A law can have second derivatives of its unknowns, but not third ones.");
  }
  if (nested.length > 0 && !isDivergence) {
    throw new InputError("A second derivative must be a divergence with a constant factor, as in div(k*grad(u)).");
  }
}

/** One scalar equation, solved for its time derivative. */
function balanceOf(symbols: LawSymbols, residual: Scalar): { component: number; balance: Balance } {
  const { graph, meanings } = symbols;
  const rates = symbols.leavesIn([residual], "rate");
  const derivatives = symbols.leavesIn([residual], "derivative");
  if (rates.length !== 1) {
    throw new InputError("An equation needs the time derivative of exactly one unknown, as in ddt(u) + div(…) = 0.");
  }
  if (!isLinear(residual, [...rates, ...derivatives])) {
    throw new InputError("An equation must be linear in ddt() and in the outermost derivatives of its unknowns.");
  }
  const factorOf = (leaf: Scalar): Scalar => partialDerivatives(graph, [residual], leaf)[0];
  const rateFactor = factorOf(rates[0]);
  const axes = indices(symbols.law.mesh.dimension);
  const flux = axes.map(() => graph.zero);
  const viscousFlux = axes.map(() => graph.zero);
  const products: NonconservativeProduct[] = [];
  for (const leaf of derivatives) {
    const derivative = meanings.get(leaf) as DerivativeLeaf;
    const { of, axis } = derivative;
    const factor = graph.divide(factorOf(leaf), rateFactor);
    const isDivergence = factor.operation === "constant";
    checkDerivative(symbols, derivative, isDivergence);
    if (isDivergence) {
      flux[axis] = graph.add(flux[axis], graph.multiply(factor, withoutDerivatives(symbols, of)));
      viscousFlux[axis] = graph.add(viscousFlux[axis], graph.multiply(factor, viscousPart(symbols, of)));
    } else products.push({ factor, of, axis });
  }
  const source = graph.negate(graph.divide(withoutDerivatives(symbols, residual), rateFactor));
  if (symbols.leavesIn([source, ...flux, ...products.flatMap(({ factor, of }) => [factor, of])], "normal").length > 0) {
    throw new InputError("normal() has a value only in a boundary condition or in waves().");
  }
  const { index } = meanings.get(rates[0]) as Extract<LeafMeaning, { index: number }>;
  return { component: index, balance: { flux, viscousFlux, products, source } };
}

/** Splits a law's equations into fluxes, non-conservative products and sources, for each component of the state. */
export function balancesOf(symbols: LawSymbols, scope: LawScope): Balance[] {
  const { law, components } = symbols;
  const nameOf = (component: number): string =>
    quote(law.unknowns[components.findIndex((own) => own.includes(component))].name);
  const balances = new Map<number, Balance>();
  for (const { residual, span } of law.equations) {
    withSpan(span, () => {
      for (const entry of entriesOf(scope.lower(residual))) {
        const { component, balance } = balanceOf(symbols, entry);
        if (balances.has(component)) throw new InputError(`The unknown ${nameOf(component)} has an equation already.`);
        balances.set(component, balance);
      }
    });
  }
  return components.flat().map((component) => {
    const balance = balances.get(component);
    if (balance) return balance;
    throw new InputError(`The unknown ${nameOf(component)} has no equation. It needs one with its ddt().`);
  });
}
