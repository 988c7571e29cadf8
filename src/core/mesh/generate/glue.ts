import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { addScaled, boxAround, boxDiagonal, centroid, distance, type Vector, vectorOf } from "../../base/vector.ts";
import { quote } from "../../base/wording.ts";
import { CELLS } from "../../element/cell.ts";
import { sideInCell } from "../adjacency.ts";
import { findDomain } from "../domains.ts";
import { CellMap, meshBounds, nodePosition, roundingIn } from "../geometry.ts";
import { locateInside } from "../locate.ts";
import { countOf, type Mesh, verticesOf } from "../mesh.ts";
import { periodicImages } from "../periodic.ts";
import { describePoint } from "../planar/outline.ts";
import { entities, sideAsInCell, unsharedSides } from "../topology.ts";
import { checkCellCount, DomainLists, partKey } from "./build-mesh.ts";
import { cellsAsChildren, meshOfChildren } from "./child-cells.ts";

/** Of the size of the whole: vertices that are nearer than this are the same. */
const TOLERANCE = 1e-9;

/** Numbers the vertices of all the meshes, with one number for those of different meshes that coincide. */
function mergeVertices(meshes: readonly Mesh[], tolerance: number): { numbers: Int32Array[]; positions: Vector[] } {
  const positions: Vector[] = [];
  const outer = new Map<number, number[]>();
  const cellOf = ([x, y, z]: Vector): number => Math.round((0.64 * x + 0.6 * y + 0.48 * z) / tolerance);
  const numbers = meshes.map((mesh) => {
    const earlier = positions.length;
    const isOuter = new Uint8Array(mesh.vertexCount);
    for (const side of unsharedSides(mesh)) for (const vertex of sideAsInCell(mesh, side)) isOuter[vertex] = 1;
    return Int32Array.from(isOuter, (mayMeet, vertex) => {
      const position = nodePosition(mesh, vertex);
      if (!mayMeet) return positions.push(position) - 1;
      const cell = cellOf(position);
      const near = [-1, 0, 1].flatMap((step) => outer.get(cell + step) ?? []);
      const gap = (other: number): number => distance(positions[other], position);
      // In a thin boundary layer several may be near enough.
      const same = near
        .filter((other) => other < earlier && gap(other) <= tolerance)
        .sort((a, b) => gap(a) - gap(b))
        .at(0);
      if (same === undefined) outer.set(cell, [...(outer.get(cell) ?? []), positions.length]);
      return same ?? positions.push(position) - 1;
    });
  });
  return { numbers, positions };
}

function outerSideKeys(mesh: Mesh, numbers: Int32Array): string[] {
  return Array.from(unsharedSides(mesh), (side) => partKey(sideAsInCell(mesh, side).map((vertex) => numbers[vertex])));
}

/** The middle of a side, and that of the cell that has it. */
function middlesAt(map: CellMap, side: number): [Vector, Vector] {
  const { cell, part } = sideInCell(map.mesh, side, 0) as NonNullable<ReturnType<typeof sideInCell>>;
  const { vertices, centre } = CELLS[map.select(cell).type];
  return [map.position(centroid(part.vertices.map((local) => vertices[local]))), map.position(centre)];
}

/** A side that is not glued must not have another mesh just outside it, and no side may have one just inside. */
function checkContacts(meshes: readonly Mesh[], keys: readonly string[][], isGlued: (key: string) => boolean): void {
  for (const [index, mesh] of meshes.entries()) {
    const map = new CellMap(mesh);
    for (const [at, side] of unsharedSides(mesh).entries()) {
      const [middle, inside] = middlesAt(map, side);
      const outside = addScaled(middle, addScaled(middle, inside, -1), 0.01);
      const holds = (other: Mesh, point: Vector): boolean =>
        other !== mesh && locateInside(other, point)?.distance !== undefined;
      const overlapped = meshes.findIndex((other, rank) => rank !== index && (other === mesh || holds(other, inside)));
      const touched = isGlued(keys[index][at]) ? -1 : meshes.findIndex((other) => holds(other, outside));
      if (overlapped < 0 && touched < 0) continue;
      const pair = [index, overlapped < 0 ? touched : overlapped]
        .sort((a, b) => a - b)
        .map((rank) => rank + 1)
        .join(" and ");
      const place = describePoint((overlapped < 0 ? middle : inside).slice(0, mesh.dimension));
      throw new InputError(
        overlapped < 0
          ? `The meshes ${pair} touch at ${place}, but their sides do not match there. Give them the same cells along the contact.`
          : `The meshes ${pair} overlap at ${place}.`,
      );
    }
  }
}

