import { memoPerObject } from "../../base/memo.ts";
import type { Vector } from "../../base/vector.ts";
import { buildMesh, curved, DomainLists, type MeshAttributes } from "../generate/build-mesh.ts";
import type { Mesh } from "../mesh.ts";
import { type Point, pointBetween } from "./outline.ts";
import { NONE, type Triangulation } from "./triangulation.ts";

/** A triangulation with the true curves that it follows, from which a mesh can be made and remade. */
export interface PlanarMesh {
  readonly triangulation: Triangulation;
  /** For each label, the domains of its triangles. */
  readonly regions: readonly (readonly string[])[];
  /** Domains of pinned vertices. */
  readonly points: readonly { readonly name: string; readonly vertices: readonly number[] }[];
}

export interface NumberedPlanarMesh extends PlanarMesh {
  /** For each vertex of the triangulation, that of the mesh, or `NONE`. */
  readonly numbers: Int32Array;
}

export const knownPlanarMesh = memoPerObject((_mesh: Mesh): { planar?: NumberedPlanarMesh } => ({}));

/** How far a curved side is from its chord, at a share of the way, divided by share · (1 - share). */
type Bulge = (share: number) => Point;

/** A side may turn from its chord by this much of the angle at either end. */
const MAX_BULGE_SHARE = 0.45;

function bulgeOf(mesh: Triangulation, edge: number): Bulge | undefined {
  const arc = mesh.segments[edge]?.curve.arc;
  if (!arc || arc.isStraight) return undefined;
  const [start, end] = mesh.parametersOf(edge);
  const [from, to] = [arc.at(start), arc.at(end)];
  const full: Bulge = (share) => {
    const [onArc, onChord] = [arc.at(start + share * (end - start)), pointBetween(from, to, share)];
    const weight = share * (1 - share);
    return [(onArc[0] - onChord[0]) / weight, (onArc[1] - onChord[1]) / weight];
  };
  // A cell that is too thin for its curve would be turned inside out, so its side is flattened.
  const usedShare = Math.max(
    ...[edge, mesh.twins[edge]].map((side) => (side === NONE ? 0 : bulgeShare(mesh, side, full(0.5)))),
  );
  const scale = Math.min((MAX_BULGE_SHARE * 2) / usedShare, 1);
  return scale === 1 ? full : (share) => [scale * full(share)[0], scale * full(share)[1]];
}

/** How far a bulge turns a side into its triangle, as a share of the angle at the tighter end. */
function bulgeShare(mesh: Triangulation, edge: number, [dx, dy]: Point): number {
  const [a, b, c] = [mesh.origins[edge], mesh.target(edge), mesh.apex(edge)];
  const area = mesh.orientation(a, b, c);
  const atOrigin = dy * (mesh.x[c] - mesh.x[a]) - dx * (mesh.y[c] - mesh.y[a]);
  const atTarget = dx * (mesh.y[c] - mesh.y[b]) - dy * (mesh.x[c] - mesh.x[b]);
  return Math.max(atOrigin / area, atTarget / area, 0);
}

/** Szabó and Babuška's blending, whose derivatives shrink as they must for the full order of convergence. */
function blend(
  mesh: Triangulation,
  triangle: number,
  [xi, eta]: Vector,
  bulges: readonly (Bulge | undefined)[],
): Vector {
  const weights = [1 - xi - eta, xi, eta];
  let [x, y] = [0, 0];
  for (const [corner, weight] of weights.entries()) {
    const following = weights[(corner + 1) % 3];
    const [dx, dy] = (weight * following > 1e-12 && bulges[corner]?.((1 + following - weight) / 2)) || [0, 0];
    x += weight * (mesh.x[mesh.origins[3 * triangle + corner]] + following * dx);
    y += weight * (mesh.y[mesh.origins[3 * triangle + corner]] + following * dy);
  }
  return [x, y, 0];
}

/** Breadth first from one triangle, which keeps neighbours near in memory. */
function orderedTriangles({ labels, twins }: Triangulation): number[] {
  const isListed = labels.map((label) => label === NONE);
  const order: number[] = [];
  for (let seed = 0, done = 0; seed < labels.length; seed++) {
    if (!isListed[seed]) order.push(seed);
    for (isListed[seed] = true; done < order.length; done++) {
      for (let edge = 3 * order[done]; edge < 3 * order[done] + 3; edge++) {
        const neighbour = (twins[edge] / 3) | 0;
        if (twins[edge] === NONE || isListed[neighbour]) continue;
        isListed[neighbour] = true;
        order.push(neighbour);
      }
    }
  }
  return order;
}

export function meshOfPlanar(planar: PlanarMesh, { order, ...attributes }: MeshAttributes & { order: number }): Mesh {
  const { triangulation: mesh, regions, points } = planar;
  const triangles = orderedTriangles(mesh);
  const numbers = new Int32Array(mesh.x.length).fill(NONE);
  const [nodes, vertices]: number[][] = [[], []];
  const domains = new DomainLists();
  for (const [cell, triangle] of triangles.entries()) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const vertex = mesh.origins[edge];
      if (numbers[vertex] === NONE) numbers[vertex] = nodes.push(mesh.x[vertex], mesh.y[vertex]) / 2 - 1;
      vertices.push(numbers[vertex]);
    }
    for (const name of regions[mesh.labels[triangle]]) domains.addCell(name, cell);
  }
  for (const [edge, segment] of mesh.segments.entries()) {
    if (!segment || !mesh.isAlive(edge)) continue;
    const ends = [numbers[mesh.origins[edge]], numbers[mesh.target(edge)]];
    const isOuter = mesh.twins[edge] === NONE;
    for (const { name, isReversed } of segment.curve.domains) {
      if (isOuter || (mesh.origins[edge] === segment.first) !== isReversed) domains.addPart(name, ends);
    }
  }
  for (const { name, vertices: pinned } of points)
    for (const vertex of pinned) domains.addPart(name, [numbers[vertex]]);

  const straight = buildMesh({ ...attributes, dimension: 2, nodes, cells: [{ type: "triangle", vertices }], domains });
  const result = curved(straight, order, (cell) => {
    const bulges = [0, 1, 2].map((corner) => bulgeOf(mesh, 3 * triangles[cell] + corner));
    return (reference) => blend(mesh, triangles[cell], reference, bulges);
  });
  knownPlanarMesh(result).planar = { ...planar, numbers };
  return result;
}
