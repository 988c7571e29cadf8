import { indices, nonZeroIndices, sum } from "../../base/arrays.ts";
import { memo } from "../../base/memo.ts";
import { counted, listed } from "../../base/wording.ts";
import { componentNames } from "../../field/components.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { MeshPart } from "../document.ts";
import { type ArrayComponents, fieldOfComponents, STORED_COMPONENTS } from "./arrays.ts";
import { type BuiltMesh, meshOfDataset } from "./build-mesh.ts";
import { type DataArray, type Dataset, ElementList } from "./dataset.ts";
import { domainsOf } from "./groups.ts";
import type { ChosenRows } from "./lower-elements.ts";

/** By dimension. */
const PART_NOUNS = ["point", "beam", "shell"];

function elementsOf(chosen: ChosenRows, dimension: number): ElementList {
  const elements = new ElementList();
  for (const [{ shape, nodes, sources, labels }, flags] of chosen) {
    if (shape.dimension !== dimension) continue;
    for (const row of nonZeroIndices(flags)) {
      const own = nodes.items.subarray(row * shape.size, (row + 1) * shape.size);
      elements.add(shape, own, sources.items[row], labels.items[row]);
    }
  }
  return elements;
}

function buildPart(dataset: Dataset, chosen: ChosenRows, main: Mesh, dimension: number): BuiltMesh | undefined {
  const part = { ...dataset, elements: elementsOf(chosen, dimension) };
  if (part.elements.blocks.length === 0) return undefined;
  const built = meshOfDataset(part, `${main.name}-${PART_NOUNS[dimension]}s`, { leastDimension: main.dimension });
  for (const domain of domainsOf(built, part, false).domains) built.mesh.domains.push(domain);
  return built;
}

/** A mesh for the chosen elements of each dimension, the highest first, built when it is first asked for. */
export function lazyLowerParts(dataset: Dataset, chosen: ChosenRows, main: Mesh): () => BuiltMesh[] {
  const dimensions = indices(main.mapDimension).reverse();
  return memo(() => dimensions.flatMap((dimension) => buildPart(dataset, chosen, main, dimension) ?? []));
}

/** What to say wherever the main mesh stands for the whole file. */
export function lowerPartsWarning(chosen: ChosenRows, { mapDimension }: Mesh): string | undefined {
  const counts = PART_NOUNS.flatMap((noun, dimension) => {
    const own = [...chosen].filter(([{ shape }]) => shape.dimension === dimension);
    const count = sum(own.map(([, flags]) => nonZeroIndices(flags).length));
    return count > 0 ? [counted(count, `${noun} element`)] : [];
  });
  if (counts.length === 0) return undefined;
  const parts = listed(counts.reverse(), "and");
  return `Only pictures show the ${parts}. Measures, conversions and problems use the cells of dimension ${mapDimension}.`;
}

function withThirdComponent(array: DataArray): DataArray {
  const values = new Float64Array(1.5 * array.values.length);
  for (let row = 0; 3 * row < values.length; row++) {
    values[3 * row] = array.values[2 * row];
    values[3 * row + 1] = array.values[2 * row + 1];
    values[3 * row + 2] = Number.isNaN(array.values[2 * row]) ? Number.NaN : 0;
  }
  return { ...array, components: 3, values };
}

/** A vector or tensor has the components that the part has axes for, which may be more than the main mesh has. */
function componentsOn(mesh: Mesh, selection: ArrayComponents): ArrayComponents {
  const { valued } = selection;
  if (valued === "scalar") return selection;
  const lacksAxis = selection.array.components < mesh.dimension;
  const array = lacksAxis ? withThirdComponent(selection.array) : selection.array;
  const chosen = componentNames({ mesh, valued }).map((digits) => STORED_COMPONENTS[array.components].indexOf(digits));
  return { array, valued, chosen };
}

export function partWithField(built: BuiltMesh, selection: ArrayComponents, mark: string): MeshPart {
  const { mesh } = built;
  const field = fieldOfComponents(built, componentsOn(mesh, selection), mark);
  return field.values.every(Number.isNaN) ? { mesh } : { mesh, field };
}
