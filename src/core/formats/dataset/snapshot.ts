import { equalArrays, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { counted, listNames, quote, suggest } from "../../base/wording.ts";
import type { Field } from "../../field/field.ts";
import { countOf } from "../../mesh/mesh.ts";
import { type FieldDocument, type MeshDocument, meshNameOf, type OpenContext } from "../document.ts";
import { type ArrayComponents, fieldOfSlice, slicesByMark } from "./arrays.ts";
import { type BuiltMesh, meshOfDataset } from "./assemble.ts";
import type { DataArray, Dataset, ElementBlock } from "./dataset.ts";
import { domainsOf } from "./groups.ts";

const BOOKKEEPING = /^(vtk|gmsh:|Normals|TCoords|TextureCoordinates)|[a-z_](Id|ID)s?$/;

function areSameRuns(a: ElementBlock, b: ElementBlock): boolean {
  const isSame = (list: "nodes" | "sources"): boolean =>
    equalArrays(a[list].items.subarray(0, a[list].length), b[list].items.subarray(0, b[list].length));
  return a.shape === b.shape && isSame("nodes") && isSame("sources");
}

/** The mesh of a dataset, with its domains. */
export class DatasetMesh {
  readonly assembly: BuiltMesh;
  readonly warnings: string[];
  private readonly points: Float64Array;
  private readonly runs: readonly ElementBlock[];

  constructor(dataset: Dataset, { path, onlyNamedDomains, mayRenumber }: OpenContext) {
    this.points = dataset.points;
    this.runs = dataset.elements.runs;
    this.assembly = meshOfDataset(dataset, meshNameOf(path), mayRenumber);
    const { domains, warnings } = domainsOf(this.assembly, dataset, !onlyNamedDomains && !dataset.dropsUngrouped);
    const { mesh } = this.assembly;
    const regions = domains.filter(({ dimension }) => dimension === mesh.mapDimension);
    const isWhole = regions.length === 1 && regions[0].entities.length === countOf(mesh.cells);
    for (const domain of domains)
      if (!(onlyNamedDomains && isWhole && domain === regions[0])) mesh.domains.push(domain);
    this.warnings = warnings;
    const pyramids = sum(this.runs.map(({ shape, sources }) => (shape.pieces.length > 1 ? sources.length : 0)));
    if (pyramids > 0) warnings.push(`Cut into two tetrahedra each: ${counted(pyramids, "pyramid")}.`);
  }

  /** Whether another dataset has the same points and elements, as the frames of a series mostly do. */
  serves({ points, elements: { runs } }: Dataset): boolean {
    const hasSameRuns = runs.length === this.runs.length && runs.every((run, at) => areSameRuns(run, this.runs[at]));
    return hasSameRuns && equalArrays(points, this.points);
  }

  /** Whether an array has values on elements that are not cells of the mesh. */
  losesValuesOf({ location, values, components, stride = 1 }: DataArray): boolean {
    const hasValues = ({ sources }: ElementBlock): boolean =>
      sources.items
        .subarray(0, sources.length)
        .some((source) => !Number.isNaN(values[source * stride * components] ?? NaN));
    const lower = this.runs.filter(({ shape }) => shape.dimension < this.assembly.mesh.mapDimension);
    return location !== "point" && lower.some(hasValues);
  }
}

/** The fields that some arrays make on a mesh: a whole file, or one frame. */
export class DatasetFields {
  private readonly slices: ReadonlyMap<string, ArrayComponents>;

  constructor(
    readonly geometry: DatasetMesh,
    readonly arrays: readonly DataArray[],
  ) {
    this.slices = slicesByMark(arrays, geometry.assembly.mesh);
  }

  get marks(): string[] {
    return [...this.slices].filter(([, { outOfPlane }]) => !outOfPlane?.isZero).map(([mark]) => mark);
  }

  /** The first field that is neither bookkeeping nor, if `mustVary`, the same everywhere. */
  tellingMark(mustVary: boolean): string | undefined {
    const varies = ({ array: { values, components } }: ArrayComponents): boolean =>
      values.some((value, at) => value !== values[at % components]);
    return this.marks.find(
      (mark) => !BOOKKEEPING.test(mark) && (!mustVary || varies(this.slices.get(mark) as ArrayComponents)),
    );
  }

  get warnings(): string[] {
    const { geometry } = this;
    const warnings = [...geometry.warnings];
    const apart = this.marks.filter((mark) => this.slices.get(mark)?.outOfPlane);
    if (apart.length > 0) {
      warnings.push(`Components along an axis that the mesh lacks are fields of their own: ${listNames(apart)}.`);
    }
    const partial = this.arrays.filter((array) => geometry.losesValuesOf(array)).map(({ name }) => name);
    if (partial.length > 0) {
      const { mapDimension } = geometry.assembly.mesh;
      warnings.push(`Only the values on cells of dimension ${mapDimension} are kept of ${listNames(partial)}.`);
    }
    return warnings;
  }

  field(mark: string): Field {
    const slice = this.slices.get(mark);
    if (slice) return fieldOfSlice(this.geometry.assembly, slice, mark);
    throw new InputError(`No field has the mark ${quote(mark)}.${suggest(mark, this.marks)}`);
  }
}

/** A file with data arrays is a file of fields; without any it is a mesh. */
export function documentOf(dataset: Dataset, context: OpenContext): MeshDocument | FieldDocument {
  const snapshot = new DatasetFields(new DatasetMesh(dataset, context), dataset.arrays);
  const { marks } = snapshot;
  const { mesh } = snapshot.geometry.assembly;
  const warnings = [...dataset.warnings, ...snapshot.warnings];
  if (marks.length === 0) return { kind: "mesh", mesh, warnings };
  const field = async (mark: string): Promise<Field> => snapshot.field(mark);
  return { kind: "field", mesh, marks, openingMark: snapshot.tellingMark(true), meshNames: new Set(), warnings, field };
}
