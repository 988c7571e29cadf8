// A problem's results as bytes, for the standalone page. That page brings the code that reads them, so unlike the
// stored formats this one is free to change.
import { InputError } from "../../core/base/errors.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import { MEGABYTE } from "../../core/formats/bytes/source.ts";
import { type Document, fieldOf } from "../../core/formats/document.ts";
import type { View } from "../../core/scene/view.ts";
import { type Catalogue, summarise } from "../catalogue.ts";
import { isResultId } from "../item.ts";
import { frameCount } from "../view/field-selector.ts";
import { type PackedField, type PackedMesh, Packer, Unpacker } from "./packing.ts";
import { fieldsDocument, Recording } from "./recording.ts";

/** In base 64 this stays below the longest string that browsers can hold. */
const MAX_MEGABYTES = 300;
const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };

interface SerializedResult {
  /** The part of the item's id after the problem's. */
  readonly key: string;
  readonly name: string;
  readonly hints: [string, Partial<View>][];
  readonly mesh?: PackedMesh;
  readonly frames: PackedField[][];
  readonly branch?: { readonly parameter: string; readonly values: readonly number[] };
}

/** The length of the JSON, the JSON, and the bytes of the typed arrays that it stands for. */
function encode(results: readonly SerializedResult[]): Blob {
  const arrays: Blob[] = [];
  let size = 0;
  const json = JSON.stringify(results, (_key, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    const from = size;
    size += value.byteLength;
    arrays.push(new Blob([new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice()]));
    return { array: value.constructor.name, from, to: size };
  });
  const header = new TextEncoder().encode(json);
  return new Blob([Uint32Array.of(header.length), header, ...arrays]);
}

function decode(buffer: ArrayBuffer): SerializedResult[] {
  const [length] = new Uint32Array(buffer, 0, 1);
  const start = 4 + length;
  return JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)), (_key, value) =>
    value?.array
      ? new ARRAYS[value.array as keyof typeof ARRAYS](buffer.slice(start + value.from, start + value.to))
      : value,
  );
}

export async function serializeResults(catalogue: Catalogue, problem: string): Promise<Blob> {
  const packer = new Packer();
  const results: SerializedResult[] = [];
  let size = 0;
  for (const entry of [...catalogue.entries.values()].filter(({ id }) => isResultId(problem, id))) {
    const { id, name, document, hints } = entry;
    const frames: PackedField[][] = [];
    for (let frame = 0; document.kind !== "mesh" && frame < frameCount(entry); frame++) {
      const fields = await Promise.all(document.marks.map((mark) => fieldOf(document, frame, mark)));
      frames.push(fields.map((field) => packer.field(field)));
      size += fields.reduce((sum, { values }) => sum + values.byteLength, 0);
      if (size > MAX_MEGABYTES * MEGABYTE) {
        throw new InputError(`A page holds up to ${MAX_MEGABYTES} MB of results. Record fewer frames or fields.`);
      }
    }
    results.push({
      key: id.slice(problem.length),
      name,
      hints: [...(hints ?? [])],
      mesh: document.kind === "mesh" ? packer.mesh(document.mesh) : undefined,
      frames,
      branch: document.kind === "branch" ? { parameter: document.parameter, values: document.values } : undefined,
    });
  }
  return encode(results);
}

async function documentOf({ mesh, frames, branch }: SerializedResult, unpacker: Unpacker): Promise<Document> {
  if (mesh) return { kind: "mesh", mesh: unpacker.mesh(mesh) };
  const fieldsIn = (frame: readonly PackedField[]): LagrangeField[] => frame.map((packed) => unpacker.field(packed));
  if (!branch) return fieldsDocument(fieldsIn(frames[0]));
  const marks = frames[0].map(({ name }) => name);
  const recording = new Recording(branch.parameter, marks, { memoryBudget: Infinity });
  for (const [index, frame] of frames.entries()) await recording.add(branch.values[index], fieldsIn(frame));
  return recording;
}

/** The results become those of `problem`, until it runs. */
export async function deserializeResults(catalogue: Catalogue, problem: string, bytes: ArrayBuffer): Promise<void> {
  const unpacker = new Unpacker();
  for (const result of decode(bytes)) {
    const document = await documentOf(result, unpacker);
    const entry = catalogue.add({
      id: problem + result.key,
      name: result.name,
      document,
      hints: new Map(result.hints),
    });
    entry.summary = await summarise(document);
    catalogue.announce(entry);
  }
}
