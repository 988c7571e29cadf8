import { InputError } from "../../base/errors.ts";
import { distance, length, ORIGIN, subtract, type Vector } from "../../base/vector.ts";
import { CELLS } from "../../element/cell.ts";
import { acrossSide, type CellPart, sideInCell } from "../adjacency.ts";
import { orientations } from "../check.ts";
import { boundarySides, sideDomain } from "../domains.ts";
import { CellMap, nodePosition } from "../geometry.ts";
import { type Mesh, verticesOf } from "../mesh.ts";
import { seamOf, seamTolerance } from "../periodic.ts";
import { describePoint } from "../planar/outline.ts";
import { attributesOf, DomainLists } from "./build-mesh.ts";
import { cellsAsChildren, meshOfChildren, mirroredCell } from "./child-cells.ts";

/** The mesh itself if every cell is oriented positively, and otherwise one in which the others are mirrored. */
export function positivelyOriented(mesh: Mesh, turnsSides: boolean = false): Mesh {
  const signs = orientations(mesh);
  if (!signs.includes(-1)) return mesh;
  const { dimension, order } = mesh;
  const map = new CellMap(mesh);
  const domains = DomainLists.of(mesh);
  for (const [name, parts] of turnsSides ? domains.parts : [])
    domains.parts.set(
      name,
      parts.map((part) => part.toReversed()),
    );
  return meshOfChildren({
    ...attributesOf(mesh),
    dimension,
    order,
    nodes: mesh.nodes.subarray(0, dimension * mesh.vertexCount),
    children: cellsAsChildren(mesh).map((child) => (signs[child.parent] < 0 ? mirroredCell(child) : child)),
    domains,
    mapOf:
      (parent) =>
      (reference: Vector): Vector =>
        map.select(parent).position(reference),
  });
}

/** The one translation that joins a seam of `mesh` after its nodes have moved to those of `image`, if there is one. */
function movedPeriod(mesh: Mesh, image: Mesh, period: Vector): Vector | undefined {
  const placesOf = ({ cell, part }: CellPart): Vector[] =>
    part.vertices.map((local) => nodePosition(image, verticesOf(mesh.cells, cell)[local]));
  const seam = seamOf(mesh, period);
  const shifts = seam.flatMap(([side]) => {
    const inner = sideInCell(mesh, side, 0) as CellPart;
    const ends = placesOf(acrossSide(mesh, side, inner) as CellPart);
    return placesOf(inner).map((start, corner) => subtract(ends[corner], start));
  });
  const tolerance = seamTolerance(image);
  if (shifts.length === 0 || shifts.some((shift) => distance(shift, shifts[0]) > tolerance)) return undefined;
  return length(shifts[0]) > tolerance ? shifts[0] : ORIGIN;
}

/** The image with the periods that the map keeps. The ends of the others become a part of "boundary". */
function withPeriods(mesh: Mesh, image: Mesh): Mesh {
  if (!mesh.periods?.length) return image;
  const periods = mesh.periods
    .map((period) => movedPeriod(mesh, image, period))
    .filter((period) => period !== undefined);
  const joined = { ...image, periods };
  if (periods.length === mesh.periods.length) return joined;
  const others = image.domains.filter(({ name }) => name !== "boundary");
  return { ...joined, domains: [sideDomain(joined, "boundary", boundarySides(joined)), ...others] };
}

/** The same cells at other nodes, which may have more coordinates. It is refused if the mesh folds over. */
export function moved(mesh: Mesh, nodes: Float64Array, dimension: number, order: number): Mesh {
  const coordinates = dimension === mesh.dimension ? mesh.coordinates : "cartesian";
  const result: Mesh = {
    ...mesh,
    name: `${mesh.name}-moved`,
    nodes,
    dimension,
    order,
    coordinates,
    periods: undefined,
    domains: [...mesh.domains],
  };
  const [before, after] = [orientations(mesh), orientations(result)];
  const changes = dimension > mesh.mapDimension ? after : after.map((sign, cell) => sign * before[cell]);
  const usual = Math.sign(changes.reduce((total, change) => total + change, 0.5));
  const folded = changes.findIndex((change) => change !== usual);
  if (folded < 0) return positivelyOriented(withPeriods(mesh, result), usual < 0);
  const map = new CellMap(mesh).select(folded);
  const place = describePoint(map.position(CELLS[map.type].centre).slice(0, mesh.dimension));
  throw new InputError(`The map flattens the mesh or folds it over at the cell that was around ${place}.`);
}
