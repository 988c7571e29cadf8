// The inverse of a cell's map: from a point in space to its reference coordinates.
import { memoPerObject } from "../base/memo.ts";
import { addScaled, dot, dualBasis, length, ORIGIN, type Vector, vectorOf } from "../base/vector.ts";
import { CELLS, contains, embed, partEmbedding } from "../element/cell.ts";
import { CellMap, isAffine } from "./geometry.ts";
import { countOf, type Mesh } from "./mesh.ts";

/** From an arbitrary start to full precision, and from a nearby start to a looser tolerance. */
const MAX_PROJECTION_STEPS = 60;
const MAX_NEWTON_STEPS = 12;

/**
 * One step of the Gauss-Newton method towards `point`, which is Newton's method if the Jacobian is square. With
 * `axes` it moves along those directions of the reference cell only, and has a component for each.
 */
function gaussNewtonStep(map: CellMap, point: Vector, reference: Vector, axes?: readonly Vector[]): Vector {
  const jacobian = map.jacobian(reference);
  const columns = axes ? axes.map((axis) => embed({ origin: ORIGIN, axes: jacobian }, axis)) : jacobian;
  const residual = map.offsetTo(point, reference);
  return vectorOf(dualBasis(columns).map((row) => dot(row, residual)));
}

/**
 * The reference coordinates of the orthogonal projection of a point on one part (a vertex, an edge, a face or the
 * whole) of the cell that `map` has selected. There are none if the projection falls outside that part.
 */
export function projectOnPart(map: CellMap, dimension: number, index: number, point: Vector): Vector | undefined {
  const { type } = CELLS[map.type].parts[dimension][index];
  const embedding = partEmbedding(map.type, dimension, index);
  let local = CELLS[type].centre;
  for (let iteration = 0; iteration < MAX_PROJECTION_STEPS; iteration++) {
    const step = gaussNewtonStep(map, point, embed(embedding, local), embedding.axes);
    local = addScaled(local, step, 1 / Math.max(1, length(step)));
    if (!contains(type, local, 2)) return undefined;
    if (length(step) < 1e-13) break;
  }
  return contains(type, local, 1e-10) ? embed(embedding, local) : undefined;
}

/** The maps of a mesh's cells and their inverses. Both extend beyond the cell. */
export interface InvertibleMaps {
  position(cell: number, reference: Vector): Vector;
  /** An iteration starts from `guess`. Far outside a curved cell, the result only gives the direction. */
  reference(cell: number, point: Vector, guess: Vector): Vector;
}

function curvedMaps(mesh: Mesh): InvertibleMaps {
  const map = new CellMap(mesh);
  return {
    position: (cell, reference) => map.select(cell).position(reference),
    reference(cell: number, point: Vector, guess: Vector): Vector {
      let reference = guess;
      map.select(cell);
      for (let iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
        const step = gaussNewtonStep(map, point, reference);
        reference = addScaled(reference, step, 1);
        if (length(step) < 1e-9 || length(step) > 2) break;
      }
      return reference;
    },
  };
}

/** Keeps, for each cell that has been visited, its first vertex and the rows of its Jacobian and inverse Jacobian. */
function affineMaps(mesh: Mesh): InvertibleMaps {
  const [JACOBIAN, INVERSE, RECORD] = [3, 12, 21];
  const map = new CellMap(mesh);
  const records = new Float64Array(RECORD * countOf(mesh.cells));
  const isKnown = new Uint8Array(countOf(mesh.cells));
  const recordOf = (cell: number): number => {
    const at = RECORD * cell;
    if (isKnown[cell]) return at;
    const jacobian = map.select(cell).jacobian(CELLS[map.type].centre);
    records.set(map.node(0), at);
    for (const axis of [0, 1, 2])
      records.set(
        jacobian.map((column) => column[axis]),
        at + JACOBIAN + 3 * axis,
      );
    records.set(dualBasis(jacobian).flat(), at + INVERSE);
    isKnown[cell] = 1;
    return at;
  };
  const rowTimes = (at: number, x: number, y: number, z: number): number =>
    records[at] * x + records[at + 1] * y + records[at + 2] * z;
  return {
    position(cell: number, reference: Vector): Vector {
      const at = recordOf(cell);
      const coordinate = (axis: number): number =>
        records[at + axis] + rowTimes(at + JACOBIAN + 3 * axis, reference[0], reference[1], reference[2]);
      return [coordinate(0), coordinate(1), coordinate(2)];
    },
    reference(cell: number, point: Vector): Vector {
      const at = recordOf(cell);
      const x = point[0] - records[at];
      const y = point[1] - records[at + 1];
      const z = point[2] - records[at + 2];
      return [
        rowTimes(at + INVERSE, x, y, z),
        rowTimes(at + INVERSE + 3, x, y, z),
        rowTimes(at + INVERSE + 6, x, y, z),
      ];
    },
  };
}

export const invertibleMaps = memoPerObject(
  (mesh: Mesh): InvertibleMaps => (isAffine(mesh) ? affineMaps(mesh) : curvedMaps(mesh)),
);
