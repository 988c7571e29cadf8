import { finiteRangeOf } from "../base/finite-range.ts";
import { memoPerObject } from "../base/memo.ts";
import { quote } from "../base/wording.ts";
import type { LagrangeField } from "../field/field.ts";
import type { Space } from "../field/space.ts";
import type { Integral } from "../form/assembly/integral.ts";
import { isUnsymmetric } from "../form/assembly/symmetry.ts";
import { nonconformingWarnings } from "../form/solve/nonconforming.ts";
import type { Problem } from "../form/solve/problem.ts";
import type { Expression } from "../form/symbolic/expression.ts";
import { wholeDomain } from "../mesh/domains.ts";
import { countOf, type Domain, type Mesh } from "../mesh/mesh.ts";
import { commonAncestor, partWithin } from "../mesh/parent-meshes.ts";
import type { Context } from "./context.ts";
import type { Node, Statement } from "./syntax/tree.ts";
import { toMesh, type Value, type ValueOf } from "./value.ts";

// For programs that have a meaning, but probably not the one that was intended.

/** Without a domain, the value is put on the whole mesh. */
export function warnOfSkewPart(space: Space, domain: Domain | undefined, value: Expression, context: Context): void {
  const { mesh, valued } = space;
  if (valued !== "tensor" || value.rank !== 2 || !isUnsymmetric(mesh, domain ?? wholeDomain(mesh), value)) return;
  context.warn(
    'This matrix is not symmetric, and a "tensor" space keeps only its symmetric part. Write (A + trans(A))/2 if that is meant, or keep each row in a "vector" space.',
  );
}

/** An end that is computed, as in 1..n/2, is often meant to be rounded down. */
export function warnOfFractionalRange(
  { low, high }: ValueOf<"range">,
  count: number,
  node: Node,
  context: Context,
): void {
  const last = low + count - 1;
  if (count < 1 || high - last <= 1e-9 * Math.abs(high)) return;
  const end = node.kind === "binary" ? node.right : node;
  const isIntended = end.kind !== "number" && (count > 1 || (end.kind !== "name" && low === 1));
  if (isIntended) return;
  context.warn(
    `A range goes in steps of 1, so this loop ends at ${last}, not at ${high}. For other steps, loop over whole numbers and compute the value: t = i*dt.`,
  );
}

const sharesCells = memoPerObject((region: Domain): ((other: Domain) => boolean) =>
  memoPerObject((other: Domain): boolean => {
    const cells = new Set(region.entities);
    return other.entities.some((cell) => cells.has(cell));
  }),
);

/** Two terms of the same kind on regions that overlap are usually two materials, of which one is counted twice. */
export function warnOfNestedRegions(integrals: readonly Integral[], context: Context): void {
  const onRegions = integrals.filter(
    ({ mesh, domain }) => domain.dimension === mesh.mapDimension && domain.entities.length < countOf(mesh.cells),
  );
  for (const [index, { domain, integrand }] of onRegions.entries()) {
    const other = onRegions
      .slice(0, index)
      .find(
        (earlier) =>
          earlier.domain.name !== domain.name &&
          earlier.integrand.hasUnknown === integrand.hasUnknown &&
          sharesCells(earlier.domain)(domain),
      );
    if (!other) continue;
    context.warn(
      `The regions ${quote(other.domain.name)} and ${quote(domain.name)} share cells, in which the integrals over both are added. A region includes those that lie inside it.`,
    );
  }
}

const checkedStatements = memoPerObject((_context: Context): Set<Statement> => new Set());

/** Only the first time that a statement runs, because the check compiles its form. */
export function warnOfNonconformity(statement: Statement, problem: Problem, context: Context): void {
  if (checkedStatements(context).has(statement)) return;
  checkedStatements(context).add(statement);
  for (const message of nonconformingWarnings(problem)) context.warn(message);
}

/** A field on a domain has values elsewhere only by extension. */
export function warnOfExtension({ mesh, domain, integrand }: Integral, context: Context): void {
  const extended = integrand.meshes.find(
    (other) => other !== mesh && commonAncestor([mesh, other]) && partWithin(mesh, domain, other) !== domain,
  );
  if (!extended) return;
  context.warn(
    `A field of this integrand lives on ${extended.name}, and the integral goes beyond that. There it takes the value at the nearest point.`,
  );
}

function periodCount(value: Value): number {
  if (value.kind === "list") return Math.max(0, ...value.items.map(periodCount));
  return value.kind === "mesh" || value.kind === "domain" ? (toMesh(value, "A mesh").periods?.length ?? 0) : 0;
}

/** `source` is the mesh, or the list of meshes, that `mesh` was made of. */
export function warnOfLostPeriod(mesh: Mesh, source: Value | undefined, context: Context): void {
  if (!source || periodCount(source) <= (mesh.periods?.length ?? 0)) return;
  context.warn(
    `The mesh ${mesh.name} has lost a period of the mesh that it was made of, so those ends are now a boundary. glue(…, periodic = …) joins ends that match.`,
  );
}

/** The default of `dry` is a length in metres, which does not suit every unit. */
export function warnOfDryDepth(depth: LagrangeField, dry: number, context: Context): void {
  const deepest = finiteRangeOf(depth.values).max;
  if (deepest <= 0 || deepest > 100 * dry) return;
  context.warn(
    `The water is at most ${Number(deepest.toPrecision(3))} deep, which is near or below the depth at which it comes to rest, ${dry}. Give shallow_water() a smaller dry.`,
  );
}
