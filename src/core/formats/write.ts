import { InputError } from "../base/errors.ts";
import type { Field } from "../field/field.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { commonOrder } from "./dataset/flatten.ts";
import { GmshWriter } from "./gmsh/write.ts";
import type { Recipe } from "./problem.ts";
import { ResultWriter } from "./rheolef/results.ts";
import { geoText } from "./rheolef/write.ts";
import { type FileSink, joined, type TextChunks } from "./text.ts";
import { legacyText, pvdText, vtuText } from "./vtk/write.ts";

/** `vtk` is the legacy format. */
export type DataFormat = "rheolef" | "msh" | "vtu" | "vtk";

export interface Frame {
  readonly mesh: Mesh;
  readonly fields: readonly Field[];
}

export interface TimeSeries {
  readonly parameter: string;
  readonly frames: AsyncIterable<{ readonly value: number; readonly fields: readonly Field[] }>;
}

/** A mesh with any fields on it, as one file of another program. */
export function stillText(format: Exclude<DataFormat, "rheolef">, { mesh, fields }: Frame): TextChunks {
  if (format !== "msh") return format === "vtu" ? vtuText(mesh, fields) : legacyText(mesh, fields);
  const writer = new GmshWriter(mesh, commonOrder(mesh, fields));
  return joined(writer.meshText(), ...fields.map((field) => writer.viewText(field)));
}

async function writeGmshFilm({ frames }: TimeSeries, name: string, sink: FileSink): Promise<void> {
  let writer: GmshWriter | undefined;
  let step = 0;
  for await (const { value, fields } of frames) {
    const { mesh } = fields[0].space;
    const order = commonOrder(mesh, fields);
    if (!writer) {
      writer = new GmshWriter(mesh, order);
      await sink(name, writer.meshText(), false);
    } else if (mesh !== writer.mesh || order > writer.order) {
      throw new InputError(
        "The mesh or the degree changes from frame to frame, which a .msh file cannot hold. Write VTK instead.",
      );
    }
    for (const field of fields) await sink(name, writer.viewText(field, step, value), true);
    step++;
  }
}

/** A collection is read in the order of time, so a parameter that does not increase is replaced by the frame's number. */
async function writeVtkFilm(
  format: "vtu" | "vtk",
  { frames }: TimeSeries,
  stem: string,
  sink: FileSink,
): Promise<string[]> {
  const written: { time: number; name: string }[] = [];
  for await (const { value, fields } of frames) {
    const name = `${stem}-${written.length}.${format}`;
    const { mesh } = fields[0].space;
    await sink(name, format === "vtu" ? vtuText(mesh, fields) : legacyText(mesh, fields, value), false);
    written.push({ time: value, name });
  }
  if (format === "vtk") return [];
  const increases = written.every(({ time }, at) => Number.isFinite(time) && (at === 0 || time > written[at - 1].time));
  await sink(`${stem}.pvd`, [pvdText(increases ? written : written.map(({ name }, time) => ({ name, time })))], false);
  return increases
    ? []
    : ["The parameter does not increase from frame to frame, so the .pvd file has the frames' numbers as times."];
}

async function writeRheolef(
  content: Frame | TimeSeries,
  stem: string,
  sink: FileSink,
  recipe: Recipe | undefined,
): Promise<void> {
  const writer = new ResultWriter(recipe, stem, sink, true);
  if ("frames" in content)
    for await (const frame of content.frames) await writer.frame(stem, { ...frame, parameter: content.parameter });
  else if (content.fields.length > 0) for (const field of content.fields) await writer.field(field);
  else if (recipe) await writer.mesh(content.mesh);
  else await sink(`${stem}.geo`, geoText(content.mesh), false);
}

/** Writes the files that hold something in a format, with every digit, and gives what the user should know. */
export async function writeFiles(
  format: DataFormat,
  content: Frame | TimeSeries,
  { stem, sink, recipe }: { stem: string; sink: FileSink; recipe?: Recipe },
): Promise<string[]> {
  if (format === "rheolef") await writeRheolef(content, stem, sink, recipe);
  else if (!("frames" in content)) await sink(`${stem}.${format}`, stillText(format, content), false);
  else if (format === "msh") await writeGmshFilm(content, `${stem}.msh`, sink);
  else return writeVtkFilm(format, content, stem, sink);
  return [];
}
