import { InputError } from "../../base/errors.ts";
import { commonOrder } from "../dataset/export-arrays.ts";
import { type FileSink, joined, type TextChunks } from "../text.ts";
import type { Destination, MeshWithFields, TimeSeries, Writers } from "../writer.ts";
import { GmshWriter } from "./write.ts";

function frameText({ mesh, fields }: MeshWithFields): TextChunks {
  const writer = new GmshWriter(mesh, commonOrder(mesh, fields));
  return joined(writer.meshText(), ...fields.map((field) => writer.viewText(field)));
}

async function writeSeries({ frames }: TimeSeries, name: string, sink: FileSink): Promise<void> {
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

async function write(content: MeshWithFields | TimeSeries, { stem, sink }: Destination): Promise<string[]> {
  if ("frames" in content) await writeSeries(content, `${stem}.msh`, sink);
  else await sink(`${stem}.msh`, frameText(content), false);
  return [];
}

export const writers: Writers<"gmsh"> = { msh: { write, frameText } };
