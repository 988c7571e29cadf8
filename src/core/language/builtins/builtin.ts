import { InputError, type Span } from "../../base/errors.ts";
import { counted, quote, suggest } from "../../base/wording.ts";
import type { Operator } from "../../form/symbolic/expression.ts";
import type { Context } from "../context.ts";
import type { CallArguments } from "../value.ts";
import { operate, type Value } from "../value.ts";

export interface Call {
  readonly context: Context;
  readonly span: Span;
  /** Calls a function value. */
  invoke(callee: Value, operands: readonly Value[]): Promise<Value>;
}

export interface Builtin {
  readonly name: string;
  /** As the manual writes them: `cell`, `ny?`, `region = false`. The last two are optional. */
  readonly parameters: readonly string[];
  readonly help: string;
  call(given: CallArguments, call: Call): Value | Promise<Value>;
}

/** From a signature such as `space(mesh, approx, valued = "scalar")`. */
export function builtin(signature: string, help: string, call: Builtin["call"]): Builtin {
  const [, name, list] = /^(\w+)\((.*)\)$/.exec(signature) as RegExpExecArray;
  return { name, parameters: list ? list.split(/, (?=[a-z_])/i) : [], help, call };
}

export function operatorBuiltin(signature: string, help: string, operator: Operator): Builtin {
  const defined: Builtin = builtin(signature, help, (given, { span }) =>
    operate(
      operator,
      defined.parameters.map((parameter) => given[parameter]),
      span,
    ),
  );
  return defined;
}

export function signatureOf({ name, parameters }: Pick<Builtin, "name" | "parameters">): string {
  return `${name}(${parameters.join(", ")})`;
}

export function parameterName(parameter: string): string {
  return parameter.replace(/[? ].*/, "");
}

export interface NamedValue {
  readonly name: string;
  readonly value: Value;
  readonly span: Span;
}

export function bindArguments(
  callee: Pick<Builtin, "name" | "parameters">,
  positional: readonly Value[],
  named: readonly NamedValue[],
): CallArguments {
  const names = callee.parameters.map(parameterName);
  if (positional.length > names.length) {
    throw new InputError(
      `${signatureOf(callee)} takes at most ${counted(names.length, "argument")}, not ${positional.length}.`,
    );
  }
  const given = new Map(positional.map((value, index) => [names[index], value]));
  for (const { name, value, span } of named) {
    if (!names.includes(name))
      throw new InputError(`${callee.name} has no argument ${quote(name)}.${suggest(name, names)}`, { span });
    if (given.has(name)) throw new InputError(`The argument ${quote(name)} is given twice.`, { span });
    given.set(name, value);
  }
  const missing = callee.parameters.find((parameter) => names.includes(parameter) && !given.has(parameter));
  if (missing) throw new InputError(`The argument ${quote(missing)} is missing from ${signatureOf(callee)}.`);
  return Object.fromEntries(given);
}
