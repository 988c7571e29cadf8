import { OutOfMemory } from "../../kernels/heap.ts";
import { atSpan, InputError } from "../base/errors.ts";
import { finiteRangeOf } from "../base/finite-range.ts";
import { gigabytes, listNames } from "../base/wording.ts";
import type { LagrangeField } from "../field/field.ts";
import { displayField } from "../form/assembly/display.ts";
import { numberExpression } from "../form/symbolic/expression.ts";
import { parseViewFlags } from "../scene/flags.ts";
import type { Context } from "./context.ts";
import { Evaluator } from "./evaluate.ts";
import { evolveStateOf } from "./evolve/state.ts";
import { runEvolve } from "./evolve/statement.ts";
import type { Frame, Shown } from "./host.ts";
import { evaluateParam } from "./params.ts";
import { runProblem } from "./problems.ts";
import type { Node, ProblemStatement, Statement, StatementOf } from "./syntax/tree.ts";
import { toExpression, toKind, toMesh, toNumber, type Value, wrongKind } from "./value.ts";
import { warnOfFractionalRange } from "./warnings.ts";

type ControlFlow = "on" | "break";

function drawable(name: string, value: Value): LagrangeField {
  const field = displayField(name, toExpression(value, "What is shown or recorded"));
  const wasComputed = value.kind !== "field";
  if (wasComputed && finiteRangeOf(field.values).nonFinite > 0)
    throw new InputError(`${name} is NaN or infinite at some nodes.`);
  return field;
}

function outOfMemoryError({ neededBytes, limitBytes }: OutOfMemory): InputError {
  const isFragmented = limitBytes !== undefined && neededBytes <= limitBytes;
  const need = isFragmented ? "more memory in one piece than is left" : `at least ${gigabytes(neededBytes)}`;
  const supply =
    limitBytes === undefined
      ? "which this device has refused"
      : `and the solver can have ${gigabytes(limitBytes)} on this device`;
  return new InputError(
    `This problem is too large: it needs ${need}, ${supply}. Use a coarser mesh or a lower degree.`,
  );
}

function loopItems(over: Value): { count: number; item(index: number): Value } {
  if (over.kind === "list") return { count: over.items.length, item: (index) => over.items[index] };
  if (over.kind !== "range") throw wrongKind('What follows "in"', "a range such as 1..10, or a list", over);
  // The margin keeps the last step of a range such as 1..T/dt, whose end is rounded.
  const count = Math.floor(over.high - over.low + 1e-12 * Math.max(over.high - over.low, 1)) + 1;
  return { count, item: (index) => numberExpression(over.low + index) };
}

/** Runs statements. */
export class Interpreter {
  readonly reports = new Map<string, number>();
  readonly shown: Shown[] = [];
  /** The names that a `solve` has given a field. */
  readonly solvedNames = new Set<string>();
  frameCount = 0;
  private recorded: string[] | undefined;
  private readonly evaluator: Evaluator;
  private loopDepth = 0;

  constructor(
    private readonly context: Context,
    private readonly text: string,
  ) {
    this.evaluator = new Evaluator(context);
  }

  async run(statements: readonly Statement[]): Promise<ControlFlow> {
    for (const statement of statements) {
      const span = "header" in statement ? statement.header : statement.span;
      this.context.span = span;
      try {
        await this.context.pause();
        if ((await this.execute(statement)) === "break") return "break";
      } catch (error) {
        throw atSpan(error instanceof OutOfMemory ? outOfMemoryError(error) : error, span);
      }
    }
    return "on";
  }

  /** A number that has a name may change, so kernels take it as an input. */
  private bind(name: string, value: Value): void {
    this.context.variables.set(name, value.kind === "number" ? numberExpression(value.value) : value);
  }

  private holds(condition: Node): Promise<boolean> {
    return this.evaluator.convert(condition, (value) => toNumber(value, "A condition") !== 0);
  }

  private async execute(statement: Statement): Promise<ControlFlow> {
    switch (statement.kind) {
      case "break":
        return "break";
      case "if":
        return this.run((await this.holds(statement.condition)) ? statement.body : statement.otherwise);
      case "while":
        await this.loop(statement.body, () => this.holds(statement.condition));
        break;
      case "for":
        await this.forEach(statement);
        break;
      case "assign":
        this.bind(statement.name.name, await this.evaluator.evaluate(statement.value));
        break;
      case "define": {
        const { name } = statement.name;
        this.bind(name, {
          kind: "function",
          name,
          parameters: statement.parameters.map((each) => each.name),
          body: statement.value,
        });
        break;
      }
      case "param":
        await this.param(statement);
        break;
      case "report":
        await this.report(statement.name.name, statement.value);
        break;
      case "record":
        await this.recordStatement(statement);
        break;
      case "show":
        await this.show(statement);
        break;
      case "evolve":
        await this.evolve(statement);
        break;
      default:
        await this.problem(statement);
    }
    return "on";
  }

