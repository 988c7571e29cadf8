import { sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { counted, formatCount } from "../../base/wording.ts";
import type { Field } from "../../field/field.ts";
import { approximationName, componentCount, dofCount, type Space, spaceOn } from "../../field/space.ts";
import { submesh } from "../../mesh/submesh.ts";
import { inFile, type OpenContext } from "../document.ts";
import type { Factor } from "./constitution.ts";
import type { FieldRecord } from "./field-record.ts";

async function spaceOf({ meshName, domain, approximation, valued }: Factor, context: OpenContext): Promise<Space> {
  const whole = await context.findMesh(meshName);
  return spaceOn(domain === undefined ? whole : submesh(whole, domain), approximation, valued);
}

function interleave(blocked: Float64Array, components: number): Float64Array {
  const nodes = blocked.length / components;
  return blocked.map((_, dof) => blocked[(dof % components) * nodes + Math.floor(dof / components)]);
}

function describe(space: Space): string {
  const valued = space.valued === "scalar" ? "" : `${space.valued} `;
  return `${valued}${approximationName(space)} on the mesh ${space.mesh.name}`;
}

/** One factor of a record, on its mesh. */
export function bindField(record: FieldRecord, factor: number, name: string, context: OpenContext): Promise<Field> {
  return inFile(context.path, async (): Promise<Field> => {
    const spaces: Space[] = [];
    for (const each of record.factors) spaces.push(await spaceOf(each, context));
    const sizes = spaces.map(dofCount);
    if (sum(sizes) !== record.values.length) {
      throw new InputError(
        `The field has ${counted(record.values.length, "value")}, but ${spaces.map(describe).join(" with ")} has ${formatCount(sum(sizes))} degrees of freedom. Is it the mesh that the field was computed on?`,
        { line: record.line },
      );
    }
    const space = spaces[factor];
    const start = sum(sizes.slice(0, factor));
    const stored = record.values.subarray(start, start + sizes[factor]);
    return { name, space, values: record.blocked ? interleave(stored, componentCount(space)) : stored };
  });
}
