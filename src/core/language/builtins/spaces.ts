import { InputError } from "../../base/errors.ts";
import { finiteRangeOf } from "../../base/finite-range.ts";
import { counted, formatCount, listed, quote } from "../../base/wording.ts";
import {
  type Approximation,
  approximationNamed,
  elementOf,
  LANGUAGE_FAMILIES,
  namesOfFamily,
} from "../../element/approximation.ts";
import { FAMILIES } from "../../element/families.ts";
import { dofCount } from "../../field/dofs.ts";
import { spaceOn, typicalElement, valuesOffered } from "../../field/space.ts";
import { interpolate, project } from "../../form/solve/projection.ts";
import { fieldExpression, numberExpression } from "../../form/symbolic/expression.ts";
import { type CallArguments, toChoice, toExpression, toKind, toMesh, type Value } from "../value.ts";
import { warnOfSkewPart } from "../warnings.ts";
import { type Builtin, builtin } from "./builtin.ts";

/** Counted once for each cell that has them. */
const MAX_CELL_NODES = 200_000_000;

function approximationOf(name: string): Approximation {
  const approximation = approximationNamed(name, LANGUAGE_FAMILIES);
  if (approximation) return approximation;
  const names = LANGUAGE_FAMILIES.map((family) => namesOfFamily(family, quote));
  throw new InputError(`The approximation ${quote(name)} is unknown. Use ${listed(names, "or")}.`);
}

function space(given: CallArguments): Value {
  const mesh = toMesh(given.mesh, "The first argument of space()");
  const approximation = approximationOf(toKind("string", given.approx, "The approximation").text);
  const shapes = valuesOffered(typicalElement(spaceOn(mesh, approximation)));
  const valued = given.valued ? toChoice(given.valued, "valued", shapes) : shapes[0];
  const size = mesh.cells.reduce((total, { type, count }) => total + count * elementOf(approximation, type).size, 0);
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
    const { nonFinite } = finiteRangeOf(field.values);
    if (nonFinite > 0) {
      throw new InputError(
        `${name}() gives NaN or infinity at ${counted(nonFinite, "node")}. Look for a division by zero, a root or logarithm of a negative number, or a time step that is unstable.`,
      );
    }
    warnOfSkewPart(target, undefined, expression, context);
    return fieldExpression(field);
  });
}

const SPELLINGS = LANGUAGE_FAMILIES.map((family) => `\`"${FAMILIES[family].spelling.replace("{k}", "k")}"\``);

export const SPACE_BUILTINS: Builtin[] = [
  builtin(
    'space(mesh, approx, valued = "scalar")',
    `A finite element space: ${listed(SPELLINGS, "or")}, with \`"scalar"\`, \`"vector"\` or symmetric \`"tensor"\` values.`,
    space,
  ),
  builtin("dofs(V)", "The number of degrees of freedom of a space, fixed or not.", ({ V }) =>
    numberExpression(dofCount(toKind("space", V, "The argument of dofs()").space)),
  ),
  intoSpace("interpolate", "The field of V that equals e at the nodes.", interpolate),
  intoSpace("project", "The field of V that is nearest to e in L2.", project),
];
