import { InputError } from "../../base/errors.ts";
import { vectorOf } from "../../base/vector.ts";
import { roundingIn } from "../geometry.ts";
import type { CoordinateSystem, Mesh } from "../mesh.ts";
import { type ArcLoop, arrange, closeLoops, type Stretch } from "./arrangement.ts";
import { legaliseAll, recoverSegment, triangulateVertices } from "./delaunay.ts";
import { discretise, type SizeAt } from "./discretise.ts";
import { type Arc, boundsOf, describePoint, distanceBetween, type Point } from "./outline.ts";
import { meshOfPlan } from "./plan.ts";
import { MAX_TRIANGLES, refine, tooManyTriangles } from "./refine.ts";
import { smooth } from "./smooth.ts";
import { type ConstrainedArc, NONE, Triangulation, triangleOf } from "./triangulation.ts";

/** Each list of arcs closes up into any number of loops. */
export interface Figure {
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

interface Ring {
  readonly loop: ArcLoop;
  readonly role: (typeof ROLES)[number];
  readonly name: string;
}

/** Of the figure's size: points that are nearer than this are the same. */
const TOLERANCE = 1e-9;

function ringsOf(figure: Figure, tolerance: number): Ring[] {
  return ROLES.flatMap((role) =>
    closeLoops(figure[role] ?? [], tolerance).map((loop, index) => {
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

function pieceOf({ arc, ends, users }: Stretch, rings: readonly Ring[], corners: readonly Point[]): ConstrainedArc {
  const domains = users.map(({ loop, arc: { name, side }, isReversed }) => {
    const ring = rings[loop];
    if (ring.role === "regions") return { name: `${ring.name}_boundary`, isReversed };
    return { name: name ?? (ring.role === "outline" ? side : undefined) ?? ring.name, isReversed };
  });
  return { arc, domains, ends: [corners[ends[0]], corners[ends[1]]] };
}

/** The constrained Delaunay triangulation of the pieces, inside a far triangle. */
function constrained(pieces: readonly ConstrainedArc[], parameters: readonly number[][]): Triangulation {
  const mesh = new Triangulation();
  const cornerVertices = new Map<Point, number>();
  const vertexAt = (corner: Point): number => {
    if (!cornerVertices.has(corner)) cornerVertices.set(corner, mesh.addVertex(corner, null));
    return cornerVertices.get(corner) as number;
  };
  const chains = pieces.map((piece, index) => [
    vertexAt(piece.ends[0]),
    ...parameters[index].slice(1, -1).map((t) => mesh.addVertex(piece.arc.at(t), piece)),
    vertexAt(piece.ends[1]),
  ]);
  triangulateVertices(mesh, boundsOf(pieces.map(({ arc }) => arc)));
  for (const [index, chain] of chains.entries()) {
    for (const [at, first] of chain.slice(0, -1).entries()) {
      const [start, end] = parameters[index].slice(at, at + 2);
      recoverSegment(mesh, { piece: pieces[index], first, start, end }, chain[at + 1]);
    }
  }
  legaliseAll(mesh);
  return mesh;
}

/** Labels the parts between the segments, from the outside in. Gives the loops that each part is inside. */
function floodParts(mesh: Triangulation, loopsOf: (piece: ConstrainedArc) => readonly number[]): Set<number>[] {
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
          for (const loop of loopsOf(segment.piece)) if (!beyond.delete(loop)) beyond.add(loop);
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
function domainsOfParts(parts: readonly Set<number>[], rings: readonly Ring[]): (string[] | undefined)[] {
  const having = (part: Set<number>, role: Ring["role"]): Ring[] =>
    rings.filter((ring, loop) => ring.role === role && part.has(loop));
  const isEnclosed = (part: Set<number>): boolean => having(part, "outline").length % 2 === 1;
  for (const [loop, ring] of rings.entries()) {
    if (ring.role === "outline" || parts.every((part) => !part.has(loop) || isEnclosed(part))) continue;
    const what = ring.role === "holes" ? "hole" : "region";
    throw new InputError(
      `The ${what} that passes through ${describePoint(ring.loop[0].at(0))} is not inside the outline.`,
    );
  }
  const rest = rings.some(({ role }) => role === "regions") ? ["rest"] : [];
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
      : mesh.turn(mesh.origins[3 * triangle], mesh.origins[3 * triangle + 1], mesh.origins[3 * triangle + 2]) / 2,
  );
  return areas.reduce((total, area) => total + area, 0);
}

/** Triangles with no angle under 25°, unless a corner of the figure forces one. */
export function triangulate(figure: Figure): Mesh {
  const [low, high] = boundsOf(figure.outline);
  const extent = distanceBetween(low, high);
  if (!(extent > 0 && extent < Infinity)) throw new InputError("The outline encloses no area.");
  const tolerance = TOLERANCE * extent + roundingIn({ min: vectorOf(low), max: vectorOf(high) });
  const rings = ringsOf(figure, tolerance);
  const { corners, stretches } = arrange(
    rings.map(({ loop }) => loop),
    tolerance,
  );
  const sizeAt = checkedSize(figure.size ?? extent / 20);
  const pieces = stretches.map((stretch) => pieceOf(stretch, rings, corners));
  const mesh = constrained(pieces, discretise(stretches, sizeAt, tolerance));

  const loopsOf = new Map(pieces.map((piece, index) => [piece, stretches[index].users.map(({ loop }) => loop)]));
  const domains = domainsOfParts(
    floodParts(mesh, (piece) => loopsOf.get(piece) ?? []),
    rings,
  );
  removeParts(mesh, domains.map(Boolean));
  const area = areaOf(mesh);
  if (area === 0) throw new InputError("The outline encloses no area.");
  if (typeof figure.size === "number" && area / (0.43 * figure.size ** 2) > MAX_TRIANGLES) throw tooManyTriangles();
  refine(mesh, sizeAt, 100 * tolerance);
  smooth(mesh);
  const regions = domains.map((names) => names ?? []);
  const { name = "triangulation", order = 1, coordinates } = figure;
  return meshOfPlan({ triangulation: mesh, regions, points: [] }, { name, order, coordinates });
}
