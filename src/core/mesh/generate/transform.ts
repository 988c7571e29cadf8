import { InputError } from "../../base/errors.ts";
import type { Vector } from "../../base/vector.ts";
import { CELLS } from "../../element/cell.ts";
import { orientations } from "../check.ts";
import { CellMap } from "../geometry.ts";
import type { Mesh } from "../mesh.ts";
import { describePoint } from "../planar/outline.ts";
import { DomainLists, traitsOf } from "./assemble.ts";
import { meshOfOffspring, mirrored, ownChildren } from "./offspring.ts";

/** The mesh itself if every cell is oriented positively, and otherwise one whose mirrored cells are turned. */
export function upright(mesh: Mesh, turnsSides: boolean = false): Mesh {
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
  return meshOfOffspring({
    ...traitsOf(mesh),
    dimension,
    order,
    nodes: mesh.nodes.subarray(0, dimension * mesh.vertexCount),
    children: ownChildren(mesh).map((child) => (signs[child.parent] < 0 ? mirrored(child) : child)),
    domains,
    mapOf:
      (parent) =>
      (reference: Vector): Vector =>
        map.select(parent).position(reference),
  });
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
  if (folded < 0) return upright(result, usual < 0);
  const map = new CellMap(mesh).select(folded);
  const place = describePoint(map.position(CELLS[map.type].centre).slice(0, mesh.dimension));
  throw new InputError(`The map flattens the mesh or folds it over at the cell that was around ${place}.`);
}
