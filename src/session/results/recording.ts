import { InputError } from "../../core/base/errors.ts";
import { counted, quote, suggest } from "../../core/base/wording.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import type { Valued } from "../../core/field/space.ts";
import { MEGABYTE } from "../../core/formats/bytes/source.ts";
import type { BranchDocument, Document, FieldDocument } from "../../core/formats/document.ts";

const MEMORY_BUDGET_BYTES = 192 * MEGABYTE;
/** The limit where there is no other storage, as in some private windows. */
const MAX_MEMORY_BYTES = 1024 * MEGABYTE;

/** Storage outside memory, from which values come back exactly. */
export interface FrameStorage {
  /** Returns the function that reads the values back. It throws if the storage is full. */
  put(values: Float64Array): () => Float64Array;
  dispose(): Promise<void>;
}

export type OpenFrameStorage = () => Promise<FrameStorage>;

interface RecordingOptions {
  /** In bytes. */
  readonly memoryBudget?: number;
  readonly openStorage?: OpenFrameStorage;
}

function withMark<Named extends { name: string }>(fields: readonly Named[], mark: string): Named {
  const found = fields.find(({ name }) => name === mark);
  if (found) return found;
  const marks = fields.map(({ name }) => name);
  throw new InputError(`No field has the mark ${quote(mark)}.${suggest(mark, marks)}`);
}

function valuedIn(fields: readonly Omit<LagrangeField, "values">[], mark: string): Valued | undefined {
  return fields.find(({ name }) => name === mark)?.space.valued;
}

export function fieldsDocument(fields: readonly LagrangeField[]): FieldDocument {
  const marks = fields.map(({ name }) => name);
  return {
    kind: "field",
    marks,
    meshNames: new Set(),
    warnings: [],
    valuedOf: (mark) => valuedIn(fields, mark),
    field: async (mark) => withMark(fields, mark),
  };
}

/** The frames of a run. Those beyond the memory budget go to a `FrameStorage`, if there is one. */
export class Recording implements BranchDocument {
  readonly kind = "branch";
  readonly values: number[] = [];
  readonly meshNames = new Set<string>();
  readonly warnings = [];
  private readonly frames: (Omit<LagrangeField, "values"> & { read(): Float64Array })[][] = [];
  private bytesInMemory = 0;
  private storage: Promise<FrameStorage | undefined> | undefined;

  constructor(
    readonly parameter: string,
    readonly marks: readonly string[],
    private readonly options: RecordingOptions = {},
  ) {}

  async add(value: number, fields: readonly LagrangeField[]): Promise<void> {
    const frame = [];
    for (const { name, space, values } of fields) frame.push({ name, space, read: await this.store(values) });
    this.frames.push(frame);
    this.values.push(value);
  }

  async field(frame: number, mark: string): Promise<LagrangeField> {
    const { name, space, read } = withMark(this.frames[frame], mark);
    return { name, space, values: read() };
  }

  valuedOf(mark: string): Valued | undefined {
    return valuedIn(this.frames[0] ?? [], mark);
  }

  async readRest(): Promise<void> {}

  async dispose(): Promise<void> {
    await (await this.storage)?.dispose();
  }

  private async store(values: Float64Array): Promise<() => Float64Array> {
    const { memoryBudget = MEMORY_BUDGET_BYTES, openStorage } = this.options;
    if (this.bytesInMemory + values.byteLength > memoryBudget) this.storage ??= openStorage?.().catch(() => undefined);
    try {
      const spilled = (await this.storage)?.put(values);
      if (spilled) return spilled;
    } catch {
      // The storage is full, so the values stay in memory.
    }
    if (this.bytesInMemory > MAX_MEMORY_BYTES) {
      throw new InputError(
        `There is no room for more than ${counted(this.values.length, "frame")}. Record fewer of them.`,
      );
    }
    this.bytesInMemory += values.byteLength;
    return (): Float64Array => values;
  }
}

/** Frees the storage of a document that is a recording. */
export function disposeRecording(document: Document | undefined): void {
  if (document instanceof Recording) void document.dispose();
}
