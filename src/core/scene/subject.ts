import { componentChoices } from "../analysis/quantity.ts";
import { counted } from "../base/wording.ts";
import { CELL_TYPES, CELLS } from "../element/cell.ts";
import type { LagrangeField } from "../field/field.ts";
import { storedForm } from "../formats/rheolef/stored-field.ts";
import { countsByType, type Mesh } from "../mesh/mesh.ts";
import type { ViewSubject } from "./view.ts";

/** Such as "P2 vector on 200 triangles". */
export function summaryOf(mesh: Mesh, field?: LagrangeField): string {
  const counts = countsByType(mesh.cells);
  const cells = CELL_TYPES.flatMap((type) =>
    counts[type] ? [counted(counts[type], type, CELLS[type].plural)] : [],
  ).join(", ");
  if (!field) return mesh.order > 1 ? `${cells}, order ${mesh.order}` : cells;
  const { valued } = field.space;
  return `${storedForm(field).basis.name}${valued === "scalar" ? "" : ` ${valued.replace("unsymmetric_", "")}`} on ${cells}`;
}

/** The subject of a picture that has only this mesh and field, and nothing else of their file. */
export function plainSubject(mesh: Mesh, field?: LagrangeField): ViewSubject {
  return {
    item: "",
    isFirstLayer: true,
    mayBePlot: true,
    isSceneSpatial: mesh.dimension === 3,
    isFlatInSpace: false,
    hasLowerParts: false,
    hasLabels: field?.space.valued === "scalar" && field.space.degree === 0,
    isMesh: !field,
    isBranch: false,
    marks: [],
    domains: [],
    terrains: [],
    opening: {},
    displacements: [],
    files: [],
    valued: field?.space.valued,
    isContinuous: field?.space.continuous ?? true,
    isCurved: mesh.order > 1,
    isAxisymmetric: mesh.coordinates !== "cartesian",
    coordinates: mesh.coordinates === "cartesian" ? "xyz" : mesh.coordinates,
    dimension: mesh.dimension,
    mapDimension: mesh.mapDimension,
    summary: summaryOf(mesh, field),
    components: field ? componentChoices(field.space) : [],
  };
}
