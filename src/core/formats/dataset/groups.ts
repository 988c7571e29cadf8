import { indices } from "../../base/arrays.ts";
import { memo } from "../../base/memo.ts";
import { counted, listNames } from "../../base/wording.ts";
import { digitLists } from "../../element/cell.ts";
import { domainOf } from "../../mesh/domains.ts";
import type { EntityIndex } from "../../mesh/entity-index.ts";
import { blocksOfParts, type Domain } from "../../mesh/mesh.ts";
import { flaggedSideIndex, listedDomain } from "../../mesh/side-cells.ts";
import { entityIndex } from "../../mesh/topology.ts";
import { type BuiltMesh, cornersOf } from "./assemble.ts";
import type { Dataset, ElementBlock } from "./dataset.ts";

/** What elements of each dimension below the cells' are called. */
const LOWER_NOUNS = ["point", "line", "face"];
/** The base of a pyramid has become two of these triangles. */
const QUADRANGLE_HALVES = digitLists("012 023 013 123");

/** The members of a domain so far: cells, or lower elements with their vertices as the file lists them. */
type Members = Map<number, readonly number[] | undefined>;
type Holders = (dimension: number, label: number) => readonly Members[];

/** Numbering all the sides of a mesh is slow, so only those among the vertices of the file's own sides are. */
function indexFor({ mesh, vertexOfPoint }: BuiltMesh, runs: readonly ElementBlock[], dimension: number): EntityIndex {
  if (dimension === 0 || dimension !== mesh.mapDimension - 1) return entityIndex(mesh, dimension);
  const flags = new Uint8Array(mesh.vertexCount);
  for (const { nodes } of runs.filter(({ shape }) => shape.dimension === dimension)) {
    for (let at = 0; at < nodes.length; at++) flags[vertexOfPoint[nodes.items[at]]] = 1;
  }
  return flaggedSideIndex(mesh, flags);
}

/** Adds a run's elements to the domains that hold them, and gives how many of those are part of no cell. */
function addLower(
  { vertexOfPoint }: BuiltMesh,
  run: ElementBlock,
  holdersOf: Holders,
  indexOf: (dimension: number) => EntityIndex,
): number {
  const { dimension, size } = run.shape;
  const corners = cornersOf(run, 0);
  const whole = indices(corners.length);
  const vertices = new Int32Array(corners.length);
  const addPart = (locals: readonly number[], holders: readonly Members[]): boolean => {
    const entity = dimension === 0 ? vertices[0] : indexOf(dimension).find(vertices, 0, locals);
    if (entity < 0) return false;
    const listed = locals.map((local) => vertices[local]);
    for (const members of holders) members.set(entity, listed);
    return true;
  };
  let strays = 0;
  for (let row = 0; row < run.sources.length; row++) {
    const holders = holdersOf(dimension, run.labels.items[row]);
    if (holders.length === 0) continue;
    for (const [at, corner] of corners.entries()) vertices[at] = vertexOfPoint[run.nodes.items[row * size + corner]];
    if (vertices.includes(-1)) strays++;
    else if (!addPart(whole, holders)) {
      const halves = corners.length === 4 ? QUADRANGLE_HALVES.filter((half) => addPart(half, holders)) : [];
      if (halves.length === 0) strays++;
    }
  }
  return strays;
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
 * make a domain for each dimension.
 */
export function domainsOf(
  assembly: BuiltMesh,
  { groups, elements }: Dataset,
  keepsUngrouped: boolean,
): { domains: Domain[]; warnings: string[] } {
  const { mapDimension } = assembly.mesh;
  const ungrouped = indices(keepsUngrouped ? mapDimension : 0).map((dimension) => ({
    name: `${LOWER_NOUNS[dimension]}s`,
    dimension,
    labels: [],
  }));
  const drafts = [...groups, ...ungrouped].map((group) => ({ ...group, members: new Map() as Members }));
  const byLabel = indices(4).map(() => new Map<number, Members[]>());
  for (const { dimension, labels, members } of drafts) {
    for (const label of labels) byLabel[dimension].set(label, [...(byLabel[dimension].get(label) ?? []), members]);
  }
  const fallbacks = drafts.slice(groups.length).map(({ members }) => [members]);
  const holdersOf: Holders = (dimension, label) => byLabel[dimension].get(label) ?? fallbacks[dimension] ?? [];

  for (const { run, first, ranks } of byLabel[mapDimension].size > 0 ? assembly.placements : []) {
    for (let row = 0; row < ranks.length; row++) {
      for (const members of holdersOf(mapDimension, run.labels.items[row])) members.set(first + ranks[row], undefined);
    }
  }
  const indexOf = memo((dimension: number) => indexFor(assembly, elements.runs, dimension));
  const strays = indices(mapDimension).fill(0);
  for (const run of elements.runs) {
    if (run.shape.dimension < mapDimension) strays[run.shape.dimension] += addLower(assembly, run, holdersOf, indexOf);
  }

  const taken = new Set<string>();
  const domains = drafts
    .filter(({ members }) => members.size > 0)
    .map(({ name: wanted, dimension, members }): Domain => {
      const name = domainName(wanted, dimension, taken);
      taken.add(name);
      if (dimension === mapDimension) return domainOf(name, dimension, Int32Array.from(members.keys()));
      return listedDomain(assembly.mesh, name, blocksOfParts(members.values() as Iterable<readonly number[]>));
    });
  const lost = strays.flatMap((count, dimension) => (count > 0 ? [counted(count, LOWER_NOUNS[dimension])] : []));
  const empty = groups.filter((_, at) => drafts[at].members.size === 0).map(({ name }) => name);
  const warnings = [
    ...(lost.length > 0 ? [`Left out as not part of any cell of dimension ${mapDimension}: ${lost.join(", ")}.`] : []),
    ...(empty.length > 0 ? [`Left out as groups with no element in the mesh: ${listNames(empty)}.`] : []),
  ];
  return { domains, warnings };
}
