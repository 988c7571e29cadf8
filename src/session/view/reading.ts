import { componentChoices, quantityAt, quantityOf } from "../../core/analysis/quantity.ts";
import { componentNames } from "../../core/field/components.ts";
import { evaluateInCell } from "../../core/field/field.ts";
import { CellMap } from "../../core/mesh/geometry.ts";
import type { CellPoint } from "../../core/mesh/locate.ts";
import type { PointReading } from "./requests.ts";
import type { ResolvedView } from "./scene-inputs.ts";

export function readingAt({ mesh, field, view }: ResolvedView, cellPoint: CellPoint): PointReading {
  const position = new CellMap(mesh).select(cellPoint.cell).position(cellPoint.reference);
  const regions = mesh.domains.filter(
    ({ dimension, entities }) => dimension === mesh.mapDimension && entities.includes(cellPoint.cell),
  );
  const reading = { position, cell: cellPoint.cell, components: [], regions: regions.map(({ name }) => name) };
  if (!field) return reading;
  const stored = evaluateInCell(field, cellPoint);
  const names = componentNames(field.space);
  const components = componentChoices(field.space).flatMap(({ value, label }) =>
    names.includes(value) ? [{ label, value: stored[names.indexOf(value)] }] : [],
  );
  return { ...reading, components, value: quantityAt(quantityOf(field, view.component), cellPoint) };
}
