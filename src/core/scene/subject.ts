import { componentChoices, nodalValues, quantityOf } from "../analysis/quantity.ts";
import { isConstantRange } from "../analysis/value-range.ts";
import { finiteRangeOf } from "../base/finite-range.ts";
import { counted } from "../base/wording.ts";
import { CELL_TYPES, CELLS } from "../element/cell.ts";
import { cellNodes } from "../field/dofs.ts";
import type { LagrangeField } from "../field/field.ts";
import { storedForm } from "../formats/rheolef/stored-field.ts";
import { gather } from "../linalg/dense-vector.ts";
import { countsByType, type Mesh } from "../mesh/mesh.ts";
import { patchNodes } from "./geometry/patches.ts";
import { visiblePatches } from "./geometry/surface.ts";
import type { View, ViewSubject } from "./view.ts";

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

/** Whether the outside of a solid shows less than half of the field's range. */
function hidesItsRange(field: LagrangeField): boolean {
  const quantity = quantityOf(field, "norm");
  const { space } = quantity;
  const values = nodalValues(quantity);
  const outside = visiblePatches(space.mesh).map((patches) =>
    finiteRangeOf(gather(values, patchNodes(patches, cellNodes(space), space.degree))),
  );
  const { min, max } = finiteRangeOf(values);
  return (
    Math.max(...outside.map((extent) => extent.max)) - Math.min(...outside.map((extent) => extent.min)) <=
    (max - min) / 2
  );
}

/** The first view of a mesh or field. `isStatic` says that the field will not change. */
export function openingView(mesh: Mesh, field?: LagrangeField, isStatic: boolean = false): Partial<View> {
  if (!field) return { edges: true };
  const isSolid = mesh.mapDimension === 3;
  // A field without any variation shows nothing but its mesh.
  const isUniform = isConstantRange({ ...finiteRangeOf(nodalValues(quantityOf(field, "norm"))), smallestPositive: 0 });
  const opening = isUniform && isStatic ? { edges: true } : isSolid && hidesItsRange(field) ? { cut: true } : {};
  if (field.space.valued !== "vector") return opening;
  return { ...opening, isolines: 0, velocity: !isSolid || "cut" in opening };
}

/** The part of a subject that the mesh and the field determine. */
export function shapeOfSubject(
  mesh: Mesh,
  field?: LagrangeField,
): Omit<ViewSubject, "isMesh" | "isBranch" | "marks" | "domains" | "terrains" | "opening"> {
  return {
    isFirstLayer: true,
    mayBePlot: true,
    isSceneSpatial: mesh.dimension === 3,
    isFlatInSpace: false,
    hasLabels: field?.space.valued === "scalar" && field.space.degree === 0,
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
