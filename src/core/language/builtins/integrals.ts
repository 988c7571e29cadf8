import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import {
  type Integral,
  integrate,
  MAX_QUADRATURE_ORDER,
  RULES,
  shapeOfIntegrand,
} from "../../form/assembly/integral.ts";
import { INDEX } from "../../form/symbolic/algebra.ts";
import { apply, type Expression, hasArgument, numberExpression } from "../../form/symbolic/expression.ts";
import type { Numbers } from "../../form/symbolic/scope.ts";
import { measure } from "../../mesh/integration.ts";
import { radialAxis } from "../../mesh/mesh.ts";
import { domainOfIntegral } from "../integration-domains.ts";
import { binaryOperation } from "../operators.ts";
import {
  type CallArguments,
  fromNumbersOn,
  isExpression,
  toChoice,
  toExpression,
  toInteger,
  type Value,
} from "../value.ts";
import { warnOfExtension } from "../warnings.ts";
import { type Builtin, builtin, type Call } from "./builtin.ts";

function integrateValue(given: CallArguments, call: Call): Value {
  const { context, span } = call;
  const [where, operand] = given.e ? [given.where, given.e] : [undefined, given.where];
  if (!operand) throw new InputError("integrate() needs an integrand.");
  const integrand = toExpression(operand, "The integrand");
  const integral: Integral = {
    ...domainOfIntegral(where, integrand),
    integrand,
    order: given.order && toInteger(given.order, "order", 0, MAX_QUADRATURE_ORDER),
    rule: given.rule && toChoice(given.rule, "rule", RULES),
    span,
  };
  warnOfExtension(integral, context);
  if (hasArgument(integrand)) {
    if (integrand.rank > 0)
      throw new InputError("An integrand with an unknown or a test function must be a scalar. Use dot() or ddot().");
    return { kind: "form", integrals: [integral] };
  }
  const ofPart = (part: Expression, [length, ...shape]: readonly number[]): Numbers => {
    if (part.rank === 0) return context.time("assemble", () => integrate({ ...integral, integrand: part }));
    return indices(length).map((index) => ofPart(apply(INDEX, [part, numberExpression(index, true)], span), shape));
  };
  return fromNumbersOn(radialAxis(integral.mesh), ofPart(integrand, shapeOfIntegrand(integral)));
}

function mean({ u }: CallArguments, call: Call): Value {
  if (isExpression(u) && hasArgument(u)) {
    if (u.kind === "argument" && u.argument.role === "unknown" && u.rank === 0)
      return { kind: "mean", slot: u.argument.slot };
    throw new InputError("In a problem, mean() takes a scalar unknown by its name: mean(p) = 0.");
  }
  const total = integrateValue({ where: u }, call);
  const { mesh, domain } = domainOfIntegral(undefined, toExpression(u, "The argument of mean()"));
  return binaryOperation("/", total, numberExpression(measure(mesh, domain)), [call.span, call.span]);
}

export const INTEGRAL_BUILTINS: Builtin[] = [
  builtin(
    'integrate(where?, e?, order?, rule = "gauss")',
    'The integral of e over its mesh, or over `where`: a mesh, a domain, a domain\'s name, `"sides"` or `"internal_sides"`.',
    integrateValue,
  ),
  builtin(
    "mean(u)",
    "The integral divided by the measure of the mesh. In a problem, `mean(p) = 0` fixes the constant in p.",
    mean,
  ),
];
