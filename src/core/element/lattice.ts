import { indices, sum } from "../base/arrays.ts";
import { memo } from "../base/memo.ts";
import { scale, type Vector } from "../base/vector.ts";
import { CELLS, type CellType, embed, embeddingOf, type Part, partEmbedding } from "./cell.ts";
import { orientedEntity } from "./orientation.ts";

/** The equispaced nodes strictly inside a cell, in steps of 1/degree; the first index runs fastest. */
export const interiorLattice = memo((type: CellType, degree: number): Vector[] => {
  const { dimension, factors } = CELLS[type];
  const steps = (axis: number): number[] =>
    axis < dimension ? Array.from({ length: degree - 1 }, (_, step) => step + 1) : [0];
  const nodes = steps(2).flatMap((l) => steps(1).flatMap((j) => steps(0).map((i): Vector => [i, j, l])));
  return nodes.filter((node) => factors.every((axes) => sum(axes.map((axis) => node[axis])) < degree));
});

/** All nodes in local order: the vertices, then the inside of each edge, of each face and of the cell. */
export const lattice = memo((type: CellType, degree: number): Vector[] => {
  if (degree === 0) return [[0, 0, 0]];
  return CELLS[type].parts.flatMap((parts, dimension) =>
    parts.flatMap((part, index) => {
      const { origin, axes } = partEmbedding(type, dimension, index);
      const inSteps = { origin: scale(origin, degree), axes };
      return interiorLattice(part.type, degree).map((node) => embed(inSteps, node));
    }),
  );
});

/** The nodes of `lattice` in reference coordinates. Degree 0 has the centre. */
export const latticePoints = memo((type: CellType, degree: number): Vector[] =>
  degree === 0 ? [CELLS[type].centre] : lattice(type, degree).map(([i, j, l]) => [i / degree, j / degree, l / degree]),
);

function positionsIn(nodes: readonly Vector[], wanted: readonly Vector[]): Int32Array {
  const positions = new Map(nodes.map((node, position) => [node.join(), position]));
  return Int32Array.from(wanted, (node) => positions.get(node.join()) ?? -1);
}

const nodesOnPart = memo((type: CellType, degree: number, partType: CellType, ...vertices: number[]): Int32Array => {
  const { origin, axes } = embeddingOf(type, { type: partType, vertices });
  const inSteps = { origin: scale(origin, degree), axes };
  const onPart = lattice(partType, degree).map((node) => embed(inSteps, node));
  return positionsIn(lattice(type, degree), onPart);
});

/** The cell's local nodes that lie on one of its parts, in the part's own local order. */
export function partNodes(type: CellType, degree: number, part: Part): Int32Array {
  return nodesOnPart(type, degree, part.type, ...part.vertices);
}

/** The cell's local nodes inside one of its entities, in the order that goes with how the entity's vertices are listed. */
export function interiorNodes(type: CellType, degree: number, entity: Part): number[] {
  const { dimension, index, relative, isAligned } = orientedEntity(type, entity);
  const { parts } = CELLS[type];
  const countOn = (part: Part): number => interiorLattice(part.type, degree).length;
  const first = sum([...parts.slice(0, dimension).flat(), ...parts[dimension].slice(0, index)].map(countOn));
  if (isAligned) return indices(countOn(entity)).map((at) => first + at);
  // Searching the entity's own lattice is far cheaper than searching the cell's.
  const inEntity = partNodes(entity.type, degree, relative);
  const onBoundary = inEntity.length - countOn(entity);
  return Array.from(inEntity.subarray(onBoundary), (node) => first + node - onBoundary);
}
