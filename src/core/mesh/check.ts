import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { spannedMeasure } from "../base/vector.ts";
import { counted } from "../base/wording.ts";
import { CELLS } from "../element/cell.ts";
import { lagrangeBasis } from "../element/lagrange-basis.ts";
import { latticePoints } from "../element/lattice.ts";
import { signedMeasure } from "../element/orientation.ts";
import { CellMap } from "./geometry.ts";
import { countOf, type Mesh, verticesOf } from "./mesh.ts";
import { entities, entityIndex, findPart } from "./topology.ts";

/** Lists that lack a part are refused by `findPart`. */
function checkParts(mesh: Mesh, dimension: number): void {
  const stored = entities(mesh, dimension);
  const index = entityIndex(mesh, dimension);
  const uses = new Int32Array(countOf(stored));
  for (const { type, vertices } of mesh.cells) {
    for (let start = 0; start < vertices.length; start += CELLS[type].vertices.length) {
      for (const part of CELLS[type].parts[dimension]) uses[findPart(mesh, index, vertices, start, part)]++;
    }
  }
  const crowded = dimension === mesh.dimension - 1 ? uses.findIndex((count) => count > 2) : -1;
  if (crowded >= 0) {
    throw new InputError(`The side with vertices ${verticesOf(stored, crowded).join(" ")} has ${uses[crowded]} cells.`);
  }
}

/** For each cell: 1, -1 if it is mirrored, or 0 if it is flat or folded at one of its nodes. */
export function orientations(mesh: Mesh): Int8Array {
  const map = new CellMap(mesh);
  const signs = new Int8Array(countOf(mesh.cells));
  for (const { type, first, count } of mesh.cells) {
    const points = CELLS[type].isSimplex && mesh.order === 1 ? [CELLS[type].centre] : latticePoints(type, mesh.order);
    const slopes = indices(mesh.mapDimension).map((axis) => lagrangeBasis(type, mesh.order).tabulate(points, [axis]));
    const signAt = (row: number): number => {
      const jacobian = slopes.map((table) => map.jacobianColumn(table, row));
      const size =
        mesh.mapDimension === mesh.dimension ? signedMeasure(jacobian, mesh.dimension) : spannedMeasure(jacobian);
      return Math.abs(size) > 1e-13 * map.extent() ** mesh.mapDimension ? Math.sign(size) : 0;
    };
    for (let cell = first; cell < first + count; cell++) {
      map.select(cell);
      const sign = signAt(0);
      signs[cell] = points.every((_, row) => row === 0 || signAt(row) === sign) ? sign : 0;
    }
  }
  return signs;
}

function checkOrientation(mesh: Mesh): void {
  const faulty = [...orientations(mesh)].flatMap((sign, cell) => (sign > 0 ? [] : [cell]));
  if (faulty.length === 0) return;
  const others = faulty.length > 1 ? `, like ${counted(faulty.length - 1, "other")}` : "";
  throw new InputError(
    `Cell ${faulty[0]}, with vertices ${verticesOf(mesh.cells, faulty[0]).join(" ")}, is flat or has a negative orientation${others}.`,
  );
}

/** Refuses a mesh whose lists of edges and faces do not match its cells, or that has a cell inside out. */
export function checkMesh(mesh: Mesh): void {
  for (const dimension of indices(mesh.mapDimension)) checkParts(mesh, dimension);
  checkOrientation(mesh);
}
