import { nonZeroIndices } from "../../base/arrays.ts";
import { memoPerObject } from "../../base/memo.ts";
import { CELLS } from "../../element/cell.ts";
import { categoryColour } from "../../figure/colour-maps.ts";
import { domainInCells, sideOf } from "../../mesh/adjacency.ts";
import { domainOf } from "../../mesh/domains.ts";
import { countOf, type Mesh } from "../../mesh/mesh.ts";
import { entities } from "../../mesh/topology.ts";
import { plainCoefficients } from "../geometry/coefficients.ts";
import { attachmentOf, PatchCollector, type Patches } from "../geometry/patches.ts";
import { type Coefficients, type LegendEntry, SHADING, type Style } from "../picture.ts";
import { addBody, translucency } from "./body.ts";
import type { LayerBuilder } from "./layer-builder.ts";

const NONE = -1;
const LINE_WIDTHS = [9, 3.5];

interface Colouring {
  /** By dimension, for each entity: the colour of the smallest domain that holds it. */
  readonly colours: readonly (Int32Array | undefined)[];
  /** By domain; absent for one that smaller ones cover entirely. */
  readonly ofDomain: readonly (number | undefined)[];
}

const colouringOf = memoPerObject((mesh: Mesh): Colouring => {
  const owners: (Int32Array | undefined)[] = [];
  const largestFirst = [...mesh.domains.entries()].sort(
    ([i, a], [j, b]) => b.entities.length - a.entities.length || j - i,
  );
  for (const [index, { dimension, entities: members }] of largestFirst) {
    const owner = owners[dimension] ?? new Int32Array(countOf(entities(mesh, dimension))).fill(NONE);
    owners[dimension] = owner;
    for (const member of members) owner[member] = index;
  }
  let used = 0;
  const ofDomain = mesh.domains.map(({ dimension, entities: members }, index) =>
    members.some((member) => owners[dimension]?.[member] === index) ? used++ : undefined,
  );
  return { colours: owners.map((owner) => owner?.map((index) => ofDomain[index] ?? NONE)), ofDomain };
});

/** A face takes the colour of its own domain, or else that of its cell's region. */
function patchColours(patches: Patches, firstColour: number): Coefficients {
  const { mesh, type, cells } = patches;
  const { colours } = colouringOf(mesh);
  const ofSides = CELLS[type].dimension < mesh.mapDimension ? colours[mesh.mapDimension - 1] : undefined;
  const values = cells.map((cell, patch) => {
    const own = ofSides?.[sideOf(mesh, attachmentOf(patches, patch))] ?? NONE;
    const colour = own === NONE ? (colours[mesh.mapDimension]?.[cell] ?? NONE) : own;
    return colour === NONE ? NONE : firstColour + colour;
  });
  return plainCoefficients(values, 1, false);
}

/** The edges or the points of all domains of that dimension. */
function thinDomains(
  mesh: Mesh,
  dimension: number,
  hidden: readonly string[],
): { patches: Patches; colours: number[] }[] {
  const collector = new PatchCollector(mesh);
  const colours: number[] = [];
  const owned = colouringOf(mesh).colours[dimension] ?? new Int32Array();
  const isDrawn = Uint8Array.from(owned, (colour) => Number(colour !== NONE));
  for (const domain of mesh.domains.filter((each) => each.dimension === dimension && hidden.includes(each.name))) {
    for (const member of domain.entities) isDrawn[member] = 0;
  }
  // All domains are attached at once, because each search goes through the whole mesh.
  const members = nonZeroIndices(isDrawn);
  const attachments = members.length > 0 ? domainInCells(mesh, domainOf("", dimension, members)) : [];
  for (const [member, attachment] of attachments.entries()) {
    if (!attachment) continue;
    collector.attach(attachment);
    colours.push(owned[members[member]]);
  }
  return collector.finish().map((patches) => ({ patches, colours }));
}

function legendOf(mesh: Mesh, hidden: readonly string[], firstColour: number): LegendEntry[] {
  const { ofDomain } = colouringOf(mesh);
  return mesh.domains.flatMap(({ name, dimension }, index) => {
    if (hidden.includes(name)) return [];
    const colour = ofDomain[index];
    return {
      label: name,
      colour: colour === undefined ? undefined : categoryColour(firstColour + colour),
      shape: (["dot", "line"] as const)[dimension] ?? "area",
    };
  });
}

/** How many of the categorical colours the domains of a mesh take. */
export function domainColourCount(mesh: Mesh): number {
  return colouringOf(mesh).ofDomain.filter((colour) => colour !== undefined).length;
}

/** Without `firstColour` it is plain, as a part that a field has no values on. */
export function addMeshBody(builder: LayerBuilder, firstColour: number | undefined): void {
  const { mesh, view, placement, cache } = builder.context;
  const style: Style = {
    colour: "category",
    hollow: !view.fill,
    edges: view.edges || !view.fill,
    lattice: view.lattice ? mesh.order : undefined,
    shading: placement.isFlat ? 0 : SHADING.gentle,
    pickable: true,
    width: 2.5,
    ...translucency(builder.context),
  };
  if (firstColour === undefined) addBody(builder, { ...style, colour: "surface" }, () => undefined);
  else {
    addBody(builder, style, (patches) =>
      cache.getOrBuild(["colours", patches, firstColour], () => patchColours(patches, firstColour)),
    );
  }
}

/** Domains of edges and of points, over the rest, and the legend of all domains. */
export function addThinDomains(builder: LayerBuilder, firstColour: number): void {
  const { mesh, view, plane, cache } = builder.context;
  for (const dimension of [1, 0].filter((each) => each < mesh.mapDimension)) {
    const key = ["thin domains", mesh, dimension, JSON.stringify(view.hidden)];
    for (const { patches, colours } of cache.getOrBuild(key, () => thinDomains(mesh, dimension, view.hidden))) {
      const shifted = (): number[] => colours.map((colour) => firstColour + colour);
      const paint = cache.getOrBuild(["colours", patches, firstColour], () => plainCoefficients(shifted(), 1, false));
      const style: Style = { colour: "category", width: LINE_WIDTHS[dimension], clipped: plane !== undefined };
      builder.add("domains", patches, style, { paint });
    }
  }
  builder.legend.push(...legendOf(mesh, view.hidden, firstColour));
}
