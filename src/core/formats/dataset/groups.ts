import { indices, nonZeroIndices } from "../../base/arrays.ts";
import { memo } from "../../base/memo.ts";
import { counted, listNames } from "../../base/wording.ts";
import { domainOf } from "../../mesh/domains.ts";
import type { EntityIndex } from "../../mesh/entity-index.ts";
import { blocksOfParts, type Domain } from "../../mesh/mesh.ts";
import { flaggedSideIndex, listedDomain } from "../../mesh/side-cells.ts";
import { entityIndex } from "../../mesh/topology.ts";
import { withListedSize } from "../domain-size.ts";
import { QUADRANGLE_HALVES } from "./attachment.ts";
import { type BuiltMesh, cornersOf } from "./build-mesh.ts";
import type { Dataset, ElementBlock, LabelGroup } from "./dataset.ts";
import type { ChosenRows } from "./lower-elements.ts";

/** What elements of each dimension below the cells' are called. */
const LOWER_NOUNS = ["point", "line", "face"];

/** The members of a domain so far: cells, or lower elements with their vertices as the file lists them. */
type Members = Map<number, readonly number[] | undefined>;
type MembersByLabel = (dimension: number, label: number) => readonly Members[];

/** Numbering all the sides of a mesh is slow, so only those among the vertices of the file's own sides are. */
function indexFor({ mesh, vertexOfPoint }: BuiltMesh, blocks: readonly ElementBlock[], dimension: number): EntityIndex {
  if (dimension === 0 || dimension !== mesh.mapDimension - 1) return entityIndex(mesh, dimension);
  const flags = new Uint8Array(mesh.vertexCount);
  for (const { nodes } of blocks.filter(({ shape }) => shape.dimension === dimension)) {
    for (let at = 0; at < nodes.length; at++) flags[vertexOfPoint[nodes.items[at]]] = 1;
  }
  return flaggedSideIndex(mesh, flags);
}

/** Adds a block's elements to their domains, and gives how many of them are neither part of a cell nor `drawn`. */
function addLower(
  { vertexOfPoint }: BuiltMesh,
  elementBlock: ElementBlock,
  memberListsOf: MembersByLabel,
  indexOf: (dimension: number) => EntityIndex,
  drawn: Uint8Array | undefined,
): number {
  const { dimension, size } = elementBlock.shape;
  const corners = cornersOf(elementBlock, 0);
  const whole = indices(corners.length);
  const vertices = new Int32Array(corners.length);
  const addPart = (locals: readonly number[], memberLists: readonly Members[]): boolean => {
    const entity = dimension === 0 ? vertices[0] : indexOf(dimension).find(vertices, 0, locals);
    if (entity < 0) return false;
    const listed = locals.map((local) => vertices[local]);
    for (const members of memberLists) members.set(entity, listed);
    return true;
  };
  let unmatched = 0;
  for (let row = 0; row < elementBlock.sources.length; row++) {
    const memberLists = memberListsOf(dimension, elementBlock.labels.items[row]);
    if (memberLists.length === 0) continue;
    for (const [at, corner] of corners.entries())
      vertices[at] = vertexOfPoint[elementBlock.nodes.items[row * size + corner]];
    const halves = corners.length === 4 ? QUADRANGLE_HALVES : [];
    const isMatched =
      !vertices.includes(-1) &&
      (addPart(whole, memberLists) || halves.filter((half) => addPart(half, memberLists)).length > 0);
    if (!isMatched && !drawn?.[row]) unmatched++;
  }
  return unmatched;
}

/** By dimension. */
function labelsOf(chosen: ChosenRows): Set<number>[] {
  const found = indices(4).map(() => new Set<number>());
  for (const [{ shape, labels }, flags] of chosen) {
    for (const row of nonZeroIndices(flags)) found[shape.dimension].add(labels.items[row]);
  }
  return found;
}

/** One word, as Rheolef needs it, and not one that another domain has. */
function domainName(wanted: string, dimension: number, taken: ReadonlySet<string>): string {
  const word = wanted.trim().replace(/\s/g, "_").replace(/^#/, "_") || "unnamed";
  let name = taken.has(word) ? `${word}_${dimension}d` : word;
  for (let count = 2; taken.has(name); count++) name = `${word}_${count}`;
  return name;
}

/**
 * The file's groups as domains of its mesh. With `keepsUngrouped`, the points, lines and faces that are in no group
 * make a domain for each dimension. What is among the `drawn` lower elements is not reported as left out.
 */
export function domainsOf(
  built: BuiltMesh,
  { groups, elements }: Dataset,
  keepsUngrouped: boolean,
  drawn: ChosenRows = new Map(),
): { domains: Domain[]; warnings: string[] } {
  const { mapDimension } = built.mesh;
  const ungrouped = indices(keepsUngrouped ? mapDimension : 0).map((dimension) => ({
    name: `${LOWER_NOUNS[dimension]}s`,
    dimension,
    labels: [],
  }));
  const pending = [...groups, ...ungrouped].map((group) => ({ ...group, members: new Map() as Members }));
  const byLabel = indices(4).map(() => new Map<number, Members[]>());
  for (const { dimension, labels, members } of pending) {
    for (const label of labels) byLabel[dimension].set(label, [...(byLabel[dimension].get(label) ?? []), members]);
  }
  const fallbacks = pending.slice(groups.length).map(({ members }) => [members]);
  const memberListsOf: MembersByLabel = (dimension, label) =>
    byLabel[dimension].get(label) ?? fallbacks[dimension] ?? [];

  for (const { elementBlock, first, cellOfRow } of byLabel[mapDimension].size > 0 ? built.placedBlocks : []) {
    for (let row = 0; row < cellOfRow.length; row++) {
      for (const members of memberListsOf(mapDimension, elementBlock.labels.items[row]))
        members.set(first + cellOfRow[row], undefined);
    }
  }
  const indexOf = memo((dimension: number) => indexFor(built, elements.blocks, dimension));
  const unmatched = indices(mapDimension).fill(0);
  for (const elementBlock of elements.blocks) {
    if (elementBlock.shape.dimension < mapDimension)
      unmatched[elementBlock.shape.dimension] += addLower(
        built,
        elementBlock,
        memberListsOf,
        indexOf,
        drawn.get(elementBlock),
      );
  }

  const taken = new Set<string>();
  const domains = pending
    .filter(({ members }) => members.size > 0)
    .map(({ name: wanted, dimension, members }): Domain => {
      const name = domainName(wanted, dimension, taken);
      taken.add(name);
      if (dimension === mapDimension) return domainOf(name, dimension, Int32Array.from(members.keys()));
      const parts = blocksOfParts(members.values() as Iterable<readonly number[]>);
      return withListedSize(listedDomain(built.mesh, name, parts), members.size);
    });
  const lost = unmatched.flatMap((count, dimension) => (count > 0 ? [counted(count, LOWER_NOUNS[dimension])] : []));
  const drawnLabels = labelsOf(drawn);
  const isDrawn = ({ dimension, labels }: LabelGroup): boolean =>
    labels.some((label) => drawnLabels[dimension].has(label));
  const empty = groups.filter((group, at) => pending[at].members.size === 0 && !isDrawn(group)).map(({ name }) => name);
  const warnings = [
    ...(lost.length > 0 ? [`Left out as not part of any cell of dimension ${mapDimension}: ${lost.join(", ")}.`] : []),
    ...(empty.length > 0 ? [`Left out as groups with no element in the mesh: ${listNames(empty)}.`] : []),
  ];
  return { domains, warnings };
}
