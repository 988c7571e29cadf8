import { indices } from "../../base/arrays.ts";
import { componentNames } from "../../field/components.ts";
import type { LagrangeField } from "../../field/field.ts";
import { lagrangeSpace, type Valued } from "../../field/space.ts";
import { countOf, type Mesh } from "../../mesh/mesh.ts";
import { type BuiltMesh, gatherNodal } from "./build-mesh.ts";
import type { DataArray } from "./dataset.ts";

/** The indices of the components of vectors and tensors as VTK and Gmsh store them, by their count. */
export const STORED_COMPONENTS: Readonly<Record<number, readonly string[]>> = {
  2: ["0", "1"],
  3: ["0", "1", "2"],
  6: ["00", "11", "22", "01", "12", "02"],
  9: ["00", "01", "02", "10", "11", "12", "20", "21", "22"],
};

/** Arrays that serve a program, as ids and normals do. */
export const AUXILIARY_ARRAYS = /^(vtk|gmsh:|Normals|TCoords|TextureCoordinates)|[a-z_](Id|ID)s?$/;

/** A field that some components of an array make. */
export interface ArrayComponents {
  readonly array: DataArray;
  readonly valued: Valued;
  readonly chosen: readonly number[];
  /** For a component out of the mesh's plane: whether it is 0 throughout, and so not worth listing. */
  readonly outOfPlane?: { readonly isZero: boolean };
}

function everyRow({ values, components }: DataArray, holds: (start: number) => boolean): boolean {
  for (let start = 0; start < values.length; start += components) {
    if (!holds(start) && !Number.isNaN(values[start])) return false;
  }
  return true;
}

function valuedOf(array: DataArray, { dimension }: Mesh): Valued | undefined {
  const { components, values } = array;
  if (components === 1) return "scalar";
  if (components === 3 || (components === 2 && dimension === 2)) return "vector";
  if (components === 6) return "tensor";
  if (components !== 9) return undefined;
  const isSymmetric = (at: number): boolean =>
    values[at + 1] === values[at + 3] && values[at + 2] === values[at + 6] && values[at + 5] === values[at + 7];
  return everyRow(array, isSymmetric) ? "tensor" : "unsymmetric_tensor";
}

/** A vector or tensor keeps the components that the mesh has axes for. Any other component is a scalar. */
function fieldsOfArray(array: DataArray, name: string, mesh: Mesh): [string, ArrayComponents][] {
  const valued = valuedOf(array, mesh);
  const scalar = (component: number): ArrayComponents => ({ array, valued: "scalar", chosen: [component] });
  if (valued === "scalar") return [[name, scalar(0)]];
  if (!valued) return indices(array.components).map((component) => [`${name}_${component}`, scalar(component)]);
  const stored = STORED_COMPONENTS[array.components];
  const kept = componentNames({ mesh, valued });
  const others = stored.flatMap((digits, component): [string, ArrayComponents][] => {
    if (kept.includes(digits) || (valued === "tensor" && digits[0] > digits[1])) return [];
    const isZero = everyRow(array, (start) => array.values[start + component] === 0);
    const letters = [...digits].map((digit) => "xyz"[Number(digit)]).join("");
    return [[`${name}_${letters}`, { ...scalar(component), outOfPlane: { isZero } }]];
  });
  return [[name, { array, valued, chosen: kept.map((digits) => stored.indexOf(digits)) }], ...others];
}

/** By mark, in file order. Of two arrays with one name, the one on the points keeps it. */
export function componentsByMark(arrays: readonly DataArray[], mesh: Mesh): Map<string, ArrayComponents> {
  const onPoints = new Set(arrays.filter(({ location }) => location === "point").map(({ name }) => name));
  const selections = new Map<string, ArrayComponents>();
  for (const array of arrays) {
    const name = (array.name || "unnamed") + (array.location !== "point" && onPoints.has(array.name) ? "_cells" : "");
    for (const [wanted, selection] of fieldsOfArray(array, name, mesh)) {
      let mark = wanted;
      for (let again = 2; selections.has(mark); again++) mark = `${wanted}(${again})`;
      selections.set(mark, selection);
    }
  }
  return selections;
}

function gatherOnCells({ mesh, placedBlocks }: BuiltMesh, { array, chosen }: ArrayComponents): Float64Array {
  const gathered = new Float64Array(countOf(mesh.cells) * chosen.length).fill(Number.NaN);
  const width = array.components * (array.stride ?? 1);
  for (const { elementBlock, first, cellOfRow } of placedBlocks) {
    for (let row = 0; row < cellOfRow.length; row++) {
      for (let component = 0; component < chosen.length; component++) {
        const value = array.values[elementBlock.sources.items[row] * width + chosen[component]];
        if (!Number.isNaN(value)) gathered[(first + cellOfRow[row]) * chosen.length + component] = value;
      }
    }
  }
  return gathered;
}

/** Point data have the degree of the mesh, and cell data degree 0. */
export function fieldOfComponents(built: BuiltMesh, selection: ArrayComponents, name: string): LagrangeField {
  const { mesh } = built;
  const { array, valued, chosen } = selection;
  const degrees = mesh.cells.map(({ type }) => array.bases?.get(type)?.degree ?? mesh.order);
  const degree = array.location === "cell" ? 0 : Math.max(...degrees);
  const space = lagrangeSpace(mesh, { degree, continuous: array.location === "point" }, valued);
  if (degree === 0) return { name, space, values: gatherOnCells(built, selection) };
  return { name, space, values: gatherNodal(built, array, chosen, space) };
}
