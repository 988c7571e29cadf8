import { flagged } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { quote } from "../base/wording.ts";
import { CELLS } from "../element/cell.ts";
import { findDomain } from "./domains.ts";
import { type Block, BlockBuilder, countOf, type Domain, type Mesh, typeOf, verticesOf } from "./mesh.ts";
import { continuousNodeCount, geometryNodes, nodesOf } from "./numbering.ts";
import { entities, entityIndex, findPart } from "./topology.ts";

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
  return flagged(touched);
}

function extractDomain(parent: Mesh, name: string): Mesh {
  const domain = findDomain(parent, name);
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
  const copyLower = (dimension: number): Block[] | undefined =>
    dimension < domain.dimension ? copy(dimension, touchedEntities(parent, domain, dimension)) : undefined;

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
  return withCellNodes(skeleton, parent.nodes, (cell) => nodesOf(parentNodes, domain.entities[cell]));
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

/** A domain as a mesh of its own, numbered as Rheolef numbers `mesh[domain]`. */
export const submesh = memoPerObject(extractDomain);
