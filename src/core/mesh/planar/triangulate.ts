import { InputError } from "../../base/errors.ts";
import { vectorOf } from "../../base/vector.ts";
import { roundingIn } from "../geometry.ts";
import type { CoordinateSystem, Mesh } from "../mesh.ts";
import { type ArcLoop, arrange, closeLoops, type SubArc } from "./arrangement.ts";
import { legaliseAll, recoverSegment, triangulateVertices } from "./delaunay.ts";
import { discretise, type SizeAt } from "./discretise.ts";
import { type Arc, boundsOf, describePoint, distanceBetween, type Point } from "./outline.ts";
import { meshOfPlanar } from "./planar-mesh.ts";
import { MAX_TRIANGLES, refineDelaunay, tooManyTriangles } from "./refine.ts";
import { smooth } from "./smooth.ts";
import { type ConstrainedArc, NONE, Triangulation, triangleOf } from "./triangulation.ts";

/** Each list of arcs closes up into any number of loops. */
export interface PlanarGeometry {
  readonly outline: readonly Arc[];
  readonly holes?: readonly Arc[];
  /** The name of a region's first arc is that of its cells. */
  readonly regions?: readonly Arc[];
  /** The wanted length of an edge. By default, a twentieth of the figure's. */
  readonly size?: number | SizeAt;
  readonly order?: number;
  readonly name?: string;
  readonly coordinates?: CoordinateSystem;
}

const ROLES = ["outline", "holes", "regions"] as const;

interface NamedLoop {
  readonly loop: ArcLoop;
  readonly role: (typeof ROLES)[number];
  readonly name: string;
}

/** Of the figure's size: points that are nearer than this are the same. */
const TOLERANCE = 1e-9;

function namedLoopsOf(geometry: PlanarGeometry, tolerance: number): NamedLoop[] {
  return ROLES.flatMap((role) =>
    closeLoops(geometry[role] ?? [], tolerance).map((loop, index) => {
      const names = { outline: "outer", holes: "hole", regions: loop[0].name ?? `region${index + 1}` };
      return { loop, role, name: names[role] };
    }),
  );
}

function checkedSize(size: number | SizeAt): SizeAt {
  return (x, y) => {
    const value = typeof size === "number" ? size : size(x, y);
    if (value > 0) return value;
    throw new InputError(`The size must be above 0 everywhere, but at ${describePoint([x, y])} it is ${value}.`);
  };
}

function curveOf(
  { arc, ends, uses }: SubArc,
  namedLoops: readonly NamedLoop[],
  corners: readonly Point[],
): ConstrainedArc {
  const domains = uses.map(({ loop, arc: { name, side }, isReversed }) => {
    const namedLoop = namedLoops[loop];
    if (namedLoop.role === "regions") return { name: `${namedLoop.name}_boundary`, isReversed };
    return { name: name ?? (namedLoop.role === "outline" ? side : undefined) ?? namedLoop.name, isReversed };
  });
  return { arc, domains, ends: [corners[ends[0]], corners[ends[1]]] };
}

/** The constrained Delaunay triangulation of the curves, inside a large enclosing triangle. */
function constrained(curves: readonly ConstrainedArc[], parameters: readonly number[][]): Triangulation {
  const mesh = new Triangulation();
  const cornerVertices = new Map<Point, number>();
  const vertexAt = (corner: Point): number => {
    if (!cornerVertices.has(corner)) cornerVertices.set(corner, mesh.addVertex(corner, null));
    return cornerVertices.get(corner) as number;
  };
  const chains = curves.map((curve, index) => [
    vertexAt(curve.ends[0]),
    ...parameters[index].slice(1, -1).map((t) => mesh.addVertex(curve.arc.at(t), curve)),
    vertexAt(curve.ends[1]),
  ]);
  triangulateVertices(mesh, boundsOf(curves.map(({ arc }) => arc)));
  for (const [index, chain] of chains.entries()) {
    for (const [at, first] of chain.slice(0, -1).entries()) {
      const [start, end] = parameters[index].slice(at, at + 2);
      recoverSegment(mesh, { curve: curves[index], first, start, end }, chain[at + 1]);
    }
  }
  legaliseAll(mesh);
  return mesh;
}

