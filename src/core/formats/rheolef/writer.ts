import type { Destination, MeshWithFields, TimeSeries, Writers } from "../writer.ts";
import { ResultWriter } from "./results.ts";
import { geoText } from "./write.ts";

async function write(content: MeshWithFields | TimeSeries, { stem, sink, recipe }: Destination): Promise<string[]> {
  const writer = new ResultWriter(recipe, stem, sink, true);
  if ("frames" in content) {
    for await (const frame of content.frames) await writer.frame(stem, { ...frame, parameter: content.parameter });
  } else if (content.fields.length > 0) {
    for (const field of content.fields) await writer.field(field);
  } else if (recipe) await writer.mesh(content.mesh);
  else await sink(`${stem}.geo`, geoText(content.mesh), false);
  return [];
}

export const writers: Writers<"rheolef"> = { rheolef: { write } };