/** Every outer side on the two ends of each period must have a twin. */
function checkPeriods(mesh: Mesh, axes: readonly number[], tolerance: number): void {
  const { min, max } = meshBounds(mesh);
  for (const side of axes.length > 0 ? unsharedSides(mesh) : []) {
    const corners = Array.from(verticesOf(entities(mesh, mesh.mapDimension - 1), side), (vertex) =>
      nodePosition(mesh, vertex),
    );
    const liesAt = (axis: number, level: number): boolean =>
      corners.every((corner) => Math.abs(corner[axis] - level) <= tolerance);
    const axis = axes.find((each) => liesAt(each, min[each]) || liesAt(each, max[each]));
    if (axis === undefined || periodicImages(mesh).has(side)) continue;
    const place = describePoint(centroid(corners).slice(0, mesh.dimension));
    throw new InputError(
      `The side at ${place} has no match at the other end in ${"xyz"[axis]}, so the mesh cannot be periodic.`,
    );
  }
}

/** One mesh of several that meet side to side. Domains of one name are merged, less the sides that become inner. */
export function glue(meshes: readonly Mesh[], periodicAxes: readonly number[] = []): Mesh {
  const [{ dimension, mapDimension, coordinates }] = meshes;
  const incompatible = meshes.findIndex(
    (mesh) => mesh.dimension !== dimension || mesh.mapDimension !== dimension || mesh.coordinates !== coordinates,
  );
  if (incompatible >= 0)
    throw new InputError(
      `Mesh ${incompatible + 1} cannot be glued: all must fill a region of the same line, plane or space.`,
    );
  const firstCells = [0];
  for (const mesh of meshes) firstCells.push(firstCells[firstCells.length - 1] + countOf(mesh.cells));
  checkCellCount(firstCells[meshes.length]);
  const bounds = boxAround(meshes.flatMap((mesh) => [meshBounds(mesh).min, meshBounds(mesh).max]));
  const tolerance = TOLERANCE * boxDiagonal(bounds) + roundingIn(bounds);
  const { numbers, positions } = mergeVertices(meshes, tolerance);

  const keys = meshes.map((mesh, index) => outerSideKeys(mesh, numbers[index]));
  const uses = new Map<string, number>();
  for (const key of keys.flat()) uses.set(key, (uses.get(key) ?? 0) + 1);
  const isGlued = (key: string): boolean => (uses.get(key) ?? 0) > 1;
  checkContacts(meshes, keys, isGlued);

  const domains = new DomainLists();
  const children = meshes.flatMap((mesh, index) => {
    const renumber = (vertices: readonly number[]): number[] => vertices.map((vertex) => numbers[index][vertex]);
    const own = DomainLists.of(mesh);
    own.parts.delete("boundary");
    for (const [name, cells] of own.cells) for (const cell of cells) domains.addCell(name, firstCells[index] + cell);
    for (const [name, parts] of own.parts)
      for (const part of parts.map(renumber)) if (!isGlued(partKey(part))) domains.addPart(name, part);
    return cellsAsChildren(mesh).map((child) => ({
      ...child,
      vertices: renumber(child.vertices),
      parent: firstCells[index] + child.parent,
    }));
  });
  const maps = meshes.map((mesh) => new CellMap(mesh));
  const periods = periodicAxes.map((axis) =>
    vectorOf(indices(3).map((each) => (each === axis ? bounds.max[axis] - bounds.min[axis] : 0))),
  );
  const whole = meshOfChildren({
    name: "glued",
    dimension: mapDimension,
    coordinates,
    periods,
    order: Math.max(...meshes.map(({ order }) => order)),
    nodes: positions.flatMap((position) => position.slice(0, dimension)),
    children,
    domains,
    mapOf(parent) {
      const index = firstCells.findLastIndex((first) => first <= parent);
      return (reference) => maps[index].select(parent - firstCells[index]).position(reference);
    },
  });
  checkPeriods(whole, periodicAxes, tolerance);
  return whole;
}

/** The mesh with some of its domains under one new name, which may be that of another domain. */
export function renamed(mesh: Mesh, names: readonly string[], name: string): Mesh {
  const parts = [...new Set([...names, ...mesh.domains.flatMap((domain) => (domain.name === name ? [name] : []))])].map(
    (each) => findDomain(mesh, each),
  );
  const [{ dimension }] = parts;
  if (parts.some((part) => part.dimension !== dimension))
    throw new InputError(`Domains of different dimensions cannot share the name ${quote(name)}.`);
  const reversedOf = new Map(
    parts.flatMap((part) => Array.from(part.entities, (entity, at) => [entity, part.reversed[at]] as const)),
  );
  const members = Int32Array.from(reversedOf.keys()).sort();
  const merged = {
    name,
    dimension,
    entities: members,
    reversed: Uint8Array.from(members, (member) => reversedOf.get(member) ?? 0),
  };
  return { ...mesh, domains: [...mesh.domains.filter((domain) => !parts.includes(domain)), merged] };
}
