import { memoPerObject } from "../../base/memo.ts";
import { compileFormula } from "../../form/symbolic/formula.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { type CallArguments, isExpression, type Value } from "../value.ts";
import { warnOfLostPeriod } from "../warnings.ts";
import { type Builtin, builtin } from "./builtin.ts";

let identities = 0;
const identityOf = memoPerObject((_object: object): number => ++identities);

/** Equal only for values that are interchangeable. */
function keyOf(value: Value): string {
  switch (value.kind) {
    case "number":
      return String(value.value);
    case "string":
    case "range":
      return JSON.stringify(value);
    case "list":
      return `[${value.items.map(keyOf)}]`;
    case "shape":
      return value.key;
    case "mesh":
      return `#${identityOf(value.mesh)}`;
    case "domain":
      return `#${identityOf(value.domain)}`;
    default:
      return isExpression(value) && value.rank === 0 && !value.mesh
        ? compileFormula(value, 3).key
        : `#${identityOf(value)}`;
  }
}

export function callKey(name: string, given: CallArguments): string {
  return `${name}(${Object.entries(given).map(([parameter, value]) => `${parameter}=${keyOf(value)}`)})`;
}

/** A built-in that makes a mesh. The same arguments give the same mesh in later runs, and so the same matrices. */
export function meshMaker(signature: string, help: string, make: (given: CallArguments) => Mesh): Builtin {
  const defined: Builtin = builtin(signature, help, (given, { context }) => {
    const build = (): Mesh => context.time("mesh", () => make(given));
    const mesh = context.cache.meshes.getOrCreate(callKey(defined.name, given), build);
    if (!given.periodic) warnOfLostPeriod(mesh, given.mesh ?? given.meshes, context);
    return { kind: "mesh", mesh };
  });
  return defined;
}
