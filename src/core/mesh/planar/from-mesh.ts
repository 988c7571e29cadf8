import { identityPermutation } from "../../base/arrays.ts";
import { CellMap } from "../geometry.ts";
import { type Mesh, verticesOf } from "../mesh.ts";
import { entities, entityIndex, sideNeighbours } from "../topology.ts";
import { type Arc, distanceBetween, type Point, straightArc } from "./outline.ts";
import { knownPlanarMesh, type NumberedPlanarMesh } from "./planar-mesh.ts";
import { type ConstrainedArc, NONE, Triangulation, triangleOf } from "./triangulation.ts";

/** Curved sides that meet at a smaller angle, in radians, are one smooth curve. */
const SMOOTH_JOINT = 0.05;

/** A side that remeshing must keep, directed along a half-edge. */
interface KeptSide {
  readonly edge: number;
  readonly ends: readonly [number, number];
  readonly arc: Arc;
  readonly domains: ConstrainedArc["domains"];
}

function labelCells(mesh: Mesh): { labels: number[]; regions: string[][] } {
  const names = Array.from({ length: mesh.cells[0].count }, (): string[] => []);
  for (const { name, dimension, entities: cells } of mesh.domains)
    if (dimension === 2) for (const cell of cells) names[cell].push(name);
  const known = new Map<string, number>();
  const regions: string[][] = [];
  const labels = names.map((own) => {
    const key = JSON.stringify(own);
    if (!known.has(key)) known.set(key, regions.push(own) - 1);
    return known.get(key) as number;
  });
  return { labels, regions };
}

function triangulationOf(mesh: Mesh, labels: readonly number[]): Triangulation {
  const result = new Triangulation();
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++)
    result.addVertex([mesh.nodes[2 * vertex], mesh.nodes[2 * vertex + 1]]);
  for (const [cell, label] of labels.entries()) {
    const [a, b, c] = verticesOf(mesh.cells, cell);
    if (result.orientation(a, b, c) > 0) result.addTriangle(a, b, c, label);
    else result.addTriangle(a, c, b, label);
  }
  return result;
}

function sideArc(mesh: Mesh, side: number, isAgainst: boolean, ends: readonly Point[]): Arc {
  const map = new CellMap(mesh, 1).select(side);
  if (map.distortion() <= 1e-9 * map.extent()) return straightArc(ends[0], ends[1]);
  const at = (t: number): Point => {
    const [x, y] = map.position([isAgainst ? 1 - t : t, 0, 0]);
    return [x, y];
  };
  return { isStraight: false, at };
}

/** Joins the triangles, and gives the sides that are outer, between regions or in a domain. */
function keptSidesOf(mesh: Mesh, result: Triangulation): KeptSide[] {
  const { cells } = sideNeighbours(mesh);
  const named = new Map<number, { name: string; isReversed: boolean }[]>();
  for (const { name, dimension, entities: sides, reversed } of mesh.domains) {
    if (dimension !== 1) continue;
    for (const [at, side] of sides.entries())
      named.set(side, [...(named.get(side) ?? []), { name, isReversed: reversed[at] === 1 }]);
  }
  const halves = new Int32Array(cells.length).fill(NONE);
  for (const [edge, origin] of result.origins.entries()) {
    const side = entityIndex(mesh, 1).find(Int32Array.of(origin, result.target(edge)), 0, [0, 1]);
    halves[halves[2 * side] === NONE ? 2 * side : 2 * side + 1] = edge;
  }
  const keptSides: KeptSide[] = [];
  for (let side = 0; 2 * side < halves.length; side++) {
    const [edge, twin] = halves.subarray(2 * side);
    if (edge === NONE) continue;
    result.join(edge, twin);
    const isKept =
      twin === NONE || named.has(side) || result.labels[triangleOf(edge)] !== result.labels[triangleOf(twin)];
    if (!isKept) continue;
    const ends = [result.origins[edge], result.target(edge)] as const;
    const isAgainst = verticesOf(entities(mesh, 1), side)[0] !== ends[0];
    const domains = (named.get(side) ?? []).map(({ name, isReversed }) => ({
      name,
      isReversed: twin !== NONE && isReversed !== isAgainst,
    }));
    keptSides.push({
      edge,
      ends,
      arc: sideArc(
        mesh,
        side,
        isAgainst,
        ends.map((end) => result.point(end)),
      ),
      domains,
    });
  }
  return keptSides;
}

