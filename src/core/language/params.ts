import { InputError } from "../base/errors.ts";
import { quote, suggest } from "../base/wording.ts";
import type { Evaluator } from "./evaluate.ts";
import type { Param, ParamValue } from "./host.ts";
import { descendants, type StatementOf } from "./syntax/tree.ts";
import { toNumber, type Value, wrongKind } from "./value.ts";

function toParamValue(value: Value): ParamValue {
  if (value.kind === "string") return value.text;
  if (value.kind === "number") return toNumber(value, "A param");
  throw wrongKind("A param", "a number or a string", value);
}

function settingFor(name: string, setting: ParamValue, written: ParamValue, choices: Param["choices"]): ParamValue {
  const text = String(setting).replace(/^"(.*)"$/, "$1");
  if (typeof written === "string") {
    if (!choices || choices.includes(text)) return text;
    throw new InputError(`The param ${name} cannot be ${quote(text)}.${suggest(text, choices.map(String))}`);
  }
  const number = /^(true|false)$/.test(text) ? Number(text === "true") : Number(text);
  if (text.trim() !== "" && Number.isFinite(number)) return number;
  throw new InputError(`The param ${name} needs a number, not ${quote(text)}.`);
}

function controlOf(
  statement: StatementOf<"param">,
  written: ParamValue,
  range: Value,
): Pick<Param, "range" | "choices"> {
  if (range.kind === "list" && range.items.length > 0) return { choices: range.items.map(toParamValue) };
  if (range.kind !== "range" || typeof written !== "number") {
    throw wrongKind('What follows "in"', "a range of numbers such as 0..5, or a list of choices", range);
  }
  const { low, high } = range;
  if (low >= high) throw new InputError("A slider's range must go from a lower number to a higher one.");
  if (statement.log && low <= 0) throw new InputError("A logarithmic slider needs a range above 0.");
  const literals = [statement.value, statement.range ?? statement.value].flatMap(descendants);
  const isWhole =
    [written, low, high].every(Number.isInteger) && literals.every((node) => node.kind !== "number" || node.isWhole);
  return { range: { low, high, isWhole, log: statement.log } };
}

export async function evaluateParam(statement: StatementOf<"param">, evaluator: Evaluator): Promise<Param> {
  const { name } = statement.name;
  const written = await evaluator.convert(statement.value, toParamValue);
  const control = statement.range
    ? await evaluator.convert(statement.range, (range) => controlOf(statement, written, range))
    : {};
  const { settings } = evaluator.context.host;
  const value = Object.hasOwn(settings, name) ? settingFor(name, settings[name], written, control.choices) : written;
  return { name, value, written, ...control };
}
