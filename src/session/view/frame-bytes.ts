import type { LagrangeField } from "../../core/field/field.ts";
import type { SceneInput } from "../../core/scene/paint/scene-input.ts";
import { cachedBytesOf } from "./field-selector.ts";

/** An estimate of what the fields of one picture take in the cache. A formula may have read every mark. */
export function frameBytesOf({ layers }: SceneInput): number {
  const copies = new Map<Pick<LagrangeField, "values">, number>();
  for (const { parts, overlays = [], view, subject } of layers) {
    const others = parts.flatMap(({ colours, displacement, ground }) => [colours, displacement, ground]);
    for (const field of [...overlays, ...others]) if (field) copies.set(field, 1);
    for (const { field } of parts) if (field) copies.set(field, view.formula ? 1 + subject.marks.length : 1);
  }
  return [...copies].reduce((total, [field, count]) => total + count * cachedBytesOf(field), 0);
}
