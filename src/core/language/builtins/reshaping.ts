import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { LagrangeField } from "../../field/field.ts";
import { lagrangeSpace } from "../../field/space.ts";
import { zeroBand, zeroSet } from "../../field/zero-set.ts";
import { adapt } from "../../form/adapt/adapt.ts";
import { cellIndicators } from "../../form/adapt/indicators.ts";
import { interpolateAtNodes } from "../../form/assembly/interpolate.ts";
import { INDEX } from "../../form/symbolic/algebra.ts";
import { apply, type Expression, numberExpression } from "../../form/symbolic/expression.ts";
import { bisect, markBulk } from "../../mesh/generate/bisect.ts";
import { extrude } from "../../mesh/generate/extrude.ts";
import { glue, renamed } from "../../mesh/generate/glue.ts";
import { moved } from "../../mesh/generate/transform.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { subdivide } from "../../mesh/subdivide.ts";
import { withInheritedDomains } from "../../mesh/submesh.ts";
import {
  type CallArguments,
  itemsOf,
  toChoice,
  toDomainName,
  toExpression,
  toInteger,
  toInterval,
  toKind,
  toMesh,
  toNumber,
  toPositive,
  toScalar,
  type Value,
} from "../value.ts";
import { type Builtin, builtin } from "./builtin.ts";
import { levelsIn, orderIn, periodicAxes } from "./generators.ts";
import { meshMaker } from "./mesh-cache.ts";

const MAX_HALVINGS = 24;
const MAX_LAYERS = 1_000_000;

/** For a mesh that follows from a solution, and so is not worth keeping. */
function meshDeriver(signature: string, help: string, make: (given: CallArguments) => Mesh): Builtin {
  return builtin(signature, help, (given, { context }) => ({
    kind: "mesh",
    mesh: context.time("mesh", () => make(given)),
  }));
}

/** A mesh that another is made of, with all the domains that it knows by name. */
function toSource(value: Value, what: string): Mesh {
  return withInheritedDomains(toMesh(value, what));
}

/** The scalars of a list, a vector or a matrix. */
function componentsOf(value: Value, what: string, usualSize?: number): Expression[] {
  if (value.kind === "list") return value.items.flatMap((item) => componentsOf(item, what, usualSize));
  const whole = toExpression(value, what);
  if (whole.rank === 0) return [whole];
  const parts = indices(whole.size ?? usualSize ?? 0).map((index) =>
    apply(INDEX, [whole, numberExpression(index, true)]),
  );
  return parts.flatMap((part) => componentsOf(part, what, usualSize));
}

function meshOf(expressions: readonly Expression[], name: string): Mesh {
  const mesh = expressions.find((each) => each.mesh)?.mesh;
  if (mesh) return mesh;
  throw new InputError(`${name}() needs a field, to tell its mesh. Put a formula on one with interpolate(V, …).`);
}

function transform(given: CallArguments): Mesh {
  const mesh = toMesh(given.mesh, "The first argument of transform()");
  const components = componentsOf(given.map, "The map", mesh.dimension);
  const dimension = components.length;
  if (dimension < mesh.mapDimension || dimension > 3) {
    throw new InputError(`The map must give from ${mesh.mapDimension} to 3 coordinates, not ${dimension}.`);
  }
  const order = orderIn(given, mesh.order);
  const space = lagrangeSpace(mesh, { degree: order, continuous: true });
  const columns = components.map((component) => interpolateAtNodes(space, component).values);
  const nodes = new Float64Array(dimension * columns[0].length).map(
    (_, at) => columns[at % dimension][Math.floor(at / dimension)],
  );
  if (!nodes.every(Number.isFinite)) throw new InputError("The map gives NaN or infinity at some nodes.");
  return moved(withInheritedDomains(mesh), nodes, dimension, order);
}

