import { indices } from "../../base/arrays.ts";
import { InputError, type Span } from "../../base/errors.ts";
import { counted } from "../../base/wording.ts";
import { INDEX, STACK, SUBTRACT } from "../../form/symbolic/algebra.ts";
import { apply, type Expression, isZero, numberExpression } from "../../form/symbolic/expression.ts";
import { facesOf } from "../../laws/elements/faces.ts";
import {
  type BoundaryRule,
  type Law,
  type LawBoundary,
  type LawEquation,
  type LawUnknown,
  type NamedQuantity,
  type ShallowWater,
  TIME_SLOT,
  type WaveSpeeds,
} from "../../laws/law.ts";
import type { Domain, Mesh } from "../../mesh/mesh.ts";
import type { Evaluator } from "../evaluate.ts";
import { domainOn } from "../integration-domains.ts";
import type { Line, Node } from "../syntax/tree.ts";
import {
  type CallArguments,
  fromNumbers,
  toExpression,
  toNumber,
  type Value,
  type ValueOf,
  wrongKind,
} from "../value.ts";
import { expandLaw } from "./expand-law.ts";
import { DERIVED_QUANTITIES, PREDEFINED_LAWS, type PredefinedLaw } from "./predefined-laws.ts";

type Clause = ValueOf<"clause">;

const ZERO = numberExpression(0, true);

function slotOf(value: Value, what: string): number {
  if (value.kind === "argument" && value.argument.slot !== TIME_SLOT) return value.argument.slot;
  throw wrongKind(what, "one of the unknowns, by its name", value);
}

/** Gathers a law from the lines of its block. */
export class LawBuilder {
  /** The derived quantities, such as the pressure, in terms of the unknowns. */
  readonly derived = new Map<string, Expression>();
  private readonly equations: LawEquation[] = [];
  private readonly waves: WaveSpeeds[] = [];
  private readonly boundaries: LawBoundary[] = [];
  private readonly momenta: Set<number>;
  private positive: NamedQuantity[] = [];
  private hasLimiter = false;
  private indicator: Expression | undefined;
  private shocks: { indicator?: Expression; maxBlending: number } | undefined;
  private water: ShallowWater | undefined;

  constructor(
    private readonly mesh: Mesh,
    private readonly degree: number,
    private readonly unknowns: readonly LawUnknown[],
    private readonly evaluator: Evaluator,
  ) {
    this.momenta = new Set(unknowns.flatMap(({ isVector }, slot) => (isVector ? [slot] : [])));
  }

  async add({ left: leftNode, right: rightNode, domains, span }: Line): Promise<void> {
    const left = await this.evaluator.evaluate(leftNode);
    const right = rightNode && (await this.evaluator.evaluate(rightNode));
    if (domains.length > 0) {
      const places = await this.boundaryDomains(domains);
      this.boundaries.push(...this.rulesOf(left, right).map((rule) => ({ rule, domains: places })));
    } else if (left.kind === "clause" && Object.hasOwn(PREDEFINED_LAWS, left.name)) {
      if (!right) throw new InputError(`This needs its sources on the right, or none: ${left.name}(…) = 0.`);
      await this.addPredefined(PREDEFINED_LAWS[left.name], left, right, span);
    } else if (right) this.addEquation(toExpression(left, "The left side"), right, span);
    else if (left.kind === "clause") this.declare(left);
    else throw new InputError("This line says nothing. An equation has the form ddt(u) + div(flux) = source.");
  }

  /** `first` is the first unknown, which is the default shock indicator. */
  finish(first: Expression): Law {
    const { mesh, degree, unknowns, equations, waves, boundaries, positive, hasLimiter, water } = this;
    if (hasLimiter && positive.length === 0) {
      throw new InputError("This law does not know what is positive. Name it, as in keep_positive(rho, p).");
    }
    if (this.momenta.size === 0 && boundaries.some(({ rule }) => rule.kind === "wall")) {
      throw new InputError(
        'wall() reflects vector unknowns, and there is none. Give the state beyond the wall, as in q = -q on "left".',
      );
    }
    const shocks = this.shocks && { ...this.shocks, indicator: this.shocks.indicator ?? this.indicator ?? first };
    const momenta = [...this.momenta];
    return { mesh, degree, unknowns, equations, waves, boundaries, momenta, positive, hasLimiter, shocks, water };
  }

  /** On a line, a scalar stands for a vector of length 1. */
  private asVector(value: Value, what: string): Expression {
    const expression = toExpression(value, what);
    if (expression.rank === 0 && this.mesh.dimension === 1) return apply(STACK, [expression]);
    if (expression.rank === 1 || isZero(expression)) return expression;
    throw wrongKind(what, "a vector", value);
  }

  private addEquation(left: Expression, right: Value, span: Span): void {
    const source = left.rank === 1 ? this.asVector(right, "The right side") : toExpression(right, "The right side");
    this.equations.push({ residual: apply(SUBTRACT, [left, source], span), span });
  }

