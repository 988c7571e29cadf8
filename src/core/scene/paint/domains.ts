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
import { type Coefficients, type LegendEntry, SHADING } from "../picture.ts";
import { addBody } from "./body.ts";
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
function patchColours(patches: Patches): Coefficients {
  const { mesh, type, cells } = patches;
  const { colours } = colouringOf(mesh);
  const ofSides = CELLS[type].dimension < mesh.mapDimension ? colours[mesh.mapDimension - 1] : undefined;
  const values = cells.map((cell, patch) => {
    const own = ofSides?.[sideOf(mesh, attachmentOf(patches, patch))] ?? NONE;
    return own === NONE ? (colours[mesh.mapDimension]?.[cell] ?? NONE) : own;
  });
  return plainCoefficients(values, 1, false);
}

/** The edges or the points of all domains of that dimension. */
const thinDomains = memoPerObject((mesh: Mesh, dimension: number): { patches: Patches; colours: number[] }[] => {
  const collector = new PatchCollector(mesh);
  const colours: number[] = [];
  const owned = colouringOf(mesh).colours[dimension] ?? new Int32Array();
  // All domains are attached at once, because each search goes through the whole mesh.
  const members = nonZeroIndices(Uint8Array.from(owned, (colour) => Number(colour !== NONE)));
  const attachments = members.length > 0 ? domainInCells(mesh, domainOf("", dimension, members)) : [];
  for (const [member, attachment] of attachments.entries()) {
    if (!attachment) continue;
    collector.attach(attachment);
    colours.push(owned[members[member]]);
  }
  return collector.finish().map((patches) => ({ patches, colours }));
});

function legendOf(mesh: Mesh): LegendEntry[] {
  const { ofDomain } = colouringOf(mesh);
  return mesh.domains.map(({ name, dimension }, index) => {
    const colour = ofDomain[index];
    return {
      label: name,
      colour: colour === undefined ? undefined : categoryColour(colour),
      shape: (["dot", "line"] as const)[dimension] ?? "area",
    };
  });
}

export function addMeshBody(builder: LayerBuilder): void {
  const { mesh, view, placement, cache } = builder.context;
  const lattice = view.lattice ? mesh.order : undefined;
  const style = {
    colour: "category",
    hollow: !view.fill,
    edges: view.edges || !view.fill,
    lattice,
    shading: placement.isFlat ? 0 : SHADING.gentle,
    pickable: true,
    width: 2.5,
  } as const;
  addBody(builder, style, (patches) => cache.getOrBuild(["colours", patches], () => patchColours(patches)));
}

/** Domains of edges and of points, over the rest, and the legend of all domains. */
export function addThinDomains(builder: LayerBuilder): void {
  const { mesh, cache } = builder.context;
  for (const dimension of [1, 0].filter((each) => each < mesh.mapDimension)) {
    for (const { patches, colours } of thinDomains(mesh, dimension)) {
      const paint = cache.getOrBuild(["colours", patches], () => plainCoefficients(colours, 1, false));
      builder.add(
        "domains",
        patches,
        { colour: "category", width: LINE_WIDTHS[dimension], clipped: builder.context.plane !== undefined },
        { paint },
      );
    }
  }
  builder.legend.push(...legendOf(mesh));
}
