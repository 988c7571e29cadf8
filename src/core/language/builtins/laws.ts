import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/wording.ts";
import { MAX_QUADRATURE_ORDER } from "../../form/assembly/integral.ts";
import { MULTIPLY, mathFunction, NORM, requireRank } from "../../form/symbolic/algebra.ts";
import { GRADIENT } from "../../form/symbolic/calculus.ts";
import { apply, type Expression, fieldExpression, numberExpression } from "../../form/symbolic/expression.ts";
import { fieldBetweenFrames } from "../../laws/history.ts";
import { LOGARITHMIC_AVERAGE, TIME_DERIVATIVE } from "../../laws/operators.ts";
import { isCloud, particleMean, seedParticles } from "../../laws/particles/cloud.ts";
import { sampledRange, subcellField } from "../../laws/sampling.ts";
import { PREDEFINED_LAWS } from "../evolve/predefined-laws.ts";
import { evolveStateOf } from "../evolve/state.ts";
import {
  type CallArguments,
  toExpression,
  toInteger,
  toKind,
  toMesh,
  toNumber,
  type Value,
  wrongKind,
} from "../value.ts";
import { type Builtin, builtin, type Call, operatorBuiltin } from "./builtin.ts";

const MAX_PARTICLES = 2_000_000;

/** A line of `evolve`. The call only keeps its arguments, for the statement to read. */
function clause(signature: string, help: string): Builtin {
  const defined: Builtin = builtin(signature, help, (given) => {
    const { name, parameters } = defined;
    return { kind: "clause", name, parameters, given };
  });
  return defined;
}

function derived(name: string, help: string): Builtin {
  return builtin(`${name}()`, help, (_, { context }) => {
    const value = evolveStateOf(context).derived.get(name)?.();
    if (value) return value;
    const when =
      name === "blending" ? 'in the "each frame" or "each step" of a law' : "after a ready-made law that has one";
    throw new InputError(`${name}() has a value only ${when}.`);
  });
}

function toScalar(value: Value, what: string): Expression {
  const expression = toExpression(value, `The argument of ${what}`);
  requireRank(what, [expression], 0);
  return expression;
}

function extreme(name: string, end: "min" | "max", help: string): Builtin {
  return builtin(`${name}(e, order?)`, help, ({ e, order }) => {
    const use = `${name}()`;
    return numberExpression(
      sampledRange(toScalar(e, use), use, order && toInteger(order, "order", 0, MAX_QUADRATURE_ORDER))[end],
    );
  });
}

function schlieren({ e, contrast }: CallArguments, { span }: Call): Value {
  const slope = apply(NORM, [apply(GRADIENT, [toScalar(e, "schlieren()")], span)]);
  const steepest = sampledRange(slope, "schlieren()").max || 1;
  const factor = numberExpression(-(contrast ? toNumber(contrast, "contrast") : 10) / steepest);
  return apply(mathFunction("exp"), [apply(MULTIPLY, [factor, slope])]);
}

function history({ r }: CallArguments, { context }: Call): Value {
  const report = context.reportOf(r);
  const field = report && evolveStateOf(context).histories.get(report.name)?.field();
  if (field) return fieldExpression(field);
  throw new InputError(
    'history() needs the name of a report that an "each step" or "each frame" has made twice or more.',
  );
}

function particles({ mesh, count, value, spread, displacement, where }: CallArguments): Value {
  const seeding = {
    count: toInteger(count, "count", 1, MAX_PARTICLES),
    value: toScalar(value ?? numberExpression(0), "value"),
    spread: spread ? toNumber(spread, "spread") : 0,
    displacement: displacement && toExpression(displacement, "displacement"),
    where: where && toScalar(where, "where"),
  };
  return fieldExpression(seedParticles(toMesh(mesh, "The first argument of particles()"), seeding));
}

function meanOverParticles({ particles: cloud, e }: CallArguments): Value {
  if (cloud.kind !== "field" || !isCloud(cloud.field)) {
    throw wrongKind("The first argument of particle_mean()", "made by particles()", cloud);
  }
  return numberExpression(particleMean(cloud.field, toScalar(e, "particle_mean()")));
}

async function replay({ file, t, mark }: CallArguments, { context }: Call): Promise<Value> {
  const { text } = toKind("string", file, "The file's name");
  const document = await context.host.load(text);
  if (document.kind !== "branch") throw new InputError(`${quote(text)} is not a branch. Read it with load().`);
  const chosen = mark ? toKind("string", mark, "mark").text : document.marks[0];
  return fieldExpression(await fieldBetweenFrames(document, chosen, toNumber(t, "The time")));
}

export const LAW_BUILTINS: Builtin[] = [
  ...Object.values(PREDEFINED_LAWS).map(({ signature, help }) => clause(signature, help)),
  operatorBuiltin("ddt(u)", "The time derivative, in an equation of `evolve`.", TIME_DERIVATIVE),
  operatorBuiltin("log_average(u)", "jump(u)/jump(log(u)), without its loss of digits.", LOGARITHMIC_AVERAGE),
  clause("waves(speed, drift = 0)", "The fastest waves move at `speed` through a medium whose velocity is `drift`."),
  clause("wall(where = true, slip = true)", "A boundary that reflects the vector unknowns, and lets no heat through."),
  clause("outflow(where = true)", "A boundary beyond which the state is as it is inside."),
  clause(
    "capture_shocks(indicator?, most = 0.5)",
    "Blends in finite volumes, up to the share `most`, in cells where the indicator is rough.",
  ),
  clause("keep_positive(a?, b?, c?)", "Limits the state so that these stay positive, and those of a ready-made law."),
  derived("velocity", "The velocity of a ready-made law."),
  derived("pressure", "The pressure of a ready-made law."),
  derived("mach", "The speed of the flow over that of its waves: the Mach or Froude number."),
  derived("entropy", "The entropy, or energy, per unit of volume whose integral a ready-made law cannot raise."),
  derived("blending", "Each cell's share of finite volumes."),
  builtin("schlieren(e, contrast = 10)", "exp(-contrast · s), where s is the slope of e over its largest.", schlieren),
  builtin("subcells(e)", "e at the Lobatto nodes, joined linearly: a picture that never overshoots.", ({ e }) =>
    fieldExpression(subcellField(toExpression(e, "The argument of subcells()"))),
  ),
  extreme(
    "minimum",
    "min",
    "The least value at the Lobatto nodes, or at the points of the Lobatto rule of that order.",
  ),
  extreme("maximum", "max", "The greatest value at the same points."),
  builtin(
    "history(r)",
    "The report r of an `each step` or `each frame`, as a field on a line whose x is the time.",
    history,
  ),
];

export const PARTICLE_BUILTINS: Builtin[] = [
  builtin(
    "particles(mesh, count, value = 0, spread = 0, displacement?, where?)",
    "Evenly spread points, each with a value, to which a normal deviate of that spread is added.",
    particles,
  ),
  clause(
    "species(particles, charge = -1, mass = 1, density = 1)",
    "Charged particles in their own electric field. Their values are their velocities.",
  ),
  clause("tracers(particles, velocity)", "Particles that go with a flow."),
  builtin(
    "particle_mean(particles, e)",
    "The mean of e over the particles. In e, their name stands for their values.",
    meanOverParticles,
  ),
  builtin("replay(file, t, mark?)", "The field of a branch at t, linear between its frames.", replay),
];
