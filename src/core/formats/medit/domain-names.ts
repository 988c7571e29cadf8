import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { counted, quote } from "../../base/wording.ts";
import type { Scanner } from "../bytes/scanner.ts";
import type { ElementList, LabelGroup } from "../dataset/dataset.ts";
import { labelsIn, numberedGroups } from "../dataset/labels.ts";
import { linearShape } from "../dataset/shapes.ts";

/** By dimension. */
const KEYWORDS = ["VertexDomainNames", "EdgeDomainNames", "RegionDomainNames"];

/** The names of the domains of each dimension, where the file has a list. */
export type DomainNames = readonly (readonly string[] | undefined)[];

export function atDomainNames(scanner: Scanner): boolean {
  return KEYWORDS.includes(scanner.peekWord());
}

/** Reads Rheolef's `.dmn` format, to the end of the file. */
export function readDomainNames(scanner: Scanner): DomainNames {
  if (scanner.peek() < 0) throw new InputError("The file is empty.");
  const names: string[][] = [];
  while (scanner.peek() >= 0) {
    if (!atDomainNames(scanner)) scanner.failExpecting(KEYWORDS.map(quote).join(" or "));
    const dimension = KEYWORDS.indexOf(scanner.word("a keyword"));
    const count = scanner.checkCount(scanner.natural("the number of names"), "name");
    names[dimension] = indices(count).map(() => scanner.word("a domain's name"));
  }
  return names;
}

/** Makes an element of each vertex with a label that is neither 0 nor an edge's, and gives those labels. */
function addLabelledVertices(elements: ElementList, vertexLabels: Int32Array): number[] {
  const ignored = new Set([0, ...labelsIn(elements, 1)]);
  for (const [vertex, label] of vertexLabels.entries()) {
    if (!ignored.has(label)) elements.add(linearShape("point"), [vertex], 0, label);
  }
  return labelsIn(elements, 0).sort((a, b) => a - b);
}

/** As in `bamg2geo`, names go to the labels of edges and regions as they first occur, and of vertices by size. */
export function namedGroups(elements: ElementList, vertexLabels: Int32Array, names: DomainNames): LabelGroup[] {
  return [1, 0, 2].flatMap((dimension) => {
    const own = names[dimension];
    if (!own) return dimension === 0 ? [] : numberedGroups(elements, dimension);
    const labels = dimension === 0 ? addLabelledVertices(elements, vertexLabels) : labelsIn(elements, dimension);
    const used = labels.length === own.length ? labels : labels.filter((label) => label !== 0);
    if (used.length !== own.length) {
      throw new InputError(
        `${KEYWORDS[dimension]} lists ${counted(own.length, "name")}, but the mesh has ${counted(used.length, "label")} to name. Is this the .dmn file of this mesh?`,
      );
    }
    return own.map((name, at) => ({ name, dimension, labels: [used[at]] }));
  });
}