function reversedSide({ edge, ends, arc, domains }: KeptSide): KeptSide {
  const against = domains.map(({ name, isReversed }) => ({ name, isReversed: !isReversed }));
  return { edge, ends: [ends[1], ends[0]], arc: { ...arc, at: (t) => arc.at(1 - t) }, domains: against };
}

function leaving(keptSide: KeptSide, vertex: number): KeptSide {
  return keptSide.ends[0] === vertex ? keptSide : reversedSide(keptSide);
}

/** Whether two sides that leave a vertex are one line or curve, in the same domains. */
function continuesSmoothly(first: KeptSide, second: KeptSide): boolean {
  const [a, b] = [first, second].map(({ arc }) => {
    const [from, to] = [arc.at(0), arc.at(arc.isStraight ? 1 : 1e-4)];
    return Math.atan2(to[1] - from[1], to[0] - from[0]);
  });
  const kink = Math.abs(Math.abs(a - b) - Math.PI);
  const isAlike = JSON.stringify(reversedSide(first).domains) === JSON.stringify(second.domains);
  return (
    isAlike && first.arc.isStraight === second.arc.isStraight && kink < (first.arc.isStraight ? 1e-9 : SMOOTH_JOINT)
  );
}

/** Makes one curve of sides that follow each other. Its parameter goes by the lengths of their chords. */
function addCurve(result: Triangulation, chain: readonly KeptSide[]): void {
  const ends = [result.point(chain[0].ends[0]), result.point(chain[chain.length - 1].ends[1])] as const;
  const lengths = [0];
  for (const { arc } of chain) lengths.push(lengths[lengths.length - 1] + distanceBetween(arc.at(0), arc.at(1)));
  const knots = lengths.map((length) => length / lengths[chain.length]);
  const at = (t: number): Point => {
    const index = Math.min(
      Math.max(
        knots.findLastIndex((knot) => knot <= t),
        0,
      ),
      chain.length - 1,
    );
    return chain[index].arc.at((t - knots[index]) / (knots[index + 1] - knots[index]));
  };
  const arc = chain[0].arc.isStraight ? straightArc(...ends) : { isStraight: false, at };
  const curve = { arc, domains: chain[0].domains, ends };
  for (const [
    index,
    {
      edge,
      ends: [first],
    },
  ] of chain.entries()) {
    result.join(edge, result.twins[edge], { curve, first, start: knots[index], end: knots[index + 1] });
    if (index > 0) result.constraints[first] = curve;
  }
}

function addCurves(result: Triangulation, keptSides: readonly KeptSide[]): void {
  const keptSidesAt = new Map<number, KeptSide[]>();
  for (const keptSide of keptSides)
    for (const end of keptSide.ends) keptSidesAt.set(end, [...(keptSidesAt.get(end) ?? []), leaving(keptSide, end)]);
  for (const [vertex, own] of keptSidesAt)
    if (own.length !== 2 || !continuesSmoothly(own[0], own[1])) result.constraints[vertex] = null;
  const follow = (vertex: number): void => {
    for (const first of keptSidesAt.get(vertex) ?? []) {
      if (result.segments[first.edge]) continue;
      const chain = [first];
      for (let keptSide = first; result.constraints[keptSide.ends[1]] !== null; chain.push(keptSide)) {
        const { edge } = keptSide;
        keptSide = keptSidesAt.get(keptSide.ends[1])?.find((other) => other.edge !== edge) as KeptSide;
      }
      addCurve(result, chain);
    }
  };
  for (const vertex of keptSidesAt.keys()) if (result.constraints[vertex] === null) follow(vertex);
  // What remains are smooth closed curves.
  for (const vertex of keptSidesAt.keys()) {
    if (result.constraints[vertex] !== undefined) continue;
    result.constraints[vertex] = null;
    follow(vertex);
  }
}

/** Of a mesh of triangles in the plane. If it was not made from curves, its own sides are taken for them. */
export function planarMeshOf(mesh: Mesh): NumberedPlanarMesh {
  const { planar } = knownPlanarMesh(mesh);
  if (planar) return planar;
  const { labels, regions } = labelCells(mesh);
  const triangulation = triangulationOf(mesh, labels);
  const points = mesh.domains
    .filter(({ dimension }) => dimension === 0)
    .map(({ name, entities: own }) => ({ name, vertices: [...own] }));
  for (const vertex of points.flatMap(({ vertices }) => vertices)) triangulation.constraints[vertex] = null;
  addCurves(triangulation, keptSidesOf(mesh, triangulation));
  return { triangulation, regions, points, numbers: identityPermutation(mesh.vertexCount) };
}
