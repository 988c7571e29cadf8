import { nonZeroIndices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { finiteRangeOf } from "../base/finite-range.ts";
import { addScaled, centroid, type Vector } from "../base/vector.ts";
import { CELLS } from "../element/cell.ts";
import { boundarySides, domainOf } from "../mesh/domains.ts";
import { CellMap, nodePosition } from "../mesh/geometry.ts";
import { locateInside } from "../mesh/locate.ts";
import { countOf, type Mesh } from "../mesh/mesh.ts";
import { nodesOf } from "../mesh/numbering.ts";
import { withPeriodsOf } from "../mesh/periodic.ts";
import { describePoint } from "../mesh/planar/outline.ts";
import { submesh } from "../mesh/submesh.ts";
import { sideAsInCell } from "../mesh/topology.ts";
import { cellNodes } from "./dofs.ts";
import type { LagrangeField } from "./field.ts";
import { isoMesh } from "./level-set.ts";

/** Of the change of a field within a cell. */
const NEARLY_ZERO = 1e-5;

/** A zero set that passes very near to a node is made to pass through it, or it would have cells of no size. */
function snapped(field: LagrangeField): LagrangeField {
  const { space, values } = field;
  if (finiteRangeOf(values).nonFinite > 0) throw new InputError("The field is NaN or infinite at some nodes.");
  const result = values.slice();
  for (let cell = 0; cell < countOf(space.mesh.cells); cell++) {
    const nodes = nodesOf(cellNodes(space), cell);
    const { min, max } = finiteRangeOf(Float64Array.from(nodes, (node) => values[node]));
    for (const node of nodes) if (Math.abs(values[node]) < NEARLY_ZERO * (max - min)) result[node] = 0;
  }
  return { ...field, values: result };
}

/** Hexahedra and prisms are cut as tetrahedra, and two that are turned differently may cut their common face apart. */
function checkWhole(surface: Mesh, solid: Mesh): void {
  const reach = new CellMap(solid).select(0).extent() / 1000;
  for (const side of boundarySides(surface)) {
    const middle = centroid(sideAsInCell(surface, side).map((vertex) => nodePosition(surface, vertex)));
    const isInside = (corner: Vector): boolean =>
      locateInside(solid, addScaled(middle, addScaled(corner, [1, 1, 1], -0.5), reach)) !== undefined;
    if (CELLS.hexahedron.vertices.every(isInside)) {
      throw new InputError(
        `On these cells the zero set would have a crack at ${describePoint(middle)}. Use a mesh of tetrahedra.`,
      );
    }
  }
}

/** Where a continuous scalar field is 0, as a mesh that can be solved on. */
export function zeroSet(field: LagrangeField): Mesh {
  const { mesh } = field.space;
  const surface = isoMesh(snapped(field), 0);
  if (mesh.mapDimension === 3 && mesh.cells.some(({ type }) => !CELLS[type].isSimplex)) checkWhole(surface, mesh);
  return withPeriodsOf(mesh, { ...surface, name: `${mesh.name}-level-set` });
}

/** The cells in which a continuous scalar field changes sign. */
export function zeroBand(field: LagrangeField): Mesh {
  const { space, values } = snapped(field);
  const { mesh } = space;
  const isCut = new Uint8Array(countOf(mesh.cells)).map((_, cell) => {
    const nodes = nodesOf(cellNodes(space), cell);
    return Number(nodes.some((node) => values[node] < 0) && nodes.some((node) => values[node] >= 0));
  });
  if (!isCut.includes(1)) throw new InputError("The field does not change sign.");
  const band = submesh({ ...mesh, domains: [domainOf("band", mesh.mapDimension, nonZeroIndices(isCut))] }, "band");
  return { ...band, name: `${mesh.name}-band` };
}
