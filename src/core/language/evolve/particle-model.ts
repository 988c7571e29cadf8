import { InputError } from "../../base/errors.ts";
import { finiteRangeOf } from "../../base/finite-range.ts";
import { BoundedCache } from "../../base/memo.ts";
import type { LagrangeField } from "../../field/field.ts";
import { displayField } from "../../form/assembly/display.ts";
import { MULTIPLY } from "../../form/symbolic/algebra.ts";
import { apply, type Expression, fieldExpression, numberExpression } from "../../form/symbolic/expression.ts";
import { isCloud } from "../../laws/particles/cloud.ts";
import { Plasma, type Species } from "../../laws/particles/plasma.ts";
import { Tracers } from "../../laws/particles/tracers.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { type CallArguments, toExpression, toKind, toNumber, type Value, type ValueOf, wrongKind } from "../value.ts";
import { type EvolvedVariable, readLines } from "./lines.ts";
import type { EvolveHeader, EvolveModel } from "./model.ts";

const LAW_OPTIONS = ["cfl", "flux", "volume", "scheme"];

interface ParticleGroup {
  readonly particles: LagrangeField;
  readonly mesh: Mesh;
  /** What its name stands for inside the block. */
  readonly symbol: Expression;
}

/** The block at one time: a line for each group of particles, and the definitions. */
interface EvaluatedBlock {
  readonly clauses: readonly ValueOf<"clause">[];
  readonly definitions: ReadonlyMap<string, Value>;
}

function groupOf({ name, initial, container }: EvolvedVariable): ParticleGroup {
  if (initial.kind !== "field" || !isCloud(initial.field)) {
    throw wrongKind(`${name} is "in" a mesh, not a space, so it`, "made by particles()", initial);
  }
  const particles = { ...initial.field, name };
  return { particles, mesh: toKind("mesh", container, 'What follows "in"').mesh, symbol: fieldExpression(particles) };
}

async function evaluateBlockAt(
  { statement, evaluator }: EvolveHeader,
  groups: readonly ParticleGroup[],
  time: number,
): Promise<EvaluatedBlock> {
  const found = new Map<Value, ValueOf<"clause">>();
  const symbols = groups.map(({ particles, symbol }) => [particles.name, symbol] as const);
  const bindings = [...symbols, [statement.clock.name, numberExpression(time)] as const];
  const definitions = await readLines(statement, evaluator, bindings, async ({ left, right, domains }) => {
    const clause = await evaluator.evaluate(left);
    if (clause.kind !== "clause" || !clause.given.particles || right || domains.length > 0) {
      throw new InputError("A line about particles is species(…) or tracers(…).");
    }
    const { particles } = clause.given;
    if (!groups.some(({ symbol }) => symbol === particles)) {
      throw wrongKind(`The first argument of ${clause.name}()`, 'a name that follows "evolve"', particles);
    }
    if (found.has(particles)) throw new InputError("These particles have a line already.");
    found.set(particles, clause);
  });
  const clauses = groups.map(({ particles: { name }, symbol }) => {
    const clause = found.get(symbol);
    if (clause) return clause;
    throw new InputError(`Nothing moves ${name}. Add a line species(${name}) or tracers(${name}, velocity).`);
  });
  return { clauses, definitions };
}

function speciesOf({ particles }: ParticleGroup, given: CallArguments): Species {
  const number = (name: string, otherwise: number): number => (given[name] ? toNumber(given[name], name) : otherwise);
  const species = { particles, charge: number("charge", -1), mass: number("mass", 1), density: number("density", 1) };
  if (species.mass > 0 && species.density > 0) return species;
  throw new InputError(`The mass and the density of ${particles.name} must be positive.`);
}

function flowOf({ mesh, particles }: ParticleGroup, { velocity }: CallArguments): LagrangeField {
  const what = `The velocity of ${particles.name}`;
  const expression = toExpression(velocity, what);
  if (expression.rank !== 1) throw wrongKind(what, "a vector", velocity);
  // As a product, a field of another mesh is brought over to this one.
  const isElsewhere = expression.kind === "field" && expression.mesh !== mesh;
  const flow = displayField("", isElsewhere ? apply(MULTIPLY, [numberExpression(1), expression]) : expression, mesh);
  if (finiteRangeOf(flow.values).nonFinite > 0) throw new InputError(`${what} is NaN or infinite at some nodes.`);
  return flow;
}

export async function particleModel(header: EvolveHeader): Promise<EvolveModel> {
  const { evolved, options, from, step, evaluator } = header;
  const lawOption = LAW_OPTIONS.find((name) => options[name]);
  if (lawOption) throw new InputError(`Particles take no option ${lawOption}. Their time step is set by step.`);
  const groups = evolved.filter(({ container }) => container.kind === "mesh").map(groupOf);
  const potentials = evolved.flatMap(({ name, container }) =>
    container.kind === "space" ? [{ name, space: container.space }] : [],
  );
  const { clauses } = await evaluateBlockAt(header, groups, from);
  const isPlasma = clauses.some(({ name }) => name === "species");
  if (isPlasma && (potentials.length !== 1 || clauses.some(({ name }) => name !== "species"))) {
    throw new InputError("A plasma has its species and one potential: evolve electrons in omega, phi in V for t (…).");
  }
  if (!isPlasma && potentials.length > 0) {
    throw new InputError(
      `Tracers move alone. To carry them with ${potentials[0].name}, evolve them in its "each step".`,
    );
  }

  const recentFlows = new BoundedCache<number, LagrangeField[]>(4);
  const flowsAt = async (time: number): Promise<LagrangeField[]> => {
    const known = recentFlows.get(time);
    if (known) return known;
    const block = await evaluateBlockAt(header, groups, time);
    return recentFlows.getOrCreate(time, () => groups.map((group, index) => flowOf(group, block.clauses[index].given)));
  };
  const allSpecies = (): Species[] => groups.map((group, index) => speciesOf(group, clauses[index].given));
  const evolution = isPlasma
    ? new Plasma(potentials[0], allSpecies(), from, step)
    : new Tracers(groups, flowsAt, from, step);
  return {
    evolution,
    async bindDefinitions(): Promise<void> {
      const { definitions } = await evaluateBlockAt(header, groups, evolution.time);
      for (const [name, value] of definitions) evaluator.context.variables.set(name, value);
    },
  };
}
