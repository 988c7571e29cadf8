import { InputError } from "../../core/base/errors.ts";
import { counted, quote, suggest } from "../../core/base/wording.ts";
import type { Field } from "../../core/field/field.ts";
import { MEGABYTE } from "../../core/formats/bytes/source.ts";
import type { BranchDocument, FieldDocument } from "../../core/formats/document.ts";
import { Spill } from "../../worker/viewer/spill-file.ts";

const MEMORY_BUDGET = 192 * MEGABYTE;
/** Where the browser offers no storage, as in some private windows. */
const MEMORY_LIMIT = 1024 * MEGABYTE;

function withMark<Named extends { name: string }>(fields: readonly Named[], mark: string): Named {
  const found = fields.find(({ name }) => name === mark);
  if (found) return found;
  throw new InputError(
    `No field has the mark ${quote(mark)}.${suggest(
      mark,
      fields.map(({ name }) => name),
    )}`,
  );
}

export function fieldsDocument(fields: readonly Field[]): FieldDocument {
  const marks = fields.map(({ name }) => name);
  return { kind: "field", marks, meshNames: new Set(), warnings: [], field: async (mark) => withMark(fields, mark) };
}

/** The frames of a run. Those beyond the memory budget go to the browser's storage. */
export class Recording implements BranchDocument {
  readonly kind = "branch";
  readonly values: number[] = [];
  readonly meshNames = new Set<string>();
  readonly warnings = [];
  private readonly frames: (Omit<Field, "values"> & { read(): Float64Array })[][] = [];
  private bytesInMemory = 0;
  private spill: Promise<Spill | undefined> | undefined;

  constructor(
    readonly parameter: string,
    readonly marks: readonly string[],
    private readonly budget: number = MEMORY_BUDGET,
  ) {}

  async add(value: number, fields: readonly Field[]): Promise<void> {
    const frame = [];
    for (const { name, space, values } of fields) frame.push({ name, space, read: await this.store(values) });
    this.frames.push(frame);
    this.values.push(value);
  }

  async field(frame: number, mark: string): Promise<Field> {
    const { name, space, read } = withMark(this.frames[frame], mark);
    return { name, space, values: read() };
  }

  async readRest(): Promise<void> {}

  async dispose(): Promise<void> {
    await (await this.spill)?.dispose();
  }

  private async store(values: Float64Array): Promise<() => Float64Array> {
    if (this.bytesInMemory + values.byteLength > this.budget) this.spill ??= Spill.create().catch(() => undefined);
    try {
      const spilled = (await this.spill)?.put(values);
      if (spilled) return spilled;
    } catch {
      // The storage is full, so the memory has to do.
    }
    if (this.bytesInMemory > MEMORY_LIMIT) {
      throw new InputError(
        `There is no room for more than ${counted(this.values.length, "frame")}. Record fewer of them.`,
      );
    }
    this.bytesInMemory += values.byteLength;
    return (): Float64Array => values;
  }
}
