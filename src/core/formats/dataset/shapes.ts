import { indices, sum } from "../../base/arrays.ts";
import { memo, memoPerObject } from "../../base/memo.ts";
import { dot, scale, subtract, type Vector } from "../../base/vector.ts";
import { CELLS, type CellType, embed } from "../../element/cell.ts";
import { bernsteinValues } from "../../element/families/bernstein.ts";
import { lagrangeBasis } from "../../element/lagrange-basis.ts";
import { lattice, latticePoints } from "../../element/lattice.ts";
import { invertDense } from "../../linalg/dense.ts";

/** One of our nodes as a weighted sum of an element's own. Mostly it is just one of them. */
export interface NodeWeights {
  readonly locals: readonly number[];
  readonly weights: readonly number[];
}

/** One of our cells, with the weights of each of its nodes in local order. */
interface Subcell {
  readonly type: CellType;
  readonly nodeWeights: readonly NodeWeights[];
}

/** A kind of element in another program's files, as the cell or cells that stand for it. */
export interface ElementShape {
  readonly dimension: number;
  readonly order: number;
  /** The number of nodes that the file lists. */
  readonly size: number;
  readonly subcells: readonly Subcell[];
}

const ROUNDING = 1e-11;

function sparseWeights(weights: readonly number[]): NodeWeights {
  const locals = indices(weights.length).filter((local) => Math.abs(weights[local]) > ROUNDING);
  return { locals, weights: locals.map((local) => (locals.length === 1 ? 1 : weights[local])) };
}

function singleCell(type: CellType, order: number, size: number, nodeWeights: readonly NodeWeights[]): ElementShape {
  return { dimension: CELLS[type].dimension, order, size, subcells: [{ type, nodeWeights }] };
}

/** For each of `wanted`, its index among `nodes`, or -1. */
export function indicesAmong(nodes: readonly Vector[], wanted: readonly Vector[]): number[] {
  const places = new Map(nodes.map((node, place) => [node.join(), place]));
  return wanted.map((node) => places.get(node.join()) ?? -1);
}

/**
 * The serendipity functions, one for each node: the product of the barycentric coordinates that are not 0 there,
 * times a rising power of the position along the edge for the further nodes of an edge.
 */
function serendipityFunctions(type: CellType, nodes: readonly Vector[]): ((point: Vector) => number)[] {
  const lambdasAt = (point: Vector): number[] =>
    CELLS[type].barycentrics.map(({ constant, slope }) => constant + dot(slope, point));
  const uses = new Map<string, number>();
  return nodes.map((node) => {
    const atNode = lambdasAt(node);
    const support = indices(atNode.length).filter((at) => atNode[at] > ROUNDING);
    const [from, to] = support.filter((at) => atNode[at] < 1 - ROUNDING);
    const power = uses.get(support.join()) ?? 0;
    uses.set(support.join(), power + 1);
    return (point: Vector): number => {
      const lambdas = lambdasAt(point);
      const along = power === 0 ? 1 : (lambdas[to] - lambdas[from]) ** power;
      return support.reduce((product, at) => product * lambdas[at], along);
    };
  });
}

/** An element that lacks some nodes of the Lagrange cell that holds it. Its nodes are in reference coordinates. */
export function serendipityShape(type: CellType, order: number, nodes: readonly Vector[]): ElementShape {
  const functions = serendipityFunctions(type, nodes);
  const inverse = invertDense(nodes.map((node) => functions.map((each) => each(node))));
  const nodeWeights = latticePoints(type, order).map((point) => {
    const values = functions.map((each) => each(point));
    return sparseWeights(nodes.map((_, local) => sum(values.map((value, term) => value * inverse[term][local]))));
  });
  return singleCell(type, order, nodes.length, nodeWeights);
}

/** An element with some or all of the equispaced nodes, which are given in steps of 1/order. */
export function latticeShape(type: CellType, order: number, nodes: readonly Vector[]): ElementShape {
  if (nodes.length < lattice(type, order).length) {
    const points = nodes.map((node) => scale(node, 1 / order));
    return serendipityShape(type, order, points);
  }
  const nodeWeights = indicesAmong(nodes, lattice(type, order)).map((local) => ({ locals: [local], weights: [1] }));
  return singleCell(type, order, nodes.length, nodeWeights);
}

export const linearShape = memo((type: CellType): ElementShape => latticeShape(type, 1, lattice(type, 1)));

/** An element whose nodes are the control points of a Bézier patch. */
export function bezierShape(type: CellType, order: number, nodes: readonly Vector[]): ElementShape {
  const places = indicesAmong(lattice(type, order), nodes);
  const nodeWeights = latticePoints(type, order).map((point) => {
    const values = bernsteinValues(type, order, point);
    return sparseWeights(places.map((place) => values[place]));
  });
  return singleCell(type, order, nodes.length, nodeWeights);
}

/** With the apex over the first corner, the lattice of a pyramid is that of two tetrahedra. */
export const PYRAMID_VERTICES: readonly Vector[] = [...CELLS.quadrangle.vertices, [0, 0, 1]];

/** A pyramid as two tetrahedra. Only the centre of a quadratic one's base may be missing from `nodes`. */
export function pyramidShape(order: number, nodes: readonly Vector[]): ElementShape {
  const weightInCentre = ([x, y, z]: Vector): number => (z > 0 ? 0 : (x + y) % 2 === 0 ? -1 / 4 : 1 / 2);
  const subcells = [1, 2].map((corner): Subcell => {
    const axes = [corner, corner + 1, 4].map((vertex) => subtract(PYRAMID_VERTICES[vertex], PYRAMID_VERTICES[0]));
    const wanted = lattice("tetrahedron", order).map((node) => embed({ origin: PYRAMID_VERTICES[0], axes }, node));
    const nodeWeights = indicesAmong(nodes, wanted).map((local) =>
      local < 0 ? sparseWeights(nodes.map(weightInCentre)) : { locals: [local], weights: [1] },
    );
    return { type: "tetrahedron", nodeWeights };
  });
  return { dimension: 3, order, size: nodes.length, subcells };
}

/** The image of a node, in steps of 1/order, when its cell's orientation is reversed. */
export function mirroredNode(type: CellType, order: number, [x, y, z]: Vector): Vector {
  return type === "edge" ? [order - x, 0, 0] : [y, x, z];
}

/** The weights of the nodes of a subcell, as a cell of the same or a higher order, mirrored or not. */
export const nodeWeightsOf = memoPerObject(
  (shape: ElementShape, subcell: number, order: number, isMirrored: boolean): NodeWeights[] => {
    const { type, nodeWeights } = shape.subcells[subcell];
    const nodes = lattice(type, order).map((node) => (isMirrored ? mirroredNode(type, order, node) : node));
    if (order === shape.order) return indicesAmong(lattice(type, order), nodes).map((place) => nodeWeights[place]);
    return nodes.map((node) => {
      const total = indices(shape.size).fill(0);
      for (const [own, value] of lagrangeBasis(type, shape.order)
        .values(scale(node, 1 / order))
        .entries()) {
        for (const [term, local] of nodeWeights[own].locals.entries())
          total[local] += value * nodeWeights[own].weights[term];
      }
      return sparseWeights(total);
    });
  },
);
