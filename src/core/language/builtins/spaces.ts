import { InputError } from "../../base/errors.ts";
import { counted, formatCount, quote } from "../../base/wording.ts";
import { lattice } from "../../element/lattice.ts";
import { HIGHEST_FLUX_DEGREE } from "../../element/raviart-thomas.ts";
import { extentOf } from "../../field/field.ts";
import { type Approximation, dofCount, parseApproximation, spaceOn } from "../../field/space.ts";
import { interpolate, project } from "../../form/solve/projection.ts";
import { fieldExpression, numberExpression } from "../../form/symbolic/expression.ts";
import { toChoice, toExpression, toKind, toMesh, type Value } from "../value.ts";
import { warnOfSkewPart } from "../warnings.ts";
import { type Builtin, builtin, type CallArguments } from "./builtin.ts";

/** Counted once for each cell that has them. */
const MAX_CELL_NODES = 200_000_000;

function approximationOf(name: string): Approximation {
  if (name === "P1b") return { degree: 1, continuous: true, family: "bubble" };
  const degree = Number(/^RT(\d+)$/.exec(name)?.[1]);
  if (degree <= HIGHEST_FLUX_DEGREE) return { degree, continuous: true, family: "raviart-thomas" };
  if (/^P\d+d?$/.test(name)) return parseApproximation(name);
  throw new InputError(
    `The approximation ${quote(name)} is unknown. Use "P0", "P1", "P2", …, a discontinuous "P1d", "P2d", …, "P1b", or "RT0" to "RT${HIGHEST_FLUX_DEGREE}".`,
  );
}

function space(given: CallArguments): Value {
  const mesh = toMesh(given.mesh, "The first argument of space()");
  const approximation = approximationOf(toKind("string", given.approx, "The approximation").text);
  const shapes =
    approximation.family === "raviart-thomas" ? (["vector"] as const) : (["scalar", "vector", "tensor"] as const);
  const valued = given.valued ? toChoice(given.valued, "valued", shapes) : shapes[0];
  const size = mesh.cells.reduce(
    (total, { type, count }) => total + count * lattice(type, approximation.degree).length,
    0,
  );
  if (size > MAX_CELL_NODES) {
    throw new InputError(
      `This space is too large: its cells have ${counted(size, "node")} in all, and the limit is ${formatCount(MAX_CELL_NODES)}.`,
    );
  }
  return { kind: "space", space: spaceOn(mesh, approximation, valued) };
}

function intoSpace(name: string, help: string, method: typeof interpolate): Builtin {
  return builtin(`${name}(V, e)`, help, ({ V, e }, { context, span }) => {
    const target = toKind("space", V, `The first argument of ${name}()`).space;
    const expression = toExpression(e, `The second argument of ${name}()`);
    const field = method(target, expression, context.workspaceAt(span), context);
    const { nonFinite } = extentOf(field.values);
    if (nonFinite > 0) {
      throw new InputError(
        `${name}() gives NaN or infinity at ${counted(nonFinite, "node")}. Look for a division by zero, a root or logarithm of a negative number, or a time step that is unstable.`,
      );
    }
    warnOfSkewPart(target, undefined, expression, context);
    return fieldExpression(field);
  });
}

export const SPACE_BUILTINS: Builtin[] = [
  builtin(
    'space(mesh, approx, valued = "scalar")',
    'A finite element space: `"P0"`, `"Pk"`, `"Pkd"`, `"P1b"` or `"RTk"`, with `"scalar"`, `"vector"` or symmetric `"tensor"` values.',
    space,
  ),
  builtin("dofs(V)", "The number of degrees of freedom of a space, fixed or not.", ({ V }) =>
    numberExpression(dofCount(toKind("space", V, "The argument of dofs()").space)),
  ),
  intoSpace("interpolate", "The field of V that equals e at the nodes.", interpolate),
  intoSpace("project", "The field of V that is nearest to e in L2.", project),
];
