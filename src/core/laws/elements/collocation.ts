import { InputError } from "../../base/errors.ts";
import { finiteRangeOf } from "../../base/finite-range.ts";
import { between, type Vector } from "../../base/vector.ts";
import { entriesOf } from "../../compiler/tensor.ts";
import { CELLS, type CellType } from "../../element/cell.ts";
import { lattice } from "../../element/lattice.ts";
import type { LagrangeField } from "../../field/field.ts";
import { lagrangeSpace } from "../../field/space.ts";
import { CellScope } from "../../form/assembly/cell-scope.ts";
import { groupsOf } from "../../form/assembly/groups.ts";
import { valuesAtPoints } from "../../form/assembly/pointwise.ts";
import type { Expression } from "../../form/symbolic/expression.ts";
import { wholeDomain } from "../../mesh/domains.ts";
import { referenceRounding } from "../../mesh/geometry.ts";
import { countOf, type Mesh } from "../../mesh/mesh.ts";
import { spectralCell } from "./spectral-cell.ts";

const BOX_TYPES: readonly CellType[] = ["point", "edge", "quadrangle", "hexahedron"];

/**
 * To detect a jump, a node's value is compared with that at this fraction of the way to the cell's centre. They must
 * differ by `JUMP_THRESHOLD` times the range of the values.
 */
const INWARD_OFFSET = 1e-9;
const JUMP_THRESHOLD = 1e-6;

/** The one type of cell of a mesh that spectral elements can use. */
export function boxTypeOf(mesh: Mesh): CellType {
  const other = mesh.cells.find(({ type }) => type === "point" || type !== BOX_TYPES[mesh.mapDimension]);
  if (other) {
    throw new InputError(
      `Spectral elements need edges, quadrangles or hexahedra, but the mesh ${mesh.name} has ${CELLS[other.type].plural}.`,
    );
  }
  return BOX_TYPES[mesh.mapDimension];
}

/** Each entry of an expression at the same reference points in every cell, cell after cell. */
export function sampleCells(mesh: Mesh, points: readonly Vector[], expression: Expression): Float64Array[] {
  const entries: Float64Array[] = [];
  for (const group of groupsOf(mesh, wholeDomain(mesh), false)) {
    const scope = CellScope.on(group, true);
    const [{ block, rows }] = group.neighbours;
    const sampled = valuesAtPoints(scope, points, entriesOf(scope.lower(expression)));
    if (rows.length === countOf(mesh.cells) && rows.every((row, member) => row === member)) return sampled;
    for (const [entry, values] of sampled.entries()) {
      entries[entry] ??= new Float64Array(countOf(mesh.cells) * points.length);
      for (let member = 0; member < rows.length; member++) {
        const cell = mesh.cells[block].first + rows[member];
        entries[entry].set(values.subarray(member * points.length, (member + 1) * points.length), cell * points.length);
      }
    }
  }
  return entries;
}

/** An expression at the Lobatto nodes. Where it jumps between two cells, each has the value from its own side. */
export function collocate(mesh: Mesh, degree: number, expression: Expression): Float64Array[] {
  const { points } = spectralCell(mesh.mapDimension, degree);
  const { centre } = CELLS[boxTypeOf(mesh)];
  const shifted = points.map((point) => between(point, centre, Math.max(INWARD_OFFSET, 4 * referenceRounding(mesh))));
  const inside = sampleCells(mesh, shifted, expression);
  return sampleCells(mesh, points, expression).map((values, entry) => {
    const { min, max } = finiteRangeOf(inside[entry]);
    for (let node = 0; node < values.length; node++) {
      const isSmooth = Math.abs(values[node] - inside[entry][node]) <= JUMP_THRESHOLD * (max - min);
      if (!isSmooth) values[node] = inside[entry][node];
    }
    return values;
  });
}

function reorder(nodal: Float64Array, order: Int32Array, target: Float64Array, stride: number): void {
  for (let first = 0; first < nodal.length; first += order.length) {
    for (let local = 0; local < order.length; local++) target[(first + local) * stride] = nodal[first + order[local]];
  }
}

/** The discontinuous field that has these components at the Lobatto nodes. */
export function fieldFromNodes(
  mesh: Mesh,
  degree: number,
  components: readonly Float64Array[],
  rank: number,
): LagrangeField {
  const cell = spectralCell(mesh.mapDimension, degree);
  const order = Int32Array.from(lattice(boxTypeOf(mesh), degree), (steps) => cell.nodeAt(steps));
  const count = components.length;
  const values = new Float64Array(count * components[0].length);
  for (const [component, nodal] of components.entries()) {
    const spaced = cell.strides.reduce((done, _, axis) => cell.along(axis, cell.line.toLattice, done), nodal);
    reorder(spaced, order, values.subarray(component), count);
  }
  return {
    name: "",
    space: lagrangeSpace(mesh, { degree, continuous: false }, rank === 0 ? "scalar" : "vector"),
    values,
  };
}
