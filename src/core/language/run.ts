import { InputError } from "../base/errors.ts";
import { quote, suggest } from "../base/wording.ts";
import type { LagrangeField } from "../field/field.ts";
import { displayField } from "../form/assembly/display.ts";
import type { Phase } from "../form/solve/problem.ts";
import { fieldNamesIn } from "../scene/flags.ts";
import { checkProgram } from "./check.ts";
import { Context, RunCache } from "./context.ts";
import type { Host, Shown } from "./host.ts";
import { Interpreter } from "./interpreter.ts";
import { parseProgram, withLine } from "./syntax/parse.ts";
import { allStatements, type Statement } from "./syntax/tree.ts";
import { isExpression } from "./value.ts";

export interface RunResult {
  /** The last value of each. */
  readonly reports: Record<string, number>;
  readonly frames: number;
  readonly seconds: Record<Phase | "total", number>;
  readonly shown: readonly Shown[];
  /** The names of the domains of its meshes. */
  readonly domains: readonly string[];
  /** The last solutions that were not shown. */
  others(): LagrangeField[];
}

function checkSettings(program: readonly Statement[], { settings }: Host): void {
  const names = allStatements(program).flatMap((statement) =>
    statement.kind === "param" ? [statement.name.name] : [],
  );
  const stray = Object.keys(settings).find((name) => !names.includes(name));
  if (stray !== undefined) throw new InputError(`The problem has no param ${quote(stray)}.${suggest(stray, names)}`);
}

/** Runs the text of a problem. A mistake in it is thrown as an `InputError` with its line and column. */
export async function run(text: string, host: Host, cache: RunCache = new RunCache()): Promise<RunResult> {
  const start = performance.now();
  const context = new Context(host, cache);
  const interpreter = new Interpreter(context, text);
  try {
    const program = parseProgram(text);
    checkProgram(program);
    checkSettings(program, host);
    await interpreter.run(program);
  } catch (error) {
    throw withLine(error, text);
  }
  const { shown, solvedNames } = interpreter;
  const named = new Set(shown.flatMap(({ view }) => fieldNamesIn(view)));
  const others = (): LagrangeField[] =>
    [...new Set([...solvedNames, ...named])].flatMap((name) => {
      const value = context.variables.get(name);
      if (!value || !isExpression(value) || shown.some((each) => each.name === name)) return [];
      return value.kind === "field" || (named.has(name) && value.mesh) ? [displayField(name, value)] : [];
    });
  return {
    reports: Object.fromEntries(interpreter.reports),
    frames: interpreter.frameCount,
    seconds: { ...context.seconds, total: (performance.now() - start) / 1000 },
    shown,
    domains: [...context.variables.values()].flatMap((value) =>
      value.kind === "mesh" ? value.mesh.domains.map(({ name }) => name) : [],
    ),
    others,
  };
}
