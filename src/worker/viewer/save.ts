import { zipSync } from "fflate";
import type { Field } from "../../core/field/field.ts";
import { ResultWriter, safeFileName } from "../../core/formats/rheolef/results.ts";
import { type Fields, frameCount, politeTask } from "./fields.ts";
import type { Settled } from "./motifs.ts";

/** What is on screen in Rheolef's formats, with its meshes, at full precision. Several files come as one zip. */
export async function saveData({ entry, view, mesh }: Settled, fields: Fields): Promise<File> {
  const { document } = entry;
  const stem = safeFileName(entry.name.replace(/\.\w+(\.gz)?$/, ""));
  const parts = new Map<string, Blob[]>();
  const task = politeTask();
  const writer = new ResultWriter(entry.recipe, stem, async (name, text) => {
    parts.set(name, [...(parts.get(name) ?? []), new Blob([...text])]);
    await task.checkpoint(0);
  });

  const marks = document.kind === "mesh" || view.formula ? [view.mark] : document.marks;
  const fieldsAt = async (frame: number): Promise<Field[]> => {
    const all: Field[] = [];
    for (const mark of marks) {
      const { field } = await fields.select(entry, { ...view, mark }, frame);
      if (field) all.push({ ...field, name: safeFileName(field.name) });
    }
    return all;
  };
  if (document.kind === "branch" && !view.average) {
    for (let frame = 0; frame < frameCount(entry); frame++) {
      await writer.frame(stem, {
        parameter: document.parameter,
        value: document.values[frame],
        fields: await fieldsAt(frame),
      });
    }
  } else {
    for (const field of await fieldsAt(0)) await writer.field(field);
    if (document.kind === "mesh") await writer.mesh(mesh);
  }

  const files = [...parts].map(([name, pieces]) => new File(pieces, name));
  if (files.length === 1) return files[0];
  const contents: Record<string, Uint8Array> = {};
  for (const file of files) contents[file.name] = new Uint8Array(await file.arrayBuffer());
  return new File([zipSync(contents, { level: 1 })], `${stem}.zip`, { type: "application/zip" });
}