/** Labels the parts between the segments, from the outside in. Gives the loops that each part is inside. */
function floodParts(mesh: Triangulation, loopsOf: (curve: ConstrainedArc) => readonly number[]): Set<number>[] {
  mesh.labels.fill(NONE);
  const parts: Set<number>[] = [];
  const seeds: [number, Set<number>][] = [[triangleOf(mesh.leaving[mesh.x.length - 1]), new Set()]];
  for (const [seed, inside] of seeds) {
    if (mesh.labels[seed] !== NONE) continue;
    mesh.labels[seed] = parts.push(inside) - 1;
    const triangles = [seed];
    for (const triangle of triangles) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const [neighbour, segment] = [triangleOf(mesh.twins[edge]), mesh.segments[edge]];
        if (mesh.twins[edge] === NONE || mesh.labels[neighbour] !== NONE) continue;
        if (segment) {
          const beyond = new Set(inside);
          for (const loop of loopsOf(segment.curve)) if (!beyond.delete(loop)) beyond.add(loop);
          seeds.push([neighbour, beyond]);
        } else {
          mesh.labels[neighbour] = mesh.labels[seed];
          triangles.push(neighbour);
        }
      }
    }
  }
  return parts;
}

function removeParts(mesh: Triangulation, isKept: readonly boolean[]): void {
  mesh.labels = mesh.labels.map((part) => (isKept[part] ? part : NONE));
  mesh.leaving.fill(NONE);
  for (const [edge, twin] of mesh.twins.entries()) {
    if (!mesh.isAlive(edge)) continue;
    if (!mesh.isAlive(twin)) mesh.twins[edge] = NONE;
    mesh.leaving[mesh.origins[edge]] = edge;
  }
}

/** For each part: nothing if it is not meshed, or else the domains of its cells. */
function domainsOfParts(parts: readonly Set<number>[], namedLoops: readonly NamedLoop[]): (string[] | undefined)[] {
  const having = (part: Set<number>, role: NamedLoop["role"]): NamedLoop[] =>
    namedLoops.filter((namedLoop, loop) => namedLoop.role === role && part.has(loop));
  const isEnclosed = (part: Set<number>): boolean => having(part, "outline").length % 2 === 1;
  for (const [loop, namedLoop] of namedLoops.entries()) {
    if (namedLoop.role === "outline" || parts.every((part) => !part.has(loop) || isEnclosed(part))) continue;
    const what = namedLoop.role === "holes" ? "hole" : "region";
    throw new InputError(
      `The ${what} that passes through ${describePoint(namedLoop.loop[0].at(0))} is not inside the outline.`,
    );
  }
  const rest = namedLoops.some(({ role }) => role === "regions") ? ["rest"] : [];
  return parts.map((part) => {
    if (!isEnclosed(part) || having(part, "holes").length > 0) return undefined;
    const names = having(part, "regions").map(({ name }) => name);
    return names.length > 0 ? [...new Set(names)] : rest;
  });
}

function areaOf(mesh: Triangulation): number {
  const areas = mesh.labels.map((label, triangle) =>
    label === NONE
      ? 0
      : mesh.orientation(mesh.origins[3 * triangle], mesh.origins[3 * triangle + 1], mesh.origins[3 * triangle + 2]) /
        2,
  );
  return areas.reduce((total, area) => total + area, 0);
}

/** Triangles with no angle under 25°, unless a corner of the figure forces one. */
export function triangulate(geometry: PlanarGeometry): Mesh {
  const [low, high] = boundsOf(geometry.outline);
  const extent = distanceBetween(low, high);
  if (!(extent > 0 && extent < Infinity)) throw new InputError("The outline encloses no area.");
  const tolerance = TOLERANCE * extent + roundingIn({ min: vectorOf(low), max: vectorOf(high) });
  const namedLoops = namedLoopsOf(geometry, tolerance);
  const { corners, subArcs } = arrange(
    namedLoops.map(({ loop }) => loop),
    tolerance,
  );
  const sizeAt = checkedSize(geometry.size ?? extent / 20);
  const curves = subArcs.map((subArc) => curveOf(subArc, namedLoops, corners));
  const mesh = constrained(curves, discretise(subArcs, sizeAt, tolerance));

  const loopsOf = new Map(curves.map((curve, index) => [curve, subArcs[index].uses.map(({ loop }) => loop)]));
  const domains = domainsOfParts(
    floodParts(mesh, (curve) => loopsOf.get(curve) ?? []),
    namedLoops,
  );
  removeParts(mesh, domains.map(Boolean));
  const area = areaOf(mesh);
  if (area === 0) throw new InputError("The outline encloses no area.");
  if (typeof geometry.size === "number" && area / (0.43 * geometry.size ** 2) > MAX_TRIANGLES) throw tooManyTriangles();
  refineDelaunay(mesh, sizeAt, 100 * tolerance);
  smooth(mesh);
  const regions = domains.map((names) => names ?? []);
  const { name = "triangulation", order = 1, coordinates } = geometry;
  return meshOfPlanar({ triangulation: mesh, regions, points: [] }, { name, order, coordinates });
}
