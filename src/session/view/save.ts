import { zipSync } from "fflate";
import type { LagrangeField } from "../../core/field/field.ts";
import { safeFileName, type TextChunks } from "../../core/formats/text.ts";
import type { DataFormat, MeshWithFields, TimeSeries } from "../../core/formats/write.ts";
import { type FieldSelector, frameCount, yieldingTask } from "./field-selector.ts";
import type { ResolvedView } from "./layers.ts";

async function contentOf(
  { entry, view, mesh }: ResolvedView,
  fields: FieldSelector,
  format: DataFormat,
): Promise<MeshWithFields | TimeSeries> {
  const { document } = entry;
  const marks = document.kind === "mesh" || view.formula ? [view.mark] : document.marks;
  const fieldsAt = async (frame: number): Promise<LagrangeField[]> => {
    const all: LagrangeField[] = [];
    for (const mark of marks) {
      const { field } = await fields.select(entry, { ...view, mark }, frame);
      if (field) all.push(format === "rheolef" ? { ...field, name: safeFileName(field.name) } : field);
    }
    return all;
  };
  if (document.kind !== "branch" || view.average) return { mesh, fields: await fieldsAt(0) };
  async function* frames(values: readonly number[]): TimeSeries["frames"] {
    for (let frame = 0; frame < frameCount(entry); frame++)
      yield { value: values[frame], fields: await fieldsAt(frame) };
  }
  return { parameter: document.parameter, frames: frames(document.values) };
}

export interface SavedData {
  readonly file: File;
  readonly warnings: readonly string[];
}

/** What a view shows, with its meshes, at full precision. Several files come as one zip. */
export async function saveData(resolved: ResolvedView, fields: FieldSelector, format: DataFormat): Promise<SavedData> {
  const { writeFiles } = await import("../../core/formats/write.ts");
  const { name: title, recipe } = resolved.entry;
  const stem = safeFileName(title.replace(/\.\w+(\.gz)?$/, ""));
  const parts = new Map<string, Blob[]>();
  const task = yieldingTask();
  const sink = async (name: string, text: TextChunks): Promise<void> => {
    parts.set(name, [...(parts.get(name) ?? []), new Blob([...text])]);
    await task.checkpoint(0);
  };
  const warnings = await writeFiles(format, await contentOf(resolved, fields, format), { stem, sink, recipe });

  const files = [...parts].map(([name, pieces]) => new File(pieces, name));
  if (files.length === 1) return { file: files[0], warnings };
  const contents: Record<string, Uint8Array> = {};
  for (const file of files) contents[file.name] = new Uint8Array(await file.arrayBuffer());
  return { file: new File([zipSync(contents, { level: 1 })], `${stem}.zip`, { type: "application/zip" }), warnings };
}
