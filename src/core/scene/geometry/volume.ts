import { nodalValues, type Quantity, tabulatedQuantity } from "../../analysis/quantity.ts";
import { addScaled, boxAround, clamp, dot, dualBasis, subtract, type Vector, vectorOf } from "../../base/vector.ts";
import { CELLS } from "../../element/cell.ts";
import { lagrangeBasis } from "../../element/lagrange-basis.ts";
import { subdivision } from "../../element/subdivision.ts";
import { cellNodes } from "../../field/dofs.ts";
import { CellMap, isAffine, meshBounds } from "../../mesh/geometry.ts";
import { countOf } from "../../mesh/mesh.ts";
import { type ScenePlacement, toScene, type Volume } from "../picture.ts";
import { normalisation } from "./coefficients.ts";

const VOXEL_BUDGET = 112 ** 3;
const MAX_PER_AXIS = 256;
const SIMPLEX_BUDGET = 300_000;

/** IEEE 754 half precision, for magnitudes up to a few. */
function halfFloat(value: number): number {
  const magnitude = Math.abs(value);
  const exponent = Math.max(Math.floor(Math.log2(magnitude)), -14);
  return (value < 0 ? 0x8000 : 0) + ((exponent + 14) << 10) + Math.round(magnitude * 2 ** (10 - exponent));
}

/** Fills the voxels whose centres lie in a tetrahedron, given in voxel coordinates, with its linear function. */
function fillTetrahedron(
  grid: Float32Array,
  counts: Vector,
  corners: readonly Vector[],
  values: readonly number[],
): void {
  const { min, max } = boxAround(corners);
  const low = min.map((part) => Math.max(Math.ceil(part), 0));
  const high = max.map((part, axis) => Math.min(Math.floor(part), counts[axis] - 1));
  if (low.some((part, axis) => part > high[axis])) return;
  const inverseJacobian = dualBasis(corners.slice(1).map((corner) => subtract(corner, corners[0])));
  for (let k = low[2]; k <= high[2]; k++) {
    for (let j = low[1]; j <= high[1]; j++) {
      const offset = subtract([low[0], j, k], corners[0]);
      let [a, b, c] = inverseJacobian.map((dual) => dot(dual, offset));
      for (
        let i = low[0];
        i <= high[0];
        i++, a += inverseJacobian[0][0], b += inverseJacobian[1][0], c += inverseJacobian[2][0]
      ) {
        if (!(Math.min(a, b, c, 1 - a - b - c) >= -1e-3)) continue;
        grid[(k * counts[1] + j) * counts[0] + i] =
          (1 - a - b - c) * values[0] + a * values[1] + b * values[2] + c * values[3];
      }
    }
  }
}

/** Samples a solid on a regular grid, through a subdivision of its cells. */
export function volumeOf(quantity: Quantity, placement: Pick<ScenePlacement, "centre" | "size">): Volume {
  const { mesh, degree } = quantity.space;
  const { min, max } = meshBounds(mesh);
  const sides = subtract(max, min);
  const step = Math.cbrt((sides[0] * sides[1] * sides[2]) / VOXEL_BUDGET);
  const counts = vectorOf(sides.map((side) => clamp(Math.round(side / step), 8, MAX_PER_AXIS)));
  const inVoxels = (point: Vector): Vector =>
    vectorOf(point.map((part, axis) => ((part - min[axis]) / sides[axis]) * counts[axis] - 0.5));
  const { offset, scale } = normalisation(nodalValues(quantity), true);
  const grid = new Float32Array(counts[0] * counts[1] * counts[2]).fill(Number.NaN);
  const map = new CellMap(mesh);

  cellNodes(quantity.space).tables.forEach((table, index) => {
    const { type, first, count } = mesh.cells[index];
    const isLinear =
      isAffine(mesh) && (degree === 0 || (degree === 1 && CELLS[type].isSimplex && quantity.channels === 1));
    const affordable = Math.cbrt((4 * SIMPLEX_BUDGET) / (countOf(mesh.cells) * subdivision(type, 1).simplices.length));
    const { points, simplices } = subdivision(type, isLinear ? 1 : clamp(Math.floor(affordable), 1, 24));
    const shape = lagrangeBasis(type, mesh.order).tabulate(points);
    const basis = lagrangeBasis(type, degree).tabulate(points);
    const size = table.length / count;
    for (let row = 0; row < count; row++) {
      map.select(first + row);
      const nodes = table.subarray(row * size, (row + 1) * size);
      const positions = points.map((_, point) => inVoxels(map.tabulatedPosition(shape, point)));
      const values = points.map((_, point) => (tabulatedQuantity(quantity, nodes, basis, point) - offset) / scale);
      for (let at = 0; at < simplices.length; at += 4) {
        const corners = simplices.slice(at, at + 4);
        fillTetrahedron(
          grid,
          counts,
          corners.map((corner) => positions[corner]),
          corners.map((corner) => values[corner]),
        );
      }
    }
  });

  const voxels = new Uint16Array(2 * grid.length);
  const covered = halfFloat(1);
  for (let voxel = 0; voxel < grid.length; voxel++) {
    if (!Number.isFinite(grid[voxel])) continue;
    voxels[2 * voxel] = halfFloat(grid[voxel]);
    voxels[2 * voxel + 1] = covered;
  }
  return {
    box: { min: toScene(placement, min), max: toScene(placement, addScaled(min, sides, 1)) },
    counts,
    voxels,
    offset,
    scale,
  };
}
