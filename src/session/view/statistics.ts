import { extremesOf } from "../../core/analysis/extremes.ts";
import { integralsOf, norms } from "../../core/analysis/integrals.ts";
import { quantityOf } from "../../core/analysis/quantity.ts";
import type { Vector } from "../../core/base/vector.ts";
import { CellMap, edgeLengths } from "../../core/mesh/geometry.ts";
import { measure } from "../../core/mesh/integration.ts";
import type { CellPoint } from "../../core/mesh/locate.ts";
import { countOf } from "../../core/mesh/mesh.ts";
import type { Statistics } from "./requests.ts";
import type { ResolvedView } from "./scene-inputs.ts";

export function statisticsOf({ mesh, field, view }: ResolvedView): Statistics {
  if (!field) {
    const { shortest, longest } = edgeLengths(mesh);
    const numbers = {
      cells: countOf(mesh.cells),
      vertices: mesh.vertexCount,
      measure: measure(mesh),
      "shortest edge": shortest,
      "longest edge": longest,
    };
    return { rows: Object.entries(numbers).map(([name, value]) => ({ name, value })) };
  }
  const quantity = quantityOf(field, view.component);
  const { min, max, atMin, atMax, nonFinite } = extremesOf(quantity);
  const { integral, mean, l2 } = integralsOf(quantity);
  const positionOf = (cellPoint: CellPoint | undefined): Vector | undefined =>
    cellPoint && new CellMap(mesh).select(cellPoint.cell).position(cellPoint.reference);
  const isPolynomial = quantity.reduce === "identity" && nonFinite === 0;
  const rows = [
    { name: "min", value: min, place: positionOf(atMin) },
    { name: "max", value: max, place: positionOf(atMax) },
    { name: "integral", value: integral },
    { name: "mean", value: mean },
    { name: "L2 norm", value: l2 },
    ...(isPolynomial ? [{ name: "H1 seminorm", value: norms({ name: "", ...quantity }).h1 }] : []),
    ...(nonFinite > 0 ? [{ name: "NaN or infinite", value: nonFinite }] : []),
  ];
  return { rows };
}
