import { InputError } from "../../base/errors.ts";
import { sidesDomain } from "../../form/assembly/groups.ts";
import { HIGHEST_ORDER, type Integral, integrate, RULES } from "../../form/assembly/integral.ts";
import { type Expression, hasArgument, numberExpression } from "../../form/symbolic/expression.ts";
import { findDomain, wholeDomain } from "../../mesh/domains.ts";
import { measure } from "../../mesh/integration.ts";
import type { Domain, Mesh } from "../../mesh/mesh.ts";
import { submesh } from "../../mesh/submesh.ts";
import { binaryOperation, indexOperation } from "../operators.ts";
import { isExpression, toChoice, toExpression, toInteger, toRegion, type Value } from "../value.ts";
import { type Builtin, builtin, type Call, type Given } from "./builtin.ts";

/** A domain of `mesh`, from its name or from a value such as `omega["left"]`. */
export function domainOn(mesh: Mesh, where: Value): Domain {
  if (where.kind === "string") {
    const isImplied = /^(internal_)?sides$/.test(where.text) && !mesh.domains.some(({ name }) => name === where.text);
    return isImplied ? sidesDomain(mesh, where.text !== "sides") : findDomain(mesh, where.text);
  }
  const region = toRegion(where, "The place");
  if (region.mesh !== mesh)
    throw new InputError(`This domain belongs to the mesh ${region.mesh.name}, not to ${mesh.name}.`);
  return region.domain;
}

function regionOf(where: Value | undefined, { mesh }: Expression): { mesh: Mesh; domain: Domain } {
  if (where && where.kind !== "string") {
    const region = toRegion(where, "The first of two arguments of integrate()");
    // A space on a domain lives on that domain's own mesh.
    const isOwnMesh =
      where.kind === "domain" && mesh && mesh !== region.mesh && mesh === submesh(region.mesh, region.domain.name);
    return isOwnMesh ? { mesh, domain: wholeDomain(mesh) } : region;
  }
  if (mesh) return { mesh, domain: where ? domainOn(mesh, where) : wholeDomain(mesh) };
  const example = where ? `omega["${where.text}"]` : "omega";
  throw new InputError(
    `This integrand has no field or test function to tell its mesh. Name the mesh: integrate(${example}, …).`,
  );
}

function integrateValue(given: Given, call: Call): Value {
  const { context, span } = call;
  const [where, operand] = given.e ? [given.where, given.e] : [undefined, given.where];
  if (!operand) throw new InputError("integrate() needs an integrand.");
  const integrand = toExpression(operand, "The integrand");
  const integral: Integral = {
    ...regionOf(where, integrand),
    integrand,
    order: given.order && toInteger(given.order, "order", 0, HIGHEST_ORDER),
    rule: given.rule && toChoice(given.rule, "rule", RULES),
    span,
  };
  if (hasArgument(integrand)) {
    if (integrand.rank > 0)
      throw new InputError("An integrand with an unknown or a test function must be a scalar. Use dot() or ddot().");
    return { kind: "form", integrals: [integral] };
  }
  const ofPart = (part: Expression): Value => {
    if (part.rank === 0)
      return numberExpression(context.time("assemble", () => integrate({ ...integral, integrand: part })));
    const items = Array.from({ length: integral.mesh.dimension }, (_, index) =>
      indexOperation(part, numberExpression(index), span),
    );
    return { kind: "list", items: items.map((item) => ofPart(toExpression(item, "The integrand"))) };
  };
  return ofPart(integrand);
}

function mean({ u }: Given, call: Call): Value {
  if (isExpression(u) && hasArgument(u)) {
    if (u.kind === "argument" && u.argument.role === "unknown" && u.rank === 0)
      return { kind: "mean", slot: u.argument.slot };
    throw new InputError("In a problem, mean() takes a scalar unknown by its name: mean(p) = 0.");
  }
  const total = integrateValue({ where: u }, call);
  const { mesh } = regionOf(undefined, toExpression(u, "The argument of mean()"));
  return binaryOperation("/", total, numberExpression(measure(mesh)), [call.span, call.span]);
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
