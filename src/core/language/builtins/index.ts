import { IDENTITY } from "../../form/symbolic/algebra.ts";
import { coordinateOperator } from "../../form/symbolic/calculus.ts";
import { apply, numberExpression } from "../../form/symbolic/expression.ts";
import type { Value } from "../value.ts";
import type { Builtin } from "./builtin.ts";
import { GENERATOR_BUILTINS } from "./generators.ts";
import { HISTORY_BUILTINS } from "./histories.ts";
import { INTEGRAL_BUILTINS } from "./integrals.ts";
import { LAW_BUILTINS, PARTICLE_BUILTINS } from "./laws.ts";
import { ALGEBRA_BUILTINS, CALCULUS_BUILTINS, NUMBER_BUILTINS, SIDE_BUILTINS } from "./mathematics.ts";
import { MESH_BUILTINS } from "./meshes.ts";
import { RESHAPING_BUILTINS } from "./reshaping.ts";
import { SHAPE_BUILTINS } from "./shapes.ts";
import { SPACE_BUILTINS } from "./spaces.ts";

export const BUILTIN_GROUPS: Record<string, readonly Builtin[]> = {
  Meshes: [...GENERATOR_BUILTINS, ...MESH_BUILTINS],
  Shapes: SHAPE_BUILTINS,
  "Meshes from meshes": RESHAPING_BUILTINS,
  Spaces: SPACE_BUILTINS,
  Integrals: INTEGRAL_BUILTINS,
  Calculus: CALCULUS_BUILTINS,
  Algebra: ALGEBRA_BUILTINS,
  Sides: SIDE_BUILTINS,
  Numbers: [...NUMBER_BUILTINS, ...HISTORY_BUILTINS],
  "Conservation laws": LAW_BUILTINS,
  Particles: PARTICLE_BUILTINS,
};

export const CONSTANTS: readonly { name: string; help: string; value: Value }[] = [
  ...["x", "y", "z"].map((name, axis) => ({
    name,
    help: `The coordinate ${name}; 0 if the mesh lacks it.`,
    value: apply(coordinateOperator(axis), []),
  })),
  { name: "I", help: "The identity matrix of the mesh that it is used on.", value: apply(IDENTITY, []) },
  { name: "pi", help: "π", value: numberExpression(Math.PI, true) },
  { name: "true", help: "1", value: numberExpression(1, true) },
  { name: "false", help: "0", value: numberExpression(0, true) },
];

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.values(BUILTIN_GROUPS).flatMap((group) => group.map((builtin) => [builtin.name, builtin])),
);

/** Every name that has a value before a problem gives it one. */
export const PREDEFINED: ReadonlyMap<string, Value> = new Map([
  ...CONSTANTS.map(({ name, value }): [string, Value] => [name, value]),
  ...[...BUILTINS.keys()].map((name): [string, Value] => [name, { kind: "builtin", name }]),
]);
