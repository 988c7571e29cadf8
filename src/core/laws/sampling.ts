import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { finiteRangeOf } from "../base/finite-range.ts";
import { memoPerObject } from "../base/memo.ts";
import type { Scalar } from "../compiler/graph.ts";
import { CELLS } from "../element/cell.ts";
import { lagrangeBasis } from "../element/lagrange-basis.ts";
import { lattice } from "../element/lattice.ts";
import { lobattoQuadrature } from "../element/lobatto.ts";
import type { LagrangeField } from "../field/field.ts";
import { lagrangeSpace } from "../field/space.ts";
import { CellScope } from "../form/assembly/cell-scope.ts";
import { groupsOf } from "../form/assembly/groups.ts";
import { requireKnown, valuesAtPoints } from "../form/assembly/pointwise.ts";
import type { Expression } from "../form/symbolic/expression.ts";
import { wholeDomain } from "../mesh/domains.ts";
import { CellMap } from "../mesh/geometry.ts";
import { countOf, type Mesh } from "../mesh/mesh.ts";
import { continuousNodeCount, continuousNodes, nodesOf } from "../mesh/numbering.ts";
import { boxTypeOf, fieldFromNodes, sampleCells } from "./elements/collocation.ts";
import { spectralCell } from "./elements/spectral-cell.ts";

const highestDegree = memoPerObject((expression: Expression): number => {
  if (expression.kind === "field") return expression.field.space.degree;
  return expression.kind === "apply"
    ? Math.max(0, ...expression.operands.map((each): number => highestDegree(each)))
    : 0;
});

function meshOf(expression: Expression, use: string): Mesh {
  requireKnown(expression, use);
  if (expression.mesh) return expression.mesh;
  throw new InputError(`${use} needs a field, to tell its mesh. Put the expression on one with interpolate(V, …).`);
}

/** The extremes of a scalar at the points of a Gauss-Lobatto rule: by default, the nodes of its spectral elements. */
export function sampledRange(expression: Expression, use: string, order?: number): { min: number; max: number } {
  const mesh = meshOf(expression, use);
  const extents = groupsOf(mesh, wholeDomain(mesh), false).map((group) => {
    const scope = CellScope.on(group, true);
    const { points } = lobattoQuadrature(
      group.neighbours[0].type,
      order ?? Math.max(2 * highestDegree(expression) - 2, 1),
    );
    return finiteRangeOf(valuesAtPoints(scope, points, [scope.lower(expression) as Scalar])[0]);
  });
  if (extents.some(({ nonFinite }) => nonFinite > 0))
    throw new InputError(`${use} meets NaN or infinity at some points.`);
  return { min: Math.min(...extents.map(({ min }) => min)), max: Math.max(...extents.map(({ max }) => max)) };
}

/** The polynomials that equal an expression at the nodes of its spectral elements. */
export function nodalField(expression: Expression): LagrangeField {
  const mesh = meshOf(expression, "A derived field");
  const degree = highestDegree(expression);
  const components = sampleCells(mesh, spectralCell(mesh.mapDimension, degree).points, expression);
  return fieldFromNodes(mesh, degree, components, expression.rank);
}

/** The boxes between the Lobatto nodes as a mesh, with the node of its cell at each corner of each box. */
const subcellMesh = memoPerObject((mesh: Mesh, degree: number): { mesh: Mesh; corners: readonly number[] } => {
  const type = boxTypeOf(mesh);
  const { dimension, mapDimension } = mesh;
  const shape = spectralCell(mapDimension, degree);
  const corners = spectralCell(mapDimension, degree - 1).steps.flatMap((steps) =>
    CELLS[type].vertices.map((vertex) => shape.nodeAt(steps.map((step, axis) => step + vertex[axis]))),
  );
  const order = lattice(type, degree).map((steps) => shape.nodeAt(steps));
  const locals = corners.map((node) => order.indexOf(node));
  const vertexCount = continuousNodeCount(mesh, degree);
  const nodes = new Float64Array(vertexCount * dimension);
  const vertices = new Int32Array(countOf(mesh.cells) * corners.length);
  const map = new CellMap(mesh);
  const table = lagrangeBasis(type, mesh.order).tabulate(shape.points);
  for (const cell of indices(countOf(mesh.cells))) {
    const numbers = nodesOf(continuousNodes(mesh, degree, mapDimension), cell);
    map.select(cell);
    for (let local = 0; local < order.length; local++) {
      const position = map.tabulatedPosition(table, order[local]);
      for (let axis = 0; axis < dimension; axis++) nodes[numbers[local] * dimension + axis] = position[axis];
    }
    for (let corner = 0; corner < locals.length; corner++)
      vertices[cell * locals.length + corner] = numbers[locals[corner]];
  }
  const cells = [{ type, first: 0, count: vertices.length / CELLS[type].vertices.length, vertices }];
  const { coordinates, periods } = mesh;
  const name = `${mesh.name}-subcells`;
  return {
    mesh: { name, dimension, mapDimension, order: 1, coordinates, vertexCount, nodes, cells, domains: [], periods },
    corners,
  };
});

/** An expression at the nodes of its spectral elements, joined linearly: it stays within the values there. */
export function subcellField(expression: Expression): LagrangeField {
  const whole = meshOf(expression, "subcells()");
  const degree = Math.max(highestDegree(expression), 1);
  const { mesh, corners } = subcellMesh(whole, degree);
  const { points, size } = spectralCell(mesh.mapDimension, degree);
  const components = sampleCells(whole, points, expression);
  const count = components.length;
  if (expression.rank === 2 || (expression.rank === 1 && count !== mesh.dimension)) {
    throw new InputError(`subcells() needs a scalar, or a vector of length ${mesh.dimension}.`);
  }
  const values = new Float64Array(countOf(whole.cells) * corners.length * count);
  let filled = 0;
  for (let first = 0; first < components[0].length; first += size) {
    for (const node of corners) {
      for (const nodal of components) values[filled++] = nodal[first + node];
    }
  }
  const space = lagrangeSpace(mesh, { degree: 1, continuous: false }, expression.rank === 0 ? "scalar" : "vector");
  return { name: "", space, values };
}