function extrusion(given: CallArguments): Mesh {
  const [low, high] = given.z ? toInterval(given.z, "z") : [0, 1];
  const [shares] = levelsIn(given, [toInteger(given.n, "n", 1, MAX_LAYERS)], [[low, high]]);
  return extrude(toSource(given.mesh, "The first argument of extrude()"), {
    levels: shares.map((share) => (share === 1 ? high : low + share * (high - low))),
    ends: ["base", "lid"],
    asTetrahedra: given.cell && toChoice(given.cell, "cell", ["tetrahedron"]) === "tetrahedron",
  });
}

function glueAll(given: CallArguments): Mesh {
  const meshes = itemsOf(given.meshes).map((item) => toSource(item, "What is glued"));
  if (meshes.length === 0) throw new InputError("glue() needs at least one mesh.");
  return glue(meshes, periodicAxes(given, meshes[0].dimension));
}

function levelField({ phi }: CallArguments, name: string): LagrangeField {
  const expression = toScalar(phi, `The argument of ${name}()`);
  const degree = expression.kind === "field" ? Math.max(expression.field.space.degree, 1) : 1;
  return interpolateAtNodes(lagrangeSpace(meshOf([expression], name), { degree, continuous: true }), expression);
}

function adaptation(given: CallArguments): Mesh {
  const components = componentsOf(given.u, "The first argument of adapt()");
  const [error, smallest, largest, anisotropy] = ["err", "hmin", "hmax", "anisotropy"].map(
    (name) => given[name] && toPositive(given[name], name),
  );
  return adapt(meshOf(components, "adapt"), components, { error, smallest, largest, anisotropy });
}

function bisection(given: CallArguments): Mesh {
  const mesh = toMesh(given.mesh, "The first argument of bisect()");
  const share = given.share ? toNumber(given.share, "share") : 0.5;
  if (share <= 0 || share > 1) throw new InputError(`share must be above 0 and at most 1, but it is ${share}.`);
  return bisect(
    withInheritedDomains(mesh),
    markBulk(cellIndicators(mesh, toScalar(given.eta, "The indicator")), share),
  );
}

export const RESHAPING_BUILTINS: Builtin[] = [
  meshMaker("refine(mesh, times = 1)", "The mesh with every edge halved, so many times.", ({ mesh, times }) =>
    subdivide(
      toSource(mesh, "The first argument of refine()"),
      2 ** (times ? toInteger(times, "times", 0, MAX_HALVINGS) : 1),
    ),
  ),
  meshMaker(
    "transform(mesh, map, order?)",
    "The mesh moved to the points that `map` gives, such as `[x + y, y]`. With a higher order its cells bend.",
    transform,
  ),
  meshMaker(
    "extrude(mesh, n, z = [0, 1], cell?, stretch = 1, first?)",
    'n layers of prisms and hexahedra over a plane mesh, from `base` to `lid`; or with `cell = "tetrahedron"`, of those.',
    extrusion,
  ),
  meshMaker(
    "glue(meshes, periodic = [])",
    "One mesh of several whose sides match. Domains of one name are merged.",
    glueAll,
  ),
  meshMaker("rename(mesh, old, new)", "The mesh with a domain, or a list of them, under another name.", (given) =>
    renamed(
      toSource(given.mesh, "The first argument of rename()"),
      itemsOf(given.old).map((item) => toKind("string", item, "The old name").text),
      toDomainName(given.new, "The new name"),
    ),
  ),
  meshDeriver("level_set(phi)", "The curve or surface where the field phi is 0, as a mesh.", (given) =>
    zeroSet(levelField(given, "level_set")),
  ),
  meshDeriver("band(phi)", "The cells that `level_set(phi)` passes through, as a mesh.", (given) =>
    zeroBand(levelField(given, "band")),
  ),
  meshDeriver(
    "adapt(u, err = 0.01, hmin?, hmax?, anisotropy = 1000)",
    "A new mesh on which linear elements follow u, or each of a list, to about `err` times its range.",
    adaptation,
  ),
  meshDeriver(
    "bisect(mesh, eta, share = 0.5)",
    "The mesh with the fewest cells refined that hold `share` of the integral of eta, and no hanging node.",
    bisection,
  ),
];
