import { projectField, restrictToDomain } from "../../core/analysis/filters.ts";
import type { Field } from "../../core/field/field.ts";
import type { View } from "../../core/scene/view.ts";

export type FieldFilters = Partial<Pick<View, "domain" | "projection">>;

/** Applies `-domain` and then `-proj`, in Rheolef's order. A continuous field is not projected. */
export function filterField(field: Field, { domain, projection }: FieldFilters): Field {
  const restricted = domain ? restrictToDomain(field, domain) : field;
  return projection && !restricted.space.continuous ? projectField(restricted, projection) : restricted;
}
