import type { LagrangeField } from "../field/field.ts";
import { projectField, restrictToDomain } from "./filters.ts";

export interface FieldFilters {
  readonly domain?: string;
  /** The name of a Lagrange space, or "lumped". */
  readonly projection?: string;
}

/** Applies `-domain` and then `-proj`, in Rheolef's order. A continuous field is not projected. */
export function filterField(field: LagrangeField, { domain, projection }: FieldFilters): LagrangeField {
  const restricted = domain ? restrictToDomain(field, domain) : field;
  return projection && !restricted.space.continuous ? projectField(restricted, projection) : restricted;
}
