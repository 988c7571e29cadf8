import { sum } from "../../base/arrays.ts";
import { BoundedCache } from "../../base/memo.ts";
import { Task } from "../../base/task.ts";
import { counted, quote } from "../../base/wording.ts";
import type { LagrangeField } from "../../field/field.ts";
import type { Valued } from "../../field/space.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { EndOfInput, type Scanner } from "../bytes/scanner.ts";
import { type ByteSource, MEGABYTE } from "../bytes/source.ts";
import { type Cursor, WindowedReader } from "../bytes/window.ts";
import { type BranchDocument, checkFrame, inFile, type OpenContext } from "../document.ts";
import { MarkedFields } from "./field-file.ts";
import { readFieldRecord, readMark } from "./field-record.ts";
import { skipPast } from "./keywords.ts";

const FRAME_CACHE_BYTES = 96 * MEGABYTE;

interface BranchHeader {
  readonly parameter: string;
  readonly names: readonly string[];
}

interface Frame {
  readonly value: number;
  readonly fields: MarkedFields;
}

async function readHeader(scanner: Scanner): Promise<BranchHeader> {
  skipPast(scanner, "branch");
  const version = scanner.natural("the version number");
  if (version !== 1) scanner.fail(`Branch format version ${version} is unknown: only version 1 exists.`);
  const count = scanner.natural("the number of fields in a frame");
  if (count === 0) scanner.fail("The header declares no fields.");
  // The number of frames is only a hint.
  scanner.number("the number of frames");
  const parameter = scanner.word("the parameter's name");
  const names: string[] = [];
  while (names.length < count) {
    const name = scanner.word("the name of a field");
    if (name.startsWith("#")) scanner.fail(`The header declares ${counted(count, "field")}, but names fewer.`);
    names.push(name);
  }
  return { parameter, names };
}

class NoMoreFrames extends EndOfInput {}

/** Moves past the next mark with this name, and past any other marks and text before it. */
function skipToMark(scanner: Scanner, name: string, forbidden: readonly string[]): boolean {
  while (scanner.peek() >= 0) {
    const mark = readMark(scanner);
    if (mark === name) return true;
    if (mark === undefined) scanner.skipLine();
    else if (forbidden.includes(mark))
      scanner.fail(`Expected the mark ${quote(`#${name}`)} before ${quote(`#${mark}`)}.`);
  }
  return false;
}

async function readFrame(scanner: Scanner, { parameter, names }: BranchHeader, task: Task): Promise<Frame> {
  scanner.hasMarks = true;
  if (!skipToMark(scanner, parameter, names)) throw new NoMoreFrames("The branch has no frames.");
  const value = scanner.number(`the value of ${quote(parameter)}`);
  const fields = new MarkedFields();
  for (const name of names) {
    if (!skipToMark(scanner, name, [parameter, ...names])) scanner.failExpecting(`the mark ${quote(`#${name}`)}`);
    fields.add(name, (await readFieldRecord(scanner, task)) ?? scanner.failExpecting('"field"'));
  }
  return { value, fields };
}

/** Knows where each frame starts, and reads it again when it has left the cache. */
class BranchFile implements BranchDocument {
  readonly kind = "branch";
  readonly parameter: string;
  readonly marks: string[] = [];
  readonly values: number[] = [];
  readonly meshNames = new Set<string>();
  readonly warnings: string[] = [];
  private hasEnded = false;
  private readonly valuedByMark = new Map<string, Valued | undefined>();
  private readonly fitTests = new Map<string, (mesh: Mesh) => boolean>();
  /** One more than there are frames: the last is where the next would start. */
  private readonly starts: Cursor[];
  private readonly cache = new BoundedCache<number, Frame>(FRAME_CACHE_BYTES, ({ fields }) =>
    sum(fields.records.map(({ values }) => values.byteLength)),
  );

  constructor(
    private readonly source: ByteSource,
    private readonly reader: WindowedReader,
    private readonly header: BranchHeader,
    private readonly context: OpenContext,
  ) {
    this.parameter = header.parameter;
    this.starts = [reader.cursor];
  }

  async readNext(task: Task): Promise<void> {
    const offset = this.reader.cursor.offset;
    const frame = await this.reader.read((scanner) => readFrame(scanner, this.header, new Task()));
    for (const mark of this.values.length === 0 ? frame.fields.marks : []) {
      this.marks.push(mark);
      this.valuedByMark.set(mark, frame.fields.valuedOf(mark));
    }
    for (const name of frame.fields.meshNames) {
      if (!this.meshNames.has(name)) this.fitTests.set(name, frame.fields.fitTest(name));
      this.meshNames.add(name);
    }
    if (offset < FRAME_CACHE_BYTES) this.cache.set(this.values.length, frame);
    this.values.push(frame.value);
    this.starts.push(this.reader.cursor);
    await task.checkpoint(this.reader.cursor.offset / this.source.size);
  }

  readRest(task: Task, enough: number = Infinity): Promise<void> {
    return inFile(this.context.path, async (): Promise<void> => {
      try {
        while (!this.hasEnded && this.values.length < enough) await this.readNext(task);
      } catch (error) {
        if (!(error instanceof EndOfInput)) throw error;
        this.hasEnded = true;
        if (!(error instanceof NoMoreFrames) || this.source.damage) {
          const cause = this.source.damage ?? "The file stops in the middle of a frame.";
          this.warnings.push(`${cause} It opens with its ${counted(this.values.length, "complete frame")}.`);
        } else if (this.reader.stoppedAtLastByte) {
          this.warnings.push("The last line has no line end. If the file was cut short, its last value is inexact.");
        }
      }
    });
  }

  field(frame: number, mark: string): Promise<LagrangeField> {
    return inFile(this.context.path, async (): Promise<LagrangeField> => {
      checkFrame(this, frame);
      const { fields } = this.cache.get(frame) ?? this.cache.set(frame, await this.readAgain(frame));
      return fields.field(mark, this.context);
    });
  }

  valuedOf(mark: string): Valued | undefined {
    return this.valuedByMark.get(mark);
  }

  fits(meshName: string, mesh: Mesh): boolean {
    return this.fitTests.get(meshName)?.(mesh) ?? false;
  }

  private readAgain(frame: number): Promise<Frame> {
    const size = this.starts[frame + 1].offset - this.starts[frame].offset;
    const reader = new WindowedReader(this.source, this.starts[frame], size);
    return reader.read((scanner) => readFrame(scanner, this.header, new Task()));
  }
}

export async function openBranch(source: ByteSource, context: OpenContext): Promise<BranchDocument> {
  const reader = new WindowedReader(source, { offset: 0, line: 1 });
  const branch = new BranchFile(source, reader, await reader.read(readHeader), context);
  await branch.readNext(context.task);
  return branch;
}
