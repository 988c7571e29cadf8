import { CELLS } from "../src/core/element/cell.ts";
import { latticePoints } from "../src/core/element/lattice.ts";
import { CellMap } from "../src/core/mesh/geometry.ts";
import { grid } from "../src/core/mesh/grid.ts";
import { continuousNodeCount, continuousNodes, nodesOf } from "../src/core/mesh/numbering.ts";
import { random } from "./random.ts";

/** The vertices of a box as a random one of its symmetries lists them, mirror images included. */
function turned(type, vertices, next) {
  const { dimension, vertices: corners } = CELLS[type];
  const axes = [0, 1, 2]
    .slice(0, dimension)
    .map((axis) => ({ axis, rank: next(), isFlipped: next() < 0.5 }))
    .sort((a, b) => a.rank - b.rank);
  const image = (corner) => axes.map(({ axis, isFlipped }) => (isFlipped ? 1 - corner[axis] : corner[axis])).join();
  return corners.map(
    (corner) => vertices[corners.findIndex((other) => other.slice(0, dimension).join() === image(corner))],
  );
}

/** The unit box, with cells that are curved to this order and that each lie in their own way. */
export function warpedGrid(cell, side, order, isPeriodic = false) {
  const { dimension, vertices: corners } = CELLS[cell];
  const axes = [0, 1, 2].slice(0, dimension);
  const plain = grid({ cell, counts: axes.map(() => side), periodic: isPeriodic ? axes : [] });
  const [block] = plain.cells;
  const next = random(side);
  const vertices = new Int32Array(block.vertices);
  for (let at = 0; at < vertices.length; at += corners.length) {
    vertices.set(turned(cell, vertices.slice(at, at + corners.length), next), at);
  }
  const straight = { ...plain, cells: [{ ...block, vertices }], domains: [] };
  const nodes = new Float64Array(dimension * continuousNodeCount(straight, order));
  const map = new CellMap(straight);
  for (let index = 0; index < block.count; index++) {
    for (const [local, node] of nodesOf(continuousNodes(straight, order, dimension), index).entries()) {
      const point = map.select(index).position(latticePoints(cell, order)[local]);
      const bulge = axes.reduce((product, axis) => product * Math.sin(2 * Math.PI * point[axis]), 1);
      for (const axis of axes) nodes[node * dimension + axis] = point[axis] + [0.05, -0.03, 0.04][axis] * bulge;
    }
  }
  return { ...straight, name: "warped", order, nodes };
}
