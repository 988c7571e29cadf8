import { sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { BoundedCache } from "../../base/memo.ts";
import type { Task } from "../../base/task.ts";
import type { LagrangeField } from "../../field/field.ts";
import type { Valued } from "../../field/space.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { MEGABYTE } from "../bytes/source.ts";
import {
  type BranchDocument,
  checkFrame,
  inFile,
  type MeshDocument,
  type MeshPart,
  type OpenContext,
} from "../document.ts";
import type { DataArray, Dataset } from "./dataset.ts";
import { DatasetFields, DatasetMesh, haveSameElements } from "./fields.ts";
import { isAtRest } from "./lower-elements.ts";

const CACHE_BYTES = 96 * MEGABYTE;

/** A frame that is read when it is needed. */
export interface LazyFrame {
  /** The time, if it is known before the frame is read. */
  readonly time?: number;
  /** Used as the parameter's value if there is no time. */
  readonly number: number;
  read(): Promise<Dataset>;
}

function bytesOf({ arrays, geometry }: DatasetFields, shared: DatasetMesh): number {
  const own = geometry === shared ? 0 : 20 * geometry.built.mesh.nodes.byteLength;
  return own + sum(arrays.map(({ values }) => values.byteLength));
}

/** Datasets as the frames of a branch. Those with the same points and elements share one mesh. */
class Series implements BranchDocument {
  readonly kind = "branch";
  readonly parameter: string;
  readonly mesh: Mesh;
  readonly marks: string[] = [];
  readonly openingMark: string | undefined;
  readonly lowerPartsWarning: string | undefined;
  readonly values: number[] = [];
  readonly meshNames = new Set<string>();
  private readonly valuedByMark = new Map<string, Valued | undefined>();
  private readonly geometries: [first: DatasetMesh, latest: DatasetMesh];
  private readonly cache = new BoundedCache<number, DatasetFields>(CACHE_BYTES, (each) =>
    bytesOf(each, this.geometries[0]),
  );

  constructor(
    private readonly frames: readonly LazyFrame[],
    first: Dataset,
    private readonly context: OpenContext,
    readonly warnings: string[],
    laterArrays: readonly DataArray[],
  ) {
    const geometry = new DatasetMesh(first, context, laterArrays);
    this.lowerPartsWarning = geometry.lowerPartsWarning;
    this.geometries = [geometry, geometry];
    this.mesh = geometry.built.mesh;
    this.parameter = (frames[0].time ?? first.time) === undefined ? "step" : "t";
    this.append(first);
    this.openingMark = this.cache.get(0)?.firstDataMark(false);
  }

  readRest(task: Task, enough: number = Infinity): Promise<void> {
    return inFile(this.context.path, async (): Promise<void> => {
      while (this.values.length < Math.min(enough, this.frames.length)) {
        this.append(await this.frames[this.values.length].read());
        await task.checkpoint(this.values.length / this.frames.length);
      }
    });
  }

  field(frame: number, mark: string): Promise<LagrangeField> {
    return inFile(this.context.path, async () => (await this.fieldsOf(frame)).field(mark));
  }

  valuedOf(mark: string): Valued | undefined {
    return this.valuedByMark.get(mark);
  }

  lowerParts(frame: number, mark: string | undefined): Promise<MeshPart[]> {
    return inFile(this.context.path, async () => (await this.fieldsOf(frame)).lowerParts(mark));
  }

  private async fieldsOf(frame: number): Promise<DatasetFields> {
    checkFrame(this, frame);
    return this.cache.get(frame) ?? this.cacheFrame(frame, await this.frames[frame].read());
  }

  private cacheFrame(frame: number, dataset: Dataset): DatasetFields {
    const geometry = this.geometries.find((known) => known.isMeshOf(dataset)) ?? new DatasetMesh(dataset, this.context);
    this.geometries[1] = geometry;
    return this.cache.set(frame, new DatasetFields(geometry, dataset.arrays));
  }

  private append(dataset: Dataset): void {
    const { time = dataset.time, number } = this.frames[this.values.length];
    const fields = this.cacheFrame(this.values.length, dataset);
    this.values.push(this.parameter === "t" ? (time ?? number) : number);
    for (const mark of fields.marks.filter((each) => !this.valuedByMark.has(each))) {
      this.marks.push(mark);
      this.valuedByMark.set(mark, fields.valuedOf(mark));
    }
    // A warning that only differs in its counts from frame to frame is given once.
    const withoutCounts = (warning: string): string => warning.replace(/[\d\s]/g, "");
    for (const warning of [...dataset.warnings, ...fields.warnings]) {
      if (!this.warnings.some((known) => withoutCounts(known) === withoutCounts(warning))) this.warnings.push(warning);
    }
  }
}

/** A structure that starts at rest shows only in a later frame which of its lower elements have values. */
async function laterArraysOf(frames: readonly LazyFrame[], first: Dataset): Promise<readonly DataArray[]> {
  if (frames.length === 1 || !isAtRest(first)) return [];
  try {
    const { points, elements, arrays } = await frames[frames.length >> 1].read();
    return points.length === first.points.length && haveSameElements(elements.blocks, first.elements.blocks)
      ? arrays
      : [];
  } catch (error) {
    // The fault is reported when that frame's turn comes.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** It opens with its first frame. If that has no data, there is only its mesh to show. */
export async function openSeries(
  frames: readonly LazyFrame[],
  context: OpenContext,
  warnings: readonly string[] = [],
): Promise<BranchDocument | MeshDocument> {
  const first = await frames[0].read();
  const series = new Series(frames, first, context, [...warnings], await laterArraysOf(frames, first));
  if (series.marks.length > 0) return series;
  if (frames.length > 1) series.warnings.push("The first frame holds no data arrays, so only its mesh is shown.");
  const { mesh, lowerPartsWarning } = series;
  const lowerParts = (): Promise<MeshPart[]> => series.lowerParts(0, undefined);
  return { kind: "mesh", mesh, warnings: series.warnings, lowerParts, lowerPartsWarning };
}
