import { basename, dirname, extname, join } from "node:path";
import { writeInto } from "../cli/output.ts";
import { InputError } from "../core/base/errors.ts";
import { listed } from "../core/base/wording.ts";
import type { LagrangeField } from "../core/field/field.ts";
import { type BranchDocument, type FieldDocument, fieldOf, inFile } from "../core/formats/document.ts";
import { ResultWriter } from "../core/formats/rheolef/results.ts";
import { fieldText, geoText } from "../core/formats/rheolef/write.ts";
import { type FileSink, joined, safeFileName } from "../core/formats/text.ts";
import { type MeshWithFields, outputsBySuffix, type TimeSeries, writeFiles } from "../core/formats/write.ts";
import { documents, fields, meshes } from "./handles.ts";
import type * as Public from "./weakform.d.ts";

type Writable = Parameters<typeof Public.write>[1];

function fieldsAt(document: FieldDocument | BranchDocument, frame: number): Promise<LagrangeField[]> {
  return Promise.all(document.marks.map((mark) => fieldOf(document, frame, mark)));
}

async function* framesOf(branch: BranchDocument): TimeSeries["frames"] {
  for (const [frame, value] of branch.values.entries()) yield { value, fields: await fieldsAt(branch, frame) };
}

function frameOf(all: readonly LagrangeField[]): MeshWithFields {
  if (all.length === 0) throw new InputError("There are no fields to write.");
  return { mesh: all[0].space.mesh, fields: all };
}

async function contentOf(subject: Writable): Promise<MeshWithFields | TimeSeries> {
  if (!("kind" in subject)) return frameOf(Array.from(subject, (field) => fields.unwrap(field)));
  if (subject.kind === "mesh") return { mesh: meshes.unwrap(subject), fields: [] };
  if (subject.kind === "field") return frameOf([fields.unwrap(subject)]);
  const document = documents.unwrap(subject);
  if (document.kind === "mesh") return { mesh: document.mesh, fields: [] };
  return document.kind === "field"
    ? frameOf(await fieldsAt(document, 0))
    : { parameter: document.parameter, frames: framesOf(document) };
}

async function writeRheolef(
  name: string,
  stem: string,
  content: MeshWithFields | TimeSeries,
  sink: FileSink,
): Promise<void> {
  const writer = new ResultWriter(undefined, safeFileName(stem), sink);
  if ("frames" in content) {
    for await (const frame of content.frames) await writer.frame(stem, { ...frame, parameter: content.parameter });
    return;
  }
  const texts = [];
  for (const field of content.fields) texts.push(fieldText(field, await writer.mesh(field.space.mesh)));
  await sink(name, texts.length > 0 ? joined(...texts) : geoText(content.mesh), false);
}

const SUBJECTS = { series: "A branch is", fields: "Fields are", mesh: "A mesh is" };

async function writeContent(name: string, content: MeshWithFields | TimeSeries, sink: FileSink): Promise<void> {
  const suffix = extname(name).toLowerCase();
  const stem = name.slice(0, name.length - suffix.length);
  const kind = "frames" in content ? "series" : content.fields.length > 0 ? "fields" : "mesh";
  // Of fields, a .geo file takes just the mesh.
  if ("mesh" in content && suffix === ".geo") return writeRheolef(name, stem, { ...content, fields: [] }, sink);
  const outputs = outputsBySuffix(kind);
  const format = outputs.get(suffix);
  if (!format) throw new InputError(`${SUBJECTS[kind]} written as ${listed([...outputs.keys()], "or")}.`);
  if (format === "rheolef") await writeRheolef(name, stem, content, sink);
  else await writeFiles(format, content, { stem, sink });
}

export function write(path: string, subject: Writable): Promise<string[]> {
  return inFile(path, async (): Promise<string[]> => {
    const written = new Set<string>();
    const content = await contentOf(subject);
    await writeInto(dirname(path), (sink) =>
      writeContent(basename(path), content, (name, text, isMore) => {
        written.add(join(dirname(path), name));
        return sink(name, text, isMore);
      }),
    );
    return [...written];
  });
}
