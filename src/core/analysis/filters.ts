import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { quote } from "../base/wording.ts";
import { parseLagrangeName } from "../element/lagrange-approximation.ts";
import { partNodes } from "../element/lattice.ts";
import { componentCount } from "../field/components.ts";
import { cellNodes, dofCount } from "../field/dofs.ts";
import type { LagrangeField } from "../field/field.ts";
import { lagrangeSpace } from "../field/space.ts";
import { lumpedProjection, project, SILENT_MONITOR } from "../form/solve/projection.ts";
import type { Workspace } from "../form/solve/system.ts";
import { fieldExpression } from "../form/symbolic/expression.ts";
import { domainInCells } from "../mesh/adjacency.ts";
import { findDomain } from "../mesh/domains.ts";
import { type Mesh, typeOf, verticesOf } from "../mesh/mesh.ts";
import { nodesOf } from "../mesh/numbering.ts";
import { submesh } from "../mesh/submesh.ts";
import { entities } from "../mesh/topology.ts";

/** For each node of a space on a domain, the node of the same space on the whole mesh. */
const traceNodes = memoPerObject((mesh: Mesh, name: string, degree: number, continuous: boolean): Int32Array => {
  const domain = findDomain(mesh, name);
  const [whole, own] = [mesh, submesh(mesh, name)].map((each) => lagrangeSpace(each, { degree, continuous }));
  const stored = entities(mesh, domain.dimension);
  const parents = new Int32Array(dofCount(own));
  domainInCells(mesh, domain).forEach((attachment, member) => {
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
export const restrictToDomain = memoPerObject(
  ({ name, space, values }: LagrangeField, domain: string): LagrangeField => {
    const parents = traceNodes(space.mesh, domain, space.degree, space.continuous);
    const components = componentCount(space);
    const own = new Float64Array(parents.length * components);
    for (let dof = 0; dof < own.length; dof++)
      own[dof] = values[parents[Math.floor(dof / components)] * components + (dof % components)];
    return { name, space: lagrangeSpace(submesh(space.mesh, domain), space, space.valued), values: own };
  },
);

const workspaces = memoPerObject((_space: object): Workspace => ({}));

/** The L2 projection on a named space, or with "lumped" on P1 with the row sums of its mass matrix. */
export const projectField = memoPerObject((field: LagrangeField, target: string): LagrangeField => {
  const { mesh, valued } = field.space;
  const space = lagrangeSpace(mesh, parseLagrangeName(target === "lumped" ? "P1" : target), valued);
  const expression = fieldExpression(field);
  const { values } =
    target === "lumped"
      ? lumpedProjection(space, expression)
      : project(space, expression, workspaces(space), SILENT_MONITOR);
  return { name: field.name, space, values };
});