  private async addPredefined(
    law: PredefinedLaw,
    { name, given, parameters }: Clause,
    right: Value,
    span: Span,
  ): Promise<void> {
    const slots = law.unknowns.map((each) => slotOf(given[each], `The argument ${each} of ${name}()`));
    const notScalar = law.unknowns.find(
      (each, index) => this.unknowns[slots[index]].isVector && !law.vectors.includes(each),
    );
    if (notScalar) throw wrongKind(`The argument ${notScalar} of ${name}()`, "a scalar unknown", given[notScalar]);
    const named = new Map(Object.entries(given));
    for (const each of law.vectors) named.set(each, this.asVector(given[each], `The argument ${each} of ${name}()`));
    named.set("diagonal", fromNumbers(indices(this.mesh.dimension).fill(1)));
    const defined = await expandLaw({ parameters, text: law.text }, named, this.evaluator.context, span);
    const term = (key: string): Expression => toExpression(defined.get(key) ?? ZERO, key);

    const { items } = defined.get("equations") as ValueOf<"list">;
    const sources = sourcesOf(right, items.length, name);
    for (const [index, item] of items.entries()) this.addEquation(toExpression(item, name), sources[index], span);
    this.waves.push({ speed: term("speed"), drift: term("drift") });
    for (const [index, each] of law.unknowns.entries()) if (law.vectors.includes(each)) this.momenta.add(slots[index]);
    if (defined.has("indicator")) this.indicator = term("indicator");
    if (this.positive.length === 0) {
      this.positive = Object.entries(law.positive ?? {}).map(([key, words]) => ({ name: words, value: term(key) }));
    }
    for (const key of DERIVED_QUANTITIES.filter((each) => defined.has(each) && !this.derived.has(each))) {
      const isLoneComponent = term(key).rank === 1 && this.mesh.dimension === 1;
      this.derived.set(key, isLoneComponent ? apply(INDEX, [term(key), ZERO]) : term(key));
    }
    if (defined.has("dry"))
      this.addWater({ slot: slots[0], bottom: term("bottom"), dry: toNumber(term("dry"), "dry") }, term("h"));
  }

  private addWater(water: ShallowWater, depth: Expression): void {
    if (water.bottom.hasUnknown) throw new InputError("The bottom cannot depend on the time or on an unknown.");
    if (water.dry <= 0) throw new InputError("dry must be positive.");
    this.water = water;
    this.hasLimiter = true;
    if (this.positive[0].value !== depth) this.positive.unshift({ name: "the depth", value: depth });
  }

  private declare({ name, given }: Clause): void {
    if (name === "waves") {
      const drift = this.asVector(given.drift ?? ZERO, "The drift of waves");
      this.waves.push({ speed: toExpression(given.speed, "The speed of waves"), drift });
    } else if (name === "capture_shocks") this.captureShocks(given);
    else if (name === "keep_positive") this.keepPositive(given);
    else if (name === "wall" || name === "outflow") throw new InputError(`This needs its place: ${name}() on "left".`);
    else throw new InputError(`${name}() is about particles, which are "in" a mesh, not in a space.`);
  }

  private captureShocks({ indicator, most: given }: CallArguments): void {
    const most = given ? toNumber(given, "most") : 0.5;
    if (most < 0 || most > 1) throw new InputError("most is a share, from 0 to 1.");
    this.shocks =
      most > 0 ? { maxBlending: most, indicator: indicator && toExpression(indicator, "The indicator") } : undefined;
  }

  private keepPositive({ a, b, c }: CallArguments): void {
    const named = [a, b, c].filter(Boolean).map((value, index) => ({
      name: value.kind === "argument" ? value.argument.name : `argument ${index + 1} of keep_positive()`,
      value: toExpression(value, "What is kept positive"),
    }));
    this.hasLimiter = true;
    this.positive.push(...named.filter(({ value }) => !this.positive.some((known) => known.value === value)));
  }

  private rulesOf(left: Value, right: Value | undefined): BoundaryRule[] {
    if (left.kind === "clause" && !right && (left.name === "wall" || left.name === "outflow")) {
      const { slip, where } = left.given;
      const slips = !slip || toNumber(slip, "slip") !== 0;
      return [{ kind: left.name, slips, where: where && toExpression(where, "where") }];
    }
    if (!right || left.kind === "clause") {
      throw new InputError('Before "on" comes wall(), outflow(), or the value of an unknown, such as u = 0.');
    }
    if (left.kind !== "list") {
      const slot = slotOf(left, 'Before "on", the left side');
      const what = "A boundary value";
      const value = this.momenta.has(slot) ? this.asVector(right, what) : toExpression(right, what);
      return [{ kind: "state", slot, value }];
    }
    if (right.kind !== "list" || right.items.length !== left.items.length) {
      throw wrongKind("The right side", `a list of ${counted(left.items.length, "value")}`, right);
    }
    return left.items.flatMap((item, index) => this.rulesOf(item, right.items[index]));
  }

  private async boundaryDomains(nodes: readonly Node[]): Promise<Domain[]> {
    const { mesh } = this;
    const outer = new Set(facesOf(mesh, this.degree).flatMap((face) => (face.outer ? [] : [face.entity])));
    const checked = (where: Value): Domain => {
      const domain = domainOn(mesh, where, this.evaluator.context);
      if (domain.entities.length === 0) return domain;
      if (domain.dimension === mesh.mapDimension - 1 && domain.entities.some((side) => outer.has(side))) return domain;
      throw new InputError(
        `The domain ${domain.name} is not on the boundary, or it is periodic, so it takes no condition.`,
      );
    };
    const domains: Domain[] = [];
    for (const node of nodes) {
      domains.push(
        ...(await this.evaluator.convert(node, (all) => (all.kind === "list" ? all.items : [all]).map(checked))),
      );
    }
    return domains;
  }
}

function sourcesOf(right: Value, count: number, law: string): readonly Value[] {
  if (count === 1 || (right.kind === "number" && right.value === 0)) return indices(count).map(() => right);
  if (right.kind === "list" && right.items.length === count) return right.items;
  throw new InputError(`The right side of ${law}() must be 0, or a list of ${count} sources: one for each unknown.`);
}
