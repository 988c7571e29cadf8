import { InputError } from "../base/errors.ts";
import { finiteRangeOf } from "../base/finite-range.ts";
import { asLagrange } from "../field/as-lagrange.ts";
import type { Field, LagrangeField } from "../field/field.ts";
import { type ContinuationOptions, followBranch } from "../form/solve/continuation.ts";
import { eigenmodes } from "../form/solve/eigen.ts";
import { DEFAULT_OPTIONS, type Problem, type SolveOptions } from "../form/solve/problem.ts";
import type { SolveRequest } from "../form/solve/request.ts";
import { solve } from "../form/solve/solve.ts";
import { EIGENVALUE } from "../form/symbolic/calculus.ts";
import {
  apply,
  type Expression,
  fieldExpression,
  isZero,
  numberExpression,
  rankOfSpace,
} from "../form/symbolic/expression.ts";
import { SOLVERS } from "../linalg/choose-solver.ts";
import { bindArguments } from "./builtins/builtin.ts";
import { evaluateProblem, evaluateSpaces } from "./equations.ts";
import type { Evaluator } from "./evaluate.ts";
import type { Frame } from "./host.ts";
import type { ProblemStatement } from "./syntax/tree.ts";
import {
  type CallArguments,
  fromNumbers,
  isExpression,
  toChoice,
  toExpression,
  toInteger,
  toInterval,
  toNumber,
  type Value,
} from "./value.ts";

const MAX_EIGENVALUES = 60;

/** The options of each statement, as the manual writes them. */
export const PROBLEM_OPTIONS: Record<ProblemStatement["kind"], readonly string[]> = {
  solve: ['solver = "auto"', "tolerance = 1e-10", "iterations = 60"],
  eigen: ["count = 6", "tolerance = 1e-10"],
  continuation: ["step = 0.1", "steps = 50", "within?", 'solver = "auto"', "tolerance = 1e-10"],
};

function solveOptions({ solver, tolerance, iterations }: CallArguments): SolveOptions {
  const options = {
    solver: solver ? toChoice(solver, "solver", SOLVERS) : DEFAULT_OPTIONS.solver,
    tolerance: tolerance ? toNumber(tolerance, "tolerance") : DEFAULT_OPTIONS.tolerance,
    iterations: iterations ? toInteger(iterations, "iterations", 1) : DEFAULT_OPTIONS.iterations,
  };
  if (options.tolerance <= 0 || options.tolerance >= 1) throw new InputError("tolerance must be between 0 and 1.");
  return options;
}

function continuationOptions({ step, steps, within }: CallArguments, start: Value | undefined): ContinuationOptions {
  const [low, high] = within ? toInterval(within, "within") : [-Infinity, Infinity];
  const settings = {
    start: start?.kind === "number" ? toNumber(start, "The parameter's first value") : 0,
    step: step ? toNumber(step, "step") : 0.1,
    steps: steps ? toInteger(steps, "steps", 1) : 50,
  };
  if (settings.step === 0) throw new InputError("step cannot be 0.");
  return { ...settings, low, high };
}

/** The value that an unknown's name already has, if Newton's method can start from it. */
function guessFrom(value: Value | undefined, { space }: Problem["unknowns"][number]): Expression | undefined {
  const isPlainList =
    value?.kind === "list" && value.items.every(isExpression) && value.items.length === space.mesh.dimension;
  if (!value || !(isExpression(value) || (isPlainList && space.valued === "vector"))) return undefined;
  const guess = toExpression(value, "The starting value");
  return guess.rank === rankOfSpace(space) && !isZero(guess) ? guess : undefined;
}

/** The signed value that is farthest from 0. */
function heightOf({ values }: LagrangeField): number {
  const { min, max } = finiteRangeOf(values);
  return -min > max ? min : max;
}

/** Runs `solve`, `eigen` or `continuation`, and gives the new values of the names that it binds. */
export async function runProblem(
  statement: ProblemStatement,
  evaluator: Evaluator,
  record: (frame: Frame) => Promise<void>,
): Promise<[string, Value][]> {
  const { context } = evaluator;
  const { kind, options: written } = statement;
  const unknowns = await evaluateSpaces(statement, evaluator);
  if (written.positional.length > 0)
    throw new InputError("Options have names, as in (tolerance = 1e-8).", { span: written.positional[0].span });
  const given = bindArguments(
    { name: kind, parameters: PROBLEM_OPTIONS[kind] },
    [],
    await evaluator.evaluateNamed(written),
  );
  const request: SolveRequest = {
    options: solveOptions(given),
    guesses: unknowns.map((unknown) => guessFrom(context.variables.get(unknown.name), unknown)),
    workspace: context.workspaceAt(statement.span),
    monitor: context,
  };
  const problemWith = (scalar?: Value): Promise<Problem> => evaluateProblem(statement, unknowns, evaluator, scalar);
  if (!statement.scalar)
    return (await solve(await problemWith(), request)).map((field) => [field.name, fieldExpression(field)]);

  const parameter = statement.scalar.name;
  const points: { value: number; fields: readonly Field[] }[] = [];
  if (kind === "eigen") {
    const count = given.count ? toInteger(given.count, "count", 1, MAX_EIGENVALUES) : 6;
    points.push(...eigenmodes(await problemWith(apply(EIGENVALUE, [])), count, request));
  } else {
    const settings = continuationOptions(given, context.variables.get(parameter));
    for await (const point of followBranch((value) => problemWith(numberExpression(value)), settings, request)) {
      const fields = point.fields.map(asLagrange);
      const diagram = { height: heightOf(fields[0]), isTurningPoint: point.isTurningPoint };
      await record({ parameter, value: point.value, fields, diagram });
      context.progress = points.push(point) / (settings.steps + 2);
    }
  }
  const lists = unknowns.map(({ name }, slot): [string, Value] => [
    name,
    {
      kind: "list",
      items: points.map(({ fields }) => fieldExpression(fields[slot])),
      along: { parameter, values: points.map(({ value }) => value) },
    },
  ]);
  return [[parameter, fromNumbers(points.map(({ value }) => value))], ...lists];
}
