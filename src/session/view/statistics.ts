import { extremesOf } from "../../core/analysis/extremes.ts";
import { integralsOf, norms } from "../../core/analysis/integrals.ts";
import { quantityOf } from "../../core/analysis/quantity.ts";
import type { Vector } from "../../core/base/vector.ts";
import type { MeshPart } from "../../core/formats/document.ts";
import { CellMap, edgeLengths } from "../../core/mesh/geometry.ts";
import { measure } from "../../core/mesh/integration.ts";
import type { CellPoint } from "../../core/mesh/locate.ts";
import { countOf, type Mesh } from "../../core/mesh/mesh.ts";
import type { ResolvedView } from "./layers.ts";
import type { Statistics } from "./requests.ts";

const PART_NAMES = ["points", "beams", "shells"];

function positionOf(mesh: Mesh, cellPoint: CellPoint | undefined): Vector | undefined {
  return cellPoint && new CellMap(mesh).select(cellPoint.cell).position(cellPoint.reference);
}

function lowerRows({ mesh, field }: MeshPart, component: string): Statistics["rows"] {
  if (!field) return [];
  const { min, max, atMin, atMax } = extremesOf(quantityOf(field, component));
  return [
    { name: `min on ${PART_NAMES[mesh.mapDimension]}`, value: min, place: positionOf(mesh, atMin) },
    { name: `max on ${PART_NAMES[mesh.mapDimension]}`, value: max, place: positionOf(mesh, atMax) },
  ];
}

export function statisticsOf({ mesh, field, view, lowerParts }: ResolvedView): Statistics {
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
  const isPolynomial = quantity.reduce === "identity" && nonFinite === 0;
  const rows = [
    { name: "min", value: min, place: positionOf(mesh, atMin) },
    { name: "max", value: max, place: positionOf(mesh, atMax) },
    { name: "integral", value: integral },
    { name: "mean", value: mean },
    { name: "L2 norm", value: l2 },
    ...(isPolynomial ? [{ name: "H1 seminorm", value: norms({ name: "", ...quantity }).h1 }] : []),
    ...(nonFinite > 0 ? [{ name: "NaN or infinite", value: nonFinite }] : []),
  ];
  return { rows: [...rows, ...lowerParts.flatMap((part) => lowerRows(part, view.component))] };
}
