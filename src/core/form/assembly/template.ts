import { ADD, DIVIDE, MULTIPLY, SUBTRACT } from "../symbolic/algebra.ts";
import type { Expression, NumberExpression, Operator } from "../symbolic/expression.ts";
import type { Integral } from "./integral.ts";
import type { SampledFunction } from "./samples.ts";
import type { Unknowns } from "./unknowns.ts";
import { WeakForm } from "./weak-form.ts";

/** These never look at the value of an operand, except to see whether it is 0. */
const VALUE_INDEPENDENT_OPERATORS: readonly Operator[] = [ADD, SUBTRACT, MULTIPLY, DIVIDE];

/** What takes the place of each part of some integrals in others of the same shape. */
class Match {
  readonly fields = new Map<Float64Array, Float64Array>();
  private readonly parts = new Map<Expression, Expression>();

  integrals(known: Integral, other: Integral): boolean {
    const keys = ["mesh", "domain", "order", "rule"] as const;
    return keys.every((key) => known[key] === other[key]) && this.expressions(known.integrand, other.integrand);
  }

  valueFor(number: object): number {
    return (this.parts.get(number as Expression) as NumberExpression).value;
  }

  private expressions(known: Expression, other: Expression, parent?: Operator): boolean {
    const earlier = this.parts.get(known);
    if (earlier && earlier !== other) return false;
    this.parts.set(known, other);
    if (known.kind === "number" && other.kind === "number") {
      const mayChange = !known.fixed && parent !== undefined && VALUE_INDEPENDENT_OPERATORS.includes(parent);
      return known.value === other.value || (mayChange && known.value !== 0 && other.value !== 0);
    }
    if (known.kind === "field" && other.kind === "field") {
      const { values } = other.field;
      const earlierValues = this.fields.get(known.field.values);
      const isConsistent = earlierValues ? earlierValues === values : ![...this.fields.values()].includes(values);
      this.fields.set(known.field.values, values);
      return isConsistent && known.field.space === other.field.space;
    }
    if (known.kind === "argument" && other.kind === "argument") {
      return (["role", "slot", "space"] as const).every((key) => known.argument[key] === other.argument[key]);
    }
    if (known.kind !== "apply" || other.kind !== "apply") return false;
    const { operator, operands } = known;
    if (operator !== other.operator || operands.length !== other.operands.length) return false;
    return (
      earlier !== undefined || operands.every((operand, at) => this.expressions(operand, other.operands[at], operator))
    );
  }
}

/** A compiled form that is bound again to the fields and numbers of later ones, to spare symbolic work. */
export class FormTemplate {
  readonly form: WeakForm;
  private readonly firstValues: ReadonlyMap<SampledFunction, Float64Array | undefined>;

  constructor(
    unknowns: Unknowns,
    private readonly integrals: readonly Integral[],
    owner: object,
  ) {
    this.form = new WeakForm(unknowns, integrals, owner);
    const sources = this.form.integrals.flatMap(({ scope }) => scope.samples.sources);
    this.firstValues = new Map(sources.map((source) => [source, source.values]));
  }

  /** Turns the form into that of other integrals, if they have the same shape, and says whether they do. */
  rebind(unknowns: Unknowns, integrals: readonly Integral[]): boolean {
    const { form } = this;
    const all = form.integrals.map(({ scope }) => scope.samples);
    const hasLookups = all.some(({ lookups }) => lookups.size > 0);
    if (hasLookups || unknowns !== form.unknowns || integrals.length !== this.integrals.length) return false;
    const match = new Match();
    if (!this.integrals.every((known, at) => match.integrals(known, integrals[at]))) return false;
    const inputs = all.flatMap(({ graph }) =>
      [...graph.origins].map(([input, origin]) => ({ graph, input, value: match.valueFor(origin) })),
    );
    if (inputs.some(({ graph, input, value }) => graph.specialisedOn.has(input) && value !== input.value)) return false;

    for (const { input, value } of inputs) Object.assign(input, { value });
    for (const [source, first] of this.firstValues) {
      if (first && match.fields.has(first)) Object.assign(source, { values: match.fields.get(first) });
    }
    return true;
  }
}
