import { nonZeroIndices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { quote } from "../base/wording.ts";
import { CELLS } from "../element/cell.ts";
import { domainOf, findDomain, namedDomains } from "./domains.ts";
import { type Block, BlockBuilder, countOf, type Domain, type Mesh, typeOf, verticesOf } from "./mesh.ts";
import { continuousNodeCount, geometryNodes, nodesOf } from "./numbering.ts";
import { origins, transferDomain } from "./parent-meshes.ts";
import { withPeriodsOf } from "./periodic.ts";
import { entities, entityIndex, findPart, isOppositelyOriented, sideAsInCell, sideNeighbours } from "./topology.ts";

/** The parent's vertices, edges or faces that a domain touches, in the parent's order. */
function touchedEntities(mesh: Mesh, domain: Domain, dimension: number): Int32Array {
  const members = entities(mesh, domain.dimension);
  const index = entityIndex(mesh, dimension);
  const touched = new Uint8Array(countOf(entities(mesh, dimension)));
  for (const member of domain.entities) {
    const vertices = verticesOf(members, member);
    for (const part of CELLS[typeOf(members, member)].parts[dimension]) {
      touched[findPart(mesh, index, vertices, 0, part)] = 1;
    }
  }
  return nonZeroIndices(touched);
}

function extractDomain(parent: Mesh, domain: Domain): Mesh {
  const { name } = domain;
  if (domain.entities.length === 0) {
    throw new InputError(`The domain ${quote(name)} of the mesh ${parent.name} is empty.`);
  }
  const vertices = touchedEntities(parent, domain, 0);
  const renumbered = new Int32Array(parent.vertexCount);
  for (const [own, vertex] of vertices.entries()) renumbered[vertex] = own;

  const copy = (dimension: number, chosen: Int32Array): Block[] => {
    const blocks = entities(parent, dimension);
    const builder = new BlockBuilder();
    for (const entity of chosen) {
      const ownVertices = verticesOf(blocks, entity).map((vertex) => renumbered[vertex]);
      builder.add(typeOf(blocks, entity), ownVertices);
    }
    return builder.finish();
  };
  const parentEntities = (dimension: number): Int32Array =>
    dimension < domain.dimension ? touchedEntities(parent, domain, dimension) : domain.entities;
  const copyLower = (dimension: number): Block[] | undefined =>
    dimension < domain.dimension ? copy(dimension, parentEntities(dimension)) : undefined;

  const skeleton: Mesh = {
    ...parent,
    name: `${parent.name}[${name}]`,
    mapDimension: domain.dimension,
    vertexCount: vertices.length,
    cells: copy(domain.dimension, domain.entities),
    edges: copyLower(1),
    faces: copyLower(2),
    domains: [],
    periods: undefined,
  };
  const parentNodes = geometryNodes(parent, domain.dimension);
  const open = withCellNodes(skeleton, parent.nodes, (cell) => nodesOf(parentNodes, domain.entities[cell]));
  const mesh = withPeriodsOf(parent, open);
  origins.set(mesh, { parent, domain, parentEntities });
  return mesh;
}

/** The mesh with its nodes taken from `source`, where `sourceNodes` lists those of each cell in local order. */
export function withCellNodes(skeleton: Mesh, source: Float64Array, sourceNodes: (cell: number) => Int32Array): Mesh {
  const { dimension } = skeleton;
  const nodes = new Float64Array(continuousNodeCount(skeleton, skeleton.order) * dimension);
  const ownNodes = geometryNodes(skeleton);
  // A vertex that no cell uses keeps the coordinates that it has in the source.
  nodes.set(source.subarray(0, skeleton.vertexCount * dimension));
  for (let cell = 0; cell < countOf(skeleton.cells); cell++) {
    const from = sourceNodes(cell);
    const to = nodesOf(ownNodes, cell);
    for (let local = 0; local < to.length; local++) {
      for (let axis = 0; axis < dimension; axis++) {
        nodes[to[local] * dimension + axis] = source[from[local] * dimension + axis];
      }
    }
  }
  return { ...skeleton, nodes };
}

const domainMeshes = memoPerObject((parent: Mesh) => memoPerObject((domain: Domain) => extractDomain(parent, domain)));

/** A domain as a mesh of its own, numbered as Rheolef numbers `mesh[domain]`. */
export function domainMesh(parent: Mesh, domain: Domain): Mesh {
  return domainMeshes(parent)(domain);
}

/** The same, for a domain's name. */
export const submesh = memoPerObject(
  (parent: Mesh, name: string): Mesh => domainMesh(parent, findDomain(parent, name)),
);

/** A domain's own mesh with its parent's domains in its own list, from which a mesh that is made of it takes them. */
export const withInheritedDomains = memoPerObject(
  (mesh: Mesh): Mesh => (origins.has(mesh) ? { ...mesh, domains: [...namedDomains(mesh)] } : mesh),
);

/** The points, edges or faces of a domain's members. */
const closureOf = memoPerObject((mesh: Mesh, dimension: number): ((domain: Domain) => Domain) =>
  memoPerObject((domain: Domain) => domainOf(domain.name, dimension, touchedEntities(mesh, domain, dimension))),
);

/** The cells, or else the sides, in which a curve or surface that was taken from `mesh` meets a domain of it. */
export function contactWith(manifold: Mesh, mesh: Mesh, domain: Domain): Domain | undefined {
  return [manifold.mapDimension, manifold.mapDimension - 1]
    .filter((dimension) => dimension >= 0 && dimension < domain.dimension)
    .map((dimension) => transferDomain(closureOf(mesh, dimension)(domain), mesh, manifold))
    .find((contact) => contact.entities.length > 0);
}

/** For each cell of a mesh of sides: -1 if its vertices run against the normal that the side has in the parent. */
export const sideOrientations = memoPerObject((mesh: Mesh): Float64Array | undefined => {
  const origin = origins.get(mesh);
  if (!origin) return undefined;
  const { parent, domain } = origin;
  if (parent.mapDimension === mesh.mapDimension) {
    const inherited = sideOrientations(parent);
    return inherited && Float64Array.from(domain.entities, (cell) => inherited[cell]);
  }
  const { cells } = sideNeighbours(parent);
  const signs = Float64Array.from(domain.entities, (side, member) => {
    const isOuter = cells[2 * side] >= 0 && cells[2 * side + 1] < 0;
    const stored = verticesOf(entities(parent, domain.dimension), side);
    const isReversed = isOuter
      ? isOppositelyOriented(sideAsInCell(parent, side), stored)
      : domain.reversed[member] === 1;
    return isReversed ? -1 : 1;
  });
  return signs.includes(-1) ? signs : undefined;
});
