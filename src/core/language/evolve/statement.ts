import { Arena } from "../../../kernels/arena.ts";
import { InputError } from "../../base/errors.ts";
import { numberExpression } from "../../form/symbolic/expression.ts";
import { bindArguments } from "../builtins/builtin.ts";
import type { Evaluator } from "../evaluate.ts";
import type { EvolveStatement } from "../syntax/tree.ts";
import { toInteger, toNumber, wrongKind } from "../value.ts";
import { lawModel } from "./law-model.ts";
import type { EvolvedVariable } from "./lines.ts";
import type { EvolveModel } from "./model.ts";
import { particleModel } from "./particle-model.ts";
import { type StatementRunner, TimeLoop, type TimeSchedule } from "./time-loop.ts";

/** The options of `evolve`, written as in a built-in's signature. */
export const EVOLVE_OPTIONS = [
  "until",
  "from = 0",
  "frames = 50",
  "step?",
  "cfl?",
  'flux = "lax_friedrichs"',
  'volume = "split"',
  "scheme?",
];

const MAX_FRAMES = 100_000;

async function evolvedVariablesOf({ unknowns }: EvolveStatement, evaluator: Evaluator): Promise<EvolvedVariable[]> {
  const containers = [];
  for (const { space } of unknowns) {
    containers.push(
      await evaluator.convert(space, (container) => {
        if (container.kind === "space" || container.kind === "mesh") return container;
        throw wrongKind('What follows "in"', "a space, or for particles a mesh", container);
      }),
    );
  }
  const hasParticles = containers.some(({ kind }) => kind === "mesh");
  return containers.map((container, slot) => {
    const { name, span } = unknowns[slot].name;
    const isPotential = hasParticles && container.kind === "space";
    const initial = isPotential ? numberExpression(0) : evaluator.context.variables.get(name);
    if (initial) return { name, container, initial };
    throw new InputError(`${name} needs its initial value on an earlier line: ${name} = …`, { span });
  });
}

/** Reads the statement, up to its first step. */
export async function setUp(
  statement: EvolveStatement,
  evaluator: Evaluator,
  arena: Arena,
): Promise<{ model: EvolveModel; schedule: TimeSchedule }> {
  const evolved = await evolvedVariablesOf(statement, evaluator);
  const [unnamed] = statement.options.positional;
  if (unnamed) throw new InputError("Options have names, as in (until = 1).", { span: unnamed.span });
  const named = await evaluator.evaluateNamed(statement.options);
  const options = bindArguments({ name: "evolve", parameters: EVOLVE_OPTIONS }, [], named);
  const schedule = {
    from: options.from ? toNumber(options.from, "from") : 0,
    until: toNumber(options.until, "until"),
    frames: options.frames ? toInteger(options.frames, "frames", 1, MAX_FRAMES) : 50,
    step: options.step && toNumber(options.step, "step"),
  };
  if (schedule.until < schedule.from) throw new InputError(`until cannot be before the start, ${schedule.from}.`);
  if (schedule.step !== undefined && schedule.step <= 0) throw new InputError("step must be positive.");
  const start = evolved.some(({ container }) => container.kind === "mesh") ? particleModel : lawModel;
  return { model: await start({ statement, evaluator, evolved, options, arena, ...schedule }), schedule };
}

/** Runs `evolve`, which leaves its unknowns, its time and its definitions as they are at the end. */
export async function runEvolve(
  statement: EvolveStatement,
  evaluator: Evaluator,
  runner: StatementRunner,
): Promise<void> {
  const arena = new Arena();
  try {
    const { model, schedule } = await setUp(statement, evaluator, arena);
    await new TimeLoop(statement, model, schedule, evaluator.context, runner).run();
  } finally {
    arena.release();
  }
}
