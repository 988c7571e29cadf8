import { memoPerObject } from "../../base/memo.ts";
import { cross, dot, dualBasis, normalize, ORIGIN, type Vector } from "../../base/vector.ts";
import { CELLS, embed, embeddingOf, scaledNormal } from "../../element/cell.ts";
import type { CellPart } from "../../mesh/adjacency.ts";
import { EntityIndex } from "../../mesh/entity-index.ts";
import { CellMap } from "../../mesh/geometry.ts";
import { countOf, type Mesh, typeOf, verticesOf } from "../../mesh/mesh.ts";
import { outerSides } from "../../mesh/outer-sides.ts";
import { entityIndex, findPart, sideNeighbours } from "../../mesh/topology.ts";
import { attachmentOf, PatchCollector, type Patches, wholeCells } from "./patches.ts";

/** Faces whose normals differ by more than about 35° meet at a crease. */
const SMOOTH = 0.82;

export const boundaryPatches = memoPerObject((mesh: Mesh): Patches[] => {
  const collector = new PatchCollector(mesh);
  const { cells, locals } = outerSides(mesh);
  cells.forEach((cell, side) => {
    collector.add(CELLS[typeOf(mesh.cells, cell)].parts[mesh.mapDimension - 1][locals[side]].type, cell, locals[side]);
  });
  return collector.finish();
});

/** What can be seen of a mesh: the outer faces of a solid, and the cells of any other. */
export function visiblePatches(mesh: Mesh): Patches[] {
  return mesh.mapDimension === 3 ? boundaryPatches(mesh) : wholeCells(mesh);
}

/** The sides that have a kept cell on one side only, as parts of that cell. */
export function sidesAround(mesh: Mesh, kept: Uint8Array): Patches[] {
  const collector = new PatchCollector(mesh);
  const { cells, locals } = sideNeighbours(mesh);
  for (let slot = 0; slot < cells.length; slot++) {
    const [cell, neighbour] = [cells[slot], cells[slot ^ 1]];
    if (cell < 0 || !kept[cell] || (neighbour >= 0 && kept[neighbour])) continue;
    const { type } = CELLS[typeOf(mesh.cells, cell)].parts[mesh.mapDimension - 1][locals[slot]];
    collector.add(type, cell, locals[slot]);
  }
  return collector.finish();
}

/** The patches that pass a test. */
export function filterPatches(all: readonly Patches[], isKept: (part: CellPart) => boolean): Patches[] {
  return all.flatMap((patches) => {
    const flags = Array.from(patches.cells, (_, patch) => isKept(attachmentOf(patches, patch)));
    const [cells, parts] = [patches.cells, patches.parts].map((list) => list.filter((_, patch) => flags[patch]));
    return cells.length > 0 ? [{ ...patches, cells, parts }] : [];
  });
}

/** The unit normal of a face at a point of its cell: outwards on a solid. */
export function faceNormal(map: CellMap, { cell, part }: CellPart, reference: Vector): Vector {
  const jacobian = map.select(cell).jacobian(reference);
  if (jacobian.length === 2) return normalize(cross(jacobian[0], jacobian[1]));
  return normalize(embed({ origin: ORIGIN, axes: dualBasis(jacobian) }, scaledNormal(map.type, part)));
}

/** The edges at which a surface in space folds or ends. */
export function creasesOf(mesh: Mesh, surface: readonly Patches[]): Patches[] {
  const map = new CellMap(mesh);
  const index = new EntityIndex(mesh.vertexCount, 1024);
  const edges: { attachment: CellPart; normal: Vector; isCrease: boolean }[] = [];
  for (const patches of surface) {
    for (let patch = 0; patch < patches.cells.length; patch++) {
      const face = attachmentOf(patches, patch);
      const type = typeOf(mesh.cells, face.cell);
      const vertices = verticesOf(mesh.cells, face.cell);
      const flatNormal =
        mesh.order === 1
          ? faceNormal(map, face, embed(embeddingOf(type, face.part), CELLS[face.part.type].centre))
          : undefined;
      for (const part of CELLS[type].parts[1]) {
        if (!part.vertices.every((vertex) => face.part.vertices.includes(vertex))) continue;
        const normal = flatNormal ?? faceNormal(map, face, embed(embeddingOf(type, part), CELLS.edge.centre));
        const known = edges[index.find(vertices, 0, part.vertices)];
        // The cells of a surface need not be oriented alike.
        if (known)
          known.isCrease =
            (mesh.mapDimension === 2 ? Math.abs(dot(known.normal, normal)) : dot(known.normal, normal)) < SMOOTH;
        else {
          index.add(vertices, 0, part.vertices);
          edges.push({ attachment: { cell: face.cell, part }, normal, isCrease: true });
        }
      }
    }
  }
  const collector = new PatchCollector(mesh);
  for (const { attachment, isCrease } of edges) if (isCrease) collector.attach(attachment);
  return collector.finish();
}

/** The lines that show a mesh's shape. */
export const outlinePatches = memoPerObject((mesh: Mesh): Patches[] => {
  if (mesh.mapDimension < 2) return [];
  return mesh.dimension === 2 ? boundaryPatches(mesh) : creasesOf(mesh, visiblePatches(mesh));
});

/** Each edge once. */
export const allEdges = memoPerObject((mesh: Mesh): Patches[] => {
  const collector = new PatchCollector(mesh);
  const index = entityIndex(mesh, 1);
  const seen = new Set<number>();
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    CELLS[typeOf(mesh.cells, cell)].parts[1].forEach((part, local) => {
      const edge = findPart(mesh, index, verticesOf(mesh.cells, cell), 0, part);
      if (!seen.has(edge)) collector.add("edge", cell, local);
      seen.add(edge);
    });
  }
  return collector.finish();
});
