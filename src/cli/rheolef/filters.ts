import { InputError } from "../../core/base/errors.ts";
import { quote, suggest } from "../../core/base/wording.ts";
import { componentNames } from "../../core/field/components.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import { fieldOfStored, storedComponentOf, storedForm } from "../../core/formats/rheolef/stored-field.ts";
import type { View } from "../../core/scene/view.ts";
import type { Flag } from "../command.ts";
import { ROUND_FLAG } from "./flags.ts";

/** These are view flags too, and have the same effect on a picture. */
export const FILTER_FLAGS: readonly Flag[] = [
  { name: "-domain", value: "NAME", help: "keep the values on one domain" },
  { name: "-proj", value: "[APPROX]", help: "project a discontinuous field in L2 (default: on P1)" },
  { name: "-lumped-proj", help: "project it on P1 with a lumped mass matrix" },
  { name: "-comp", value: "I", help: "keep one component: 0, 1, 2, or of a tensor 00, 01, ..." },
  ROUND_FLAG,
];

/** Changes the degrees of freedom in the basis that the file has. */
export function mapDofs(field: LagrangeField, change: (values: Float64Array) => Float64Array): LagrangeField {
  const stored = storedForm(field);
  return fieldOfStored({ ...stored, values: change(stored.values) });
}

function componentOf(field: LagrangeField, wanted: string): LagrangeField {
  const { space } = field;
  const names = componentNames(space);
  if (space.valued === "scalar") throw new InputError("-comp needs a vector or a tensor, but this field is a scalar.");
  const component = names.indexOf(space.valued === "tensor" ? [...wanted].sort().join("") : wanted);
  if (component < 0)
    throw new InputError(`This ${space.valued} has no component ${quote(wanted)} to print.${suggest(wanted, names)}`);
  return storedComponentOf(field, component);
}

/** `-domain`, `-proj` and `-comp`, in Rheolef's order. */
export async function applyFilterFlags(
  whole: LagrangeField,
  { domain, projection, component }: Partial<View>,
): Promise<LagrangeField> {
  let field = whole;
  if (domain || projection) {
    // On demand, because a projection brings in the solvers, which most commands do not need.
    const { filterField } = await import("../../core/analysis/field-filter.ts");
    field = filterField(whole, { domain, projection });
  }
  return component === undefined ? field : componentOf(field, component);
}
