import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { memo, memoPerObject } from "../base/memo.ts";
import { dot, type Vector } from "../base/vector.ts";
import { quote } from "../base/wording.ts";
import { CELLS, type CellType } from "../element/cell.ts";
import { lagrangeBasis } from "../element/lagrange.ts";
import { partNodes } from "../element/lattice.ts";
import type { Field } from "../field/field.ts";
import { cellNodes, componentCount, dofCount, parseApproximation, spaceOn } from "../field/space.ts";
import { lumpedProjection, project, UNWATCHED } from "../form/solve/projection.ts";
import type { Workspace } from "../form/solve/system.ts";
import { fieldExpression } from "../form/symbolic/expression.ts";
import { determinantOf, invertDense } from "../linalg/dense.ts";
import { attachDomain } from "../mesh/adjacency.ts";
import { findDomain } from "../mesh/domains.ts";
import { CellMap } from "../mesh/geometry.ts";
import { countOf, type Mesh, typeOf, verticesOf } from "../mesh/mesh.ts";
import { nodesOf } from "../mesh/numbering.ts";
import { submesh } from "../mesh/submesh.ts";
import { entities } from "../mesh/topology.ts";

/** For each node of a space on a domain, the node of the same space on the whole mesh. */
const traceNodes = memoPerObject((mesh: Mesh, name: string, degree: number, continuous: boolean): Int32Array => {
  const domain = findDomain(mesh, name);
  const [whole, own] = [mesh, submesh(mesh, name)].map((each) => spaceOn(each, { degree, continuous }));
  const stored = entities(mesh, domain.dimension);
  const parents = new Int32Array(dofCount(own));
  attachDomain(mesh, domain).forEach((attachment, member) => {
    if (!attachment)
      throw new InputError(`The domain ${quote(name)} is not part of any cell, so a field has no values there.`);
    const corners = verticesOf(mesh.cells, attachment.cell);
    const vertices = Array.from(verticesOf(stored, domain.entities[member]), (vertex) => corners.indexOf(vertex));
    const locals = partNodes(typeOf(mesh.cells, attachment.cell), degree, { type: attachment.part.type, vertices });
    const nodes = nodesOf(cellNodes(whole), attachment.cell);
    for (const [at, node] of nodesOf(cellNodes(own), member).entries()) parents[node] = nodes[locals[at]];
  });
  return parents;
});

/** The field on one of its mesh's domains. Between two cells, a discontinuous field is taken from the first. */
export const restrictToDomain = memoPerObject(({ name, space, values }: Field, domain: string): Field => {
  const parents = traceNodes(space.mesh, domain, space.degree, space.continuous);
  const components = componentCount(space);
  const own = new Float64Array(parents.length * components);
  for (let dof = 0; dof < own.length; dof++)
    own[dof] = values[parents[Math.floor(dof / components)] * components + (dof % components)];
  return { name, space: spaceOn(submesh(space.mesh, domain), space, space.valued), values: own };
});

const workspaces = memoPerObject((_space: object): Workspace => ({}));

/** The L2 projection on a named space, or with "lumped" on P1 with the row sums of its mass matrix. */
export const projectField = memoPerObject((field: Field, target: string): Field => {
  const { mesh, valued } = field.space;
  const space = spaceOn(mesh, parseApproximation(target === "lumped" ? "P1" : target), valued);
  const expression = fieldExpression(field);
  const { values } =
    target === "lumped"
      ? lumpedProjection(space, expression)
      : project(space, expression, workspaces(space), UNWATCHED);
  return { name: field.name, space, values };
});

/** Of the regular cell, whose simplex factors are equilateral: the inverse and the determinant of its metric. */
const regularMetric = memo((type: CellType): { inverse: Float64Array[]; determinant: number } => {
  const { dimension, factors } = CELLS[type];
  const shareFactor = (i: number, j: number): boolean => factors.some((axes) => axes.includes(i) && axes.includes(j));
  const metric = indices(dimension).map((i) =>
    indices(dimension).map((j) => (i === j ? 1 : Number(shareFactor(i, j)) / 2)),
  );
  return { inverse: invertDense(metric), determinant: determinantOf(metric) };
});

/** The mean ratio [Knupp2001] at the worst vertex; negative where the map folds over. */
export const qualityField = memoPerObject((mesh: Mesh): Field => {
  const map = new CellMap(mesh);
  const size = mesh.mapDimension;
  const tablesOf = memo((type: CellType): Float64Array[] =>
    indices(size).map((axis) =>
      lagrangeBasis(type, mesh.order).tabulate([...CELLS[type].vertices, CELLS[type].centre], [axis]),
    ),
  );
  const products = (a: Vector[], b: Vector[]): number[][] => a.map((row) => b.map((column) => dot(row, column)));
  const values = new Float64Array(countOf(mesh.cells)).map((_, cell) => {
    const { type } = map.select(cell);
    const { inverse, determinant } = regularMetric(type);
    const jacobianAt = (row: number): Vector[] => tablesOf(type).map((table) => map.tabulatedTangent(table, row));
    const middle = jacobianAt(CELLS[type].vertices.length);
    const corners =
      CELLS[type].isSimplex && mesh.order === 1 ? [middle] : indices(CELLS[type].vertices.length).map(jacobianAt);
    const ratios = corners.map((jacobian) => {
      const metric = products(jacobian, jacobian);
      const trace = metric.reduce(
        (total, row, i) => total + row.reduce((sum, entry, j) => sum + entry * inverse[j][i], 0),
        0,
      );
      const ratio = (size * (Math.max(determinantOf(metric), 0) / determinant) ** (1 / size)) / (trace || 1);
      return determinantOf(products(jacobian, middle)) < 0 ? -ratio : ratio;
    });
    return Math.min(...ratios);
  });
  return { name: "quality", space: spaceOn(mesh, { degree: 0, continuous: false }), values };
});