  private async loop(body: readonly Statement[], goesOn: (round: number) => boolean | Promise<boolean>): Promise<void> {
    this.loopDepth++;
    for (let round = 0; await goesOn(round); round++) {
      await this.context.pause();
      if ((await this.run(body)) === "break") break;
    }
    this.loopDepth--;
  }

  private async forEach({ name, over, body }: StatementOf<"for">): Promise<void> {
    const { count, item } = await this.evaluator.convert(over, (value) => {
      const items = loopItems(value);
      if (value.kind === "range") warnOfFractionalRange(value, items.count, over, this.context);
      return items;
    });
    await this.loop(body, (round) => {
      if (this.loopDepth === 1) this.context.progress = round / Math.max(count, 1);
      if (round < count) this.bind(name.name, item(round));
      return round < count;
    });
  }

  private async param(statement: StatementOf<"param">): Promise<void> {
    const param = await evaluateParam(statement, this.evaluator);
    const { name, value } = param;
    this.bind(name, typeof value === "number" ? numberExpression(value) : { kind: "string", text: value });
    this.context.host.param?.(param);
  }

  private async report(name: string, node: Node): Promise<void> {
    const value = await this.evaluator.convert(node, (result) => toNumber(result, "A report"));
    this.bind(name, numberExpression(value));
    this.reports.set(name, value);
    this.context.reported(name, value);
    evolveStateOf(this.context).recordReport(name, value);
  }

  private async problem(statement: ProblemStatement): Promise<void> {
    for (const [name, value] of await runProblem(statement, this.evaluator, (frame) => this.record(frame))) {
      this.bind(name, value);
      if (value.kind === "field") this.solvedNames.add(name);
    }
  }

  private async evolve(statement: StatementOf<"evolve">): Promise<void> {
    this.loopDepth++;
    await runEvolve(statement, this.evaluator, {
      run: async (body) => {
        const flow = await this.run(body);
        this.context.span = statement.header;
        return flow === "break";
      },
      progress: (fraction) => {
        if (this.loopDepth === 1) this.context.progress = fraction;
      },
    });
    this.loopDepth--;
    for (const { name } of statement.unknowns) this.solvedNames.add(name.name);
  }

  private async record(frame: Frame): Promise<void> {
    const names = [frame.parameter, ...frame.fields.map(({ name }) => name)];
    this.recorded ??= names;
    if (names.join() !== this.recorded.join()) {
      throw new InputError(
        `A run has one branch, so every frame needs the same names as the first: ${listNames(this.recorded)}.`,
      );
    }
    this.frameCount++;
    await this.context.host.record?.(frame);
  }

  private async recordStatement({ parameter, fields: names }: StatementOf<"record">): Promise<void> {
    const value = await this.evaluator.convert(parameter, (number) => toNumber(number, "The parameter of a frame"));
    const fields: LagrangeField[] = [];
    for (const node of names) fields.push(await this.evaluator.convert(node, (field) => drawable(node.name, field)));
    await this.record({ parameter: parameter.name, value, fields });
  }

  private async show({ value: node, flags }: StatementOf<"show">): Promise<void> {
    const name = this.text.slice(node.span.from, node.span.to).replace(/\s+/g, "");
    const view = flags
      ? await this.evaluator.convert(flags, (text) => parseViewFlags(toKind("string", text, "Flags").text))
      : {};
    const subject = await this.evaluator.convert(node, (value): Shown["subject"] => {
      if (value.kind === "mesh" || value.kind === "domain") return toMesh(value, "What is shown");
      if (value.kind !== "list" || !value.along) return drawable(name, value);
      const { parameter, values } = value.along;
      return {
        frames: value.items.map((item, at) => ({ parameter, value: values[at], fields: [drawable(name, item)] })),
      };
    });
    const again = this.shown.findIndex((earlier) => earlier.name === name);
    this.shown[again < 0 ? this.shown.length : again] = { name, subject, view };
  }
}
