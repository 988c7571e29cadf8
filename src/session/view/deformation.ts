// The displacement that moves a picture, on each of its meshes.
import { inThreeChannels, withDeflection } from "../../core/analysis/displacement.ts";
import { restrictToDomain } from "../../core/analysis/filters.ts";
import type { Quantity } from "../../core/analysis/quantity.ts";
import { InputError } from "../../core/base/errors.ts";
import { quote } from "../../core/base/wording.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import { fieldOnMesh } from "../../core/field/transfer.ts";
import { lookUpDomain } from "../../core/mesh/domains.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { submesh } from "../../core/mesh/submesh.ts";
import type { FieldSelector, FieldSource, SelectedField } from "./field-selector.ts";
import { marksOf } from "./named-fields.ts";
import { frameAt, type Time } from "./timeline.ts";

/** A field that an option names, at the time of the picture. */
export interface NamedField extends FieldSource {
  readonly selected: SelectedField;
}

export interface Displacement {
  readonly main: NamedField;
  /** The component along z of a vector on a plane mesh, which other programs' files have as a field of its own. */
  readonly deflection?: NamedField;
}

export async function selectNamed(fields: FieldSelector, source: FieldSource, time: Time): Promise<NamedField> {
  return { ...source, selected: await fields.select(source.entry, source.selection, frameAt(source.entry, time)) };
}

export async function displacementOf(fields: FieldSelector, source: FieldSource, time: Time): Promise<Displacement> {
  const main = await selectNamed(fields, source, time);
  const { name, space } = main.selected.field as LagrangeField;
  const isDeflection = space.valued === "scalar" && space.mesh.dimension === 2;
  if (space.valued !== "vector" && !isDeflection) {
    throw new InputError(
      `${quote(name)} is a ${space.valued.replace("unsymmetric_", "")}, and only a vector can deform this mesh.`,
    );
  }
  const mark = `${name}_z`;
  if (isDeflection || space.mesh.dimension !== 2 || !marksOf(source.entry).includes(mark)) return { main };
  const deflection = await selectNamed(fields, { ...source, selection: { ...source.selection, mark } }, time);
  const own = deflection.selected.field?.space;
  const fits = own?.mesh === space.mesh && own.degree === space.degree && own.continuous === space.continuous;
  return fits && own.valued === "scalar" ? { main, deflection } : { main };
}

export function leavesThePlane({ main, deflection }: Displacement): boolean {
  return deflection !== undefined || main.selected.field?.space.valued === "scalar";
}

/** A named field on a mesh that is drawn, which `domain` may have taken from its own. Nothing if it does not cover it. */
export function namedFieldOn(
  { selected }: NamedField,
  mesh: Mesh,
  domain: string,
): { field?: LagrangeField; isInterpolated?: boolean } {
  const parts = [selected, ...selected.lowerParts];
  const own = parts.find((part) => part.mesh === mesh);
  if (own) return { field: own.field };
  const parent = domain
    ? parts.find((part) => lookUpDomain(part.mesh, domain) && submesh(part.mesh, domain) === mesh)
    : undefined;
  if (parent) return { field: parent.field && restrictToDomain(parent.field, domain) };
  return { field: selected.field && fieldOnMesh(selected.field, mesh), isInterpolated: true };
}

export function displacementOn({ main, deflection }: Displacement, mesh: Mesh, domain: string): Quantity | undefined {
  const { field } = namedFieldOn(main, mesh, domain);
  const upwards = deflection && mesh.dimension === 2 ? namedFieldOn(deflection, mesh, domain).field : undefined;
  return field && (upwards ? withDeflection(field)(upwards) : inThreeChannels(field));
}
