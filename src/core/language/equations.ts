import { atSpan, InputError } from "../base/errors.ts";
import { componentNames, tensorComponent } from "../field/components.ts";
import type { Space } from "../field/space.ts";
import type { Integral } from "../form/assembly/integral.ts";
import type { BoundaryCondition, MeanCondition, Problem } from "../form/solve/problem.ts";
import { DOT, INDEX } from "../form/symbolic/algebra.ts";
import { type Argument, argumentExpression, type Expression, hasArgument } from "../form/symbolic/expression.ts";
import { NORMAL } from "../form/symbolic/sides.ts";
import type { Evaluator } from "./evaluate.ts";
import { domainOn } from "./integration-domains.ts";
import { negateForm, toForm } from "./operators.ts";
import type { Equation, ProblemStatement } from "./syntax/tree.ts";
import { isExpression, toExpression, toKind, toNumber, type Value } from "./value.ts";
import { warnOfNestedRegions, warnOfNonconformity, warnOfSkewPart } from "./warnings.ts";

/** An unknown with the indices that follow it, if that is all the expression is. */
function indexedUnknown(expression: Expression): { unknown: Argument; indices: number[] } | undefined {
  if (expression.kind === "argument")
    return expression.hasUnknown ? { unknown: expression.argument, indices: [] } : undefined;
  if (expression.kind !== "apply" || expression.operator !== INDEX) return undefined;
  const [whole, index] = expression.operands;
  const outer = indexedUnknown(whole);
  return outer && index.kind === "number" ? { ...outer, indices: [...outer.indices, index.value] } : undefined;
}

function componentOf(space: Space, [row, column]: readonly number[]): number {
  const component = space.valued === "vector" ? row : tensorComponent(space, row, column);
  if (component >= 0 && component < componentNames(space).length) return component;
  throw new InputError("The unknown has no such component. Indices start at 0.");
}

function targetOf(left: Value): Pick<BoundaryCondition, "slot" | "fixes"> {
  const indexed = isExpression(left) ? indexedUnknown(left) : undefined;
  if (indexed) {
    const { unknown, indices } = indexed;
    return { slot: unknown.slot, fixes: indices.length === 0 ? "all" : componentOf(unknown.space, indices) };
  }
  if (left.kind === "apply" && left.operator === DOT) {
    const vector = left.operands.map(indexedUnknown).find((found) => found?.indices.length === 0);
    const hasNormal = left.operands.some((operand) => operand.kind === "apply" && operand.operator === NORMAL);
    if (vector && hasNormal) return { slot: vector.unknown.slot, fixes: "normal" };
  }
  throw new InputError(
    'Before "on", the left side must be an unknown u, a component u[0], or dot(u, normal()). A flux is given by an integral over the domain.',
  );
}

function knownValue(value: Value): Expression {
  const expression = toExpression(value, "A boundary value");
  if (!hasArgument(expression)) return expression;
  throw new InputError("A boundary value cannot depend on an unknown or a test function.");
}

class ProblemBuilder implements Problem {
  readonly integrals: Integral[] = [];
  readonly conditions: BoundaryCondition[] = [];
  readonly means: MeanCondition[] = [];

  constructor(
    readonly unknowns: Problem["unknowns"],
    private readonly evaluator: Evaluator,
  ) {}

  async add(equation: Equation): Promise<void> {
    const { evaluator } = this;
    const { left, right, domains } = equation;
    if (domains.length > 0) return this.addConditions(equation);
    const leftValue = await evaluator.evaluate(left);
    if (leftValue.kind === "mean") {
      const value = await evaluator.convert(right, (mean) => toNumber(mean, "A mean"));
      if (this.means.some(({ slot }) => slot === leftValue.slot)) throw new InputError("This mean is already fixed.");
      this.means.push({ slot: leftValue.slot, value });
      return;
    }
    const leftForm = toForm(leftValue, left.span);
    const rightForm = toForm(await evaluator.evaluate(right), right.span);
    this.integrals.push(...leftForm.integrals, ...negateForm(rightForm).integrals);
  }

  private async addConditions({ left, right, domains, span }: Equation): Promise<void> {
    const { evaluator } = this;
    const target = await evaluator.convert(left, targetOf);
    const value = await evaluator.convert(right, knownValue);
    const { space } = this.unknowns[target.slot];
    const { mesh } = space;
    for (const node of domains) {
      const found = await evaluator.convert(node, (where) =>
        (where.kind === "list" ? where.items : [where]).map((item) => domainOn(mesh, item, evaluator.context)),
      );
      if (target.fixes === "all") for (const domain of found) warnOfSkewPart(space, domain, value, evaluator.context);
      this.conditions.push(...found.map((domain) => ({ ...target, domain, value, span })));
    }
  }
}

export async function evaluateSpaces(
  { unknowns, tests }: ProblemStatement,
  evaluator: Evaluator,
): Promise<Problem["unknowns"]> {
  const result: Problem["unknowns"][number][] = [];
  for (const [slot, { name, space: node }] of unknowns.entries()) {
    const { space } = await evaluator.convert(node, (value) => toKind("space", value, 'What follows "in"'));
    if (slot > 0 && space.mesh !== result[0].space.mesh) {
      throw new InputError("All the unknowns of one problem must be on the same mesh.", { span: node.span });
    }
    result.push({ name: name.name, testName: tests[slot].name, space });
  }
  return result;
}

/** Evaluates the block with its unknowns, test functions and scalar bound, and then unbinds them. */
export async function evaluateProblem(
  statement: ProblemStatement,
  unknowns: Problem["unknowns"],
  evaluator: Evaluator,
  scalar?: Value,
): Promise<Problem> {
  const { variables } = evaluator.context;
  const bindings = unknowns.flatMap(({ name, testName, space }, slot): [string, Value][] => [
    [name, argumentExpression({ role: "unknown", slot, name, space })],
    [testName, argumentExpression({ role: "test", slot, name: testName, space })],
  ]);
  if (statement.scalar && scalar) bindings.push([statement.scalar.name, scalar]);
  const hidden = bindings.map(([name]) => ({ name, value: variables.get(name) }));
  for (const [name, value] of bindings) variables.set(name, value);

  const builder = new ProblemBuilder(unknowns, evaluator);
  for (const equation of statement.equations) {
    await builder.add(equation).catch((error: unknown) => Promise.reject(atSpan(error, equation.span)));
  }
  for (const { name, value } of hidden) {
    if (value) variables.set(name, value);
    else variables.delete(name);
  }
  warnOfNestedRegions(builder.integrals, evaluator.context);
  warnOfNonconformity(statement, builder, evaluator.context);
  return builder;
}
