import { InputError } from "../../base/errors.ts";
import { numberExpression } from "../../form/symbolic/expression.ts";
import { hasPlateau } from "../../verify/plateau.ts";
import { type CallArguments, toInteger, toNumber, type Value } from "../value.ts";
import { type Builtin, builtin, type Call } from "./builtin.ts";

function plateau(given: CallArguments, { context }: Call): Value {
  const history = context.reportOf(given.r)?.values;
  if (!history)
    throw new InputError(
      'plateau() needs the name of a report, after its line: "report energy = …", then "plateau(energy)".',
    );
  const whole = (name: string, low: number, usual: number): number =>
    given[name] ? toInteger(given[name], name, low) : usual;
  const real = (name: string, below: number, usual: number): number => {
    const number = given[name] ? toNumber(given[name], name) : usual;
    if (number >= 0 && number < below) return number;
    throw new InputError(
      `${name} must be at least 0${below < Infinity ? ` and below ${below}` : ""}, but it is ${number}.`,
    );
  };
  const isFlat = hasPlateau(history, {
    window: whole("window", 2, 10),
    relative: real("rtol", Infinity, given.atol ? 0 : 1e-6),
    absolute: real("atol", Infinity, 0),
    patience: whole("patience", 1, 1),
    delay: whole("delay", 0, 0),
    smoothing: real("smoothing", 1, 0),
  });
  return numberExpression(Number(isFlat));
}

export const HISTORY_BUILTINS: Builtin[] = [
  builtin(
    "plateau(r, window = 10, rtol = 1e-6, atol = 0, patience = 1, delay = 0, smoothing = 0)",
    "Whether the history of the report r has levelled off. See [steady states](verification.md#steady-states).",
    plateau,
  ),
];
