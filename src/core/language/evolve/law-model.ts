import { InputError } from "../../base/errors.ts";
import { memoPerObject } from "../../base/memo.ts";
import type { LagrangeField } from "../../field/field.ts";
import { isLagrange, type LagrangeSpace, lagrangeSpace } from "../../field/space.ts";
import {
  argumentExpression,
  type Expression,
  fieldExpression,
  numberExpression,
} from "../../form/symbolic/expression.ts";
import { type Law, type LawMethod, SIDE_FLUXES, TIME_SCHEMES, TIME_SLOT, VOLUME_TERMS } from "../../laws/law.ts";
import { nodalField } from "../../laws/sampling.ts";
import { safeCfl } from "../../laws/scheme/blow-up.ts";
import { LawSolver } from "../../laws/solver.ts";
import {
  type CallArguments,
  isExpression,
  operate,
  toChoice,
  toExpression,
  toKind,
  toNumber,
  type Value,
} from "../value.ts";
import { warnOfDryDepth } from "../warnings.ts";
import { LawBuilder } from "./law-builder.ts";
import { type EvolvedVariable, readLines } from "./lines.ts";
import type { EvolveHeader, EvolveModel } from "./model.ts";
import { evolveStateOf } from "./state.ts";

function spacesOf(evolved: readonly EvolvedVariable[]): LagrangeSpace[] {
  const spaces = evolved.map(({ container }) => toKind("space", container, 'What follows "in"').space);
  return spaces.map((space, slot) => {
    const { name } = evolved[slot];
    if (!isLagrange(space) || space.continuous || /tensor/.test(space.valued)) {
      throw new InputError(
        `${name} must be in a discontinuous space of scalars or vectors, such as "P${space.degree}d".`,
      );
    }
    if (space.mesh !== spaces[0].mesh || space.degree !== spaces[0].degree) {
      throw new InputError("All the unknowns of a conservation law must have the same mesh and degree.");
    }
    return space;
  });
}

function methodOf({ flux, volume, scheme, cfl }: CallArguments, { degree, hasLimiter, shocks }: Law): LawMethod {
  const method = {
    flux: flux ? toChoice(flux, "flux", SIDE_FLUXES) : SIDE_FLUXES[0],
    volume: volume ? toChoice(volume, "volume", VOLUME_TERMS) : VOLUME_TERMS[0],
    scheme: scheme ? toChoice(scheme, "scheme", TIME_SCHEMES) : TIME_SCHEMES[hasLimiter || shocks ? 1 : 0],
    cfl: cfl ? toNumber(cfl, "cfl") : safeCfl(degree),
  };
  if (method.cfl <= 0) throw new InputError("cfl must be positive.");
  return method;
}

/** Turns values that are in terms of the unknowns and the time into those for some fields and a time. */
function substitution(fields: readonly LagrangeField[], time: number): (value: Value) => Value {
  const substitute = memoPerObject((value: Value): Value => {
    if (value.kind === "list") return { ...value, items: value.items.map((item) => substitute(item)) };
    if (!isExpression(value) || !value.hasUnknown) return value;
    if (value.kind === "apply") {
      const operands = value.operands.map((operand) => substitute(operand));
      return operate(value.operator, operands, value.span);
    }
    if (value.kind !== "argument") return value;
    const { slot } = value.argument;
    return slot === TIME_SLOT ? numberExpression(time) : fieldExpression(fields[slot]);
  });
  return substitute;
}

function asNodal(value: Value): Value {
  return isExpression(value) && value.kind === "apply" && value.mesh ? fieldExpression(nodalField(value)) : value;
}

export async function lawModel({
  statement,
  evaluator,
  evolved,
  options,
  from,
  arena,
}: EvolveHeader): Promise<EvolveModel> {
  const { context } = evaluator;
  const state = evolveStateOf(context);
  const spaces = spacesOf(evolved);
  const [{ mesh, degree }] = spaces;
  const unknowns = evolved.map(({ name, initial }, slot) => ({
    name,
    isVector: spaces[slot].valued === "vector",
    initial: toExpression(initial, `The initial value of ${name}`),
  }));
  const symbol = (name: string, slot: number, space: LagrangeSpace): [string, Expression] => [
    name,
    argumentExpression({ role: "unknown", slot, name, space }),
  ];
  const symbols = evolved.map(({ name }, slot) => symbol(name, slot, spaces[slot]));
  const clock = symbol(statement.clock.name, TIME_SLOT, lagrangeSpace(mesh, spaces[0]));

  const builder = new LawBuilder(mesh, degree, unknowns, evaluator);
  const derivedBy = (convert: (value: Value) => Value): Map<string, () => Value> =>
    new Map([...builder.derived].map(([name, value]) => [name, (): Value => convert(value)]));
  state.derived = new Map();
  const definitions = await readLines(statement, evaluator, [...symbols, clock], async (line) => {
    await builder.add(line);
    state.derived = derivedBy((value) => value);
  });
  const law = builder.finish(symbols[0][1]);
  const solver = context.time("assemble", () => new LawSolver(law, methodOf(options, law), from, arena));
  if (law.water) warnOfDryDepth(solver.fields()[law.water.slot], law.water.dry, context);
  return {
    evolution: solver,
    bindDefinitions(fields: readonly LagrangeField[]): void {
      const substitute = substitution(fields, solver.time);
      const blending = fieldExpression(solver.blendingField());
      state.derived = derivedBy((value) => asNodal(substitute(value))).set("blending", () => blending);
      for (const [name, value] of definitions) context.variables.set(name, substitute(value));
    },
  };
}
