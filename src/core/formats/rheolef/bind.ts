import { sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { counted, formatCount } from "../../base/wording.ts";
import { componentNames } from "../../field/components.ts";
import type { LagrangeField } from "../../field/field.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { submesh } from "../../mesh/submesh.ts";
import { inFile, type OpenContext } from "../document.ts";
import type { StoredFactor } from "./constitution.ts";
import type { FieldRecord } from "./field-record.ts";
import { fieldOfStored, type StoredSpace, storedDofCount } from "./stored-field.ts";

function spaceOf({ domain, basis, valued }: StoredFactor, whole: Mesh): StoredSpace {
  return { mesh: domain === undefined ? whole : submesh(whole, domain), basis, valued };
}

/** The number of values that some factors would have on a mesh, or nothing if it lacks their domain. */
export function sizeOn(mesh: Mesh, factors: readonly StoredFactor[]): number | undefined {
  try {
    return sum(factors.map((factor) => storedDofCount(spaceOf(factor, mesh))));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function interleave(blocked: Float64Array, components: number): Float64Array {
  const nodes = blocked.length / components;
  return blocked.map((_, dof) => blocked[(dof % components) * nodes + Math.floor(dof / components)]);
}

function describe({ mesh, basis, valued }: StoredSpace): string {
  return `${valued === "scalar" ? "" : `${valued} `}${basis.name} on the mesh ${mesh.name}`;
}

/** One factor of a record, on its mesh. */
export function bindField(
  record: FieldRecord,
  factor: number,
  name: string,
  context: OpenContext,
): Promise<LagrangeField> {
  return inFile(context.path, async (): Promise<LagrangeField> => {
    const spaces: StoredSpace[] = [];
    for (const each of record.factors) spaces.push(spaceOf(each, await context.findMesh(each.meshName)));
    const sizes = spaces.map(storedDofCount);
    if (sum(sizes) !== record.values.length) {
      throw new InputError(
        `The field has ${counted(record.values.length, "value")}, but ${spaces.map(describe).join(" with ")} has ${formatCount(sum(sizes))} degrees of freedom. Is it the mesh that the field was computed on?`,
        { line: record.line },
      );
    }
    const space = spaces[factor];
    const start = sum(sizes.slice(0, factor));
    const stored = record.values.subarray(start, start + sizes[factor]);
    const isBlocked = record.blocked && space.basis.family !== "raviart-thomas";
    return fieldOfStored({
      ...space,
      name,
      values: isBlocked ? interleave(stored, componentNames(space).length) : stored,
    });
  });
}
