import { equalArrays, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { counted, listNames, quote, suggest } from "../../base/wording.ts";
import type { LagrangeField } from "../../field/field.ts";
import type { Valued } from "../../field/space.ts";
import { countOf } from "../../mesh/mesh.ts";
import { type FieldDocument, type MeshDocument, type MeshPart, meshNameOf, type OpenContext } from "../document.ts";
import { type ArrayComponents, AUXILIARY_ARRAYS, componentsByMark, fieldOfComponents } from "./arrays.ts";
import { type BuiltMesh, meshOfDataset } from "./build-mesh.ts";
import type { DataArray, Dataset, ElementBlock } from "./dataset.ts";
import { domainsOf } from "./groups.ts";
import { type ChosenRows, chooseLowerElements, hasValueOn } from "./lower-elements.ts";
import { lazyLowerParts, lowerPartsWarning, partWithField } from "./lower-parts.ts";

function areSameBlocks(a: ElementBlock, b: ElementBlock): boolean {
  const isSame = (list: "nodes" | "sources"): boolean =>
    equalArrays(a[list].items.subarray(0, a[list].length), b[list].items.subarray(0, b[list].length));
  return a.shape === b.shape && isSame("nodes") && isSame("sources");
}

export function haveSameElements(a: readonly ElementBlock[], b: readonly ElementBlock[]): boolean {
  return a.length === b.length && a.every((elementBlock, at) => areSameBlocks(elementBlock, b[at]));
}

/** The mesh of a dataset, with its domains, and those of its shells and beams. */
export class DatasetMesh {
  readonly built: BuiltMesh;
  readonly warnings: string[];
  readonly lowerParts: () => BuiltMesh[];
  readonly lowerPartsWarning: string | undefined;
  private readonly chosen: ChosenRows;
  private readonly points: Float64Array;
  private readonly blocks: readonly ElementBlock[];

  /** `laterArrays`, of another frame, also tell which lower elements have values of their own. */
  constructor(
    dataset: Dataset,
    { path, onlyNamedDomains, mayRenumber }: OpenContext,
    laterArrays: readonly DataArray[] = [],
  ) {
    this.points = dataset.points;
    this.blocks = dataset.elements.blocks;
    this.built = meshOfDataset(dataset, meshNameOf(path), { mayRenumber });
    this.chosen = chooseLowerElements(dataset, [...dataset.arrays, ...laterArrays]);
    const keepsUngrouped = !onlyNamedDomains && !dataset.dropsUngrouped;
    const { domains, warnings } = domainsOf(this.built, dataset, keepsUngrouped, this.chosen);
    const { mesh } = this.built;
    const regions = domains.filter(({ dimension }) => dimension === mesh.mapDimension);
    const isWhole = regions.length === 1 && regions[0].entities.length === countOf(mesh.cells);
    for (const domain of domains)
      if (!(onlyNamedDomains && isWhole && domain === regions[0])) mesh.domains.push(domain);
    this.lowerParts = lazyLowerParts({ ...dataset, arrays: [] }, this.chosen, mesh);
    this.lowerPartsWarning = lowerPartsWarning(this.chosen, mesh);
    this.warnings = warnings;
    if (this.lowerPartsWarning) warnings.push(this.lowerPartsWarning);
    const pyramids = sum(this.blocks.map(({ shape, sources }) => (shape.subcells.length > 1 ? sources.length : 0)));
    if (pyramids > 0) warnings.push(`Cut into two tetrahedra each: ${counted(pyramids, "pyramid")}.`);
  }

  /** Whether another dataset has the same points and elements, as the frames of a series mostly do. */
  isMeshOf({ points, elements: { blocks } }: Dataset): boolean {
    return haveSameElements(blocks, this.blocks) && equalArrays(points, this.points);
  }

  /** Whether an array has values on lower elements that are neither shells nor beams. */
  losesValuesOf(array: DataArray): boolean {
    const losesValues = ([{ sources }, flags]: [ElementBlock, Uint8Array]): boolean =>
      flags.some((isChosen, row) => !isChosen && hasValueOn(array, sources.items[row]));
    return array.location !== "point" && [...this.chosen].some(losesValues);
  }
}

/** The fields that some arrays make on a mesh: a whole file, or one frame. */
export class DatasetFields {
  private readonly selections: ReadonlyMap<string, ArrayComponents>;

  constructor(
    readonly geometry: DatasetMesh,
    readonly arrays: readonly DataArray[],
  ) {
    this.selections = componentsByMark(arrays, geometry.built.mesh);
  }

  get marks(): string[] {
    return [...this.selections].filter(([, { outOfPlane }]) => !outOfPlane?.isZero).map(([mark]) => mark);
  }

  valuedOf(mark: string): Valued | undefined {
    return this.selections.get(mark)?.valued;
  }

  /** The first field that is not auxiliary, as ids and normals are, nor, if `mustVary`, constant. */
  firstDataMark(mustVary: boolean): string | undefined {
    const varies = ({ array: { values, components } }: ArrayComponents): boolean =>
      values.some((value, at) => value !== values[at % components]);
    return this.marks.find(
      (mark) => !AUXILIARY_ARRAYS.test(mark) && (!mustVary || varies(this.selections.get(mark) as ArrayComponents)),
    );
  }

  get warnings(): string[] {
    const { geometry } = this;
    const warnings = [...geometry.warnings];
    const apart = this.marks.filter((mark) => this.selections.get(mark)?.outOfPlane);
    if (apart.length > 0) {
      warnings.push(`Components along an axis that the mesh lacks are fields of their own: ${listNames(apart)}.`);
    }
    const partial = this.arrays.filter((array) => geometry.losesValuesOf(array)).map(({ name }) => name);
    if (partial.length > 0) {
      const cells = `cells of dimension ${geometry.built.mesh.mapDimension}`;
      const kept = geometry.lowerPartsWarning ? `${cells}, shells and beams` : cells;
      warnings.push(`Only the values on ${kept} are kept of ${listNames(partial)}.`);
    }
    return warnings;
  }

  lowerParts(mark: string | undefined): MeshPart[] {
    const selection = mark === undefined ? undefined : this.selections.get(mark);
    return this.geometry
      .lowerParts()
      .map((built) => (selection ? partWithField(built, selection, mark as string) : { mesh: built.mesh }));
  }

  field(mark: string): LagrangeField {
    const selection = this.selections.get(mark);
    if (selection) return fieldOfComponents(this.geometry.built, selection, mark);
    throw new InputError(`No field has the mark ${quote(mark)}.${suggest(mark, this.marks)}`);
  }
}

/** A file with data arrays is a file of fields; without any it is a mesh. */
export function documentOf(dataset: Dataset, context: OpenContext): MeshDocument | FieldDocument {
  const fields = new DatasetFields(new DatasetMesh(dataset, context), dataset.arrays);
  const { marks } = fields;
  const { mesh } = fields.geometry.built;
  const warnings = [...dataset.warnings, ...fields.warnings];
  const lowerParts = async (_frame: number, mark: string | undefined): Promise<MeshPart[]> => fields.lowerParts(mark);
  const common = { mesh, warnings, lowerParts, lowerPartsWarning: fields.geometry.lowerPartsWarning };
  if (marks.length === 0) return { kind: "mesh", ...common };
  const field = async (mark: string): Promise<LagrangeField> => fields.field(mark);
  const valuedOf = (mark: string): Valued | undefined => fields.valuedOf(mark);
  return {
    kind: "field",
    ...common,
    marks,
    valuedOf,
    openingMark: fields.firstDataMark(true),
    meshNames: new Set(),
    field,
  };
}
