import type { TextChunks } from "../text.ts";
import type { Destination, MeshWithFields, TimeSeries, Writer, Writers } from "../writer.ts";
import { legacyText, pvdText, vtuText } from "./write.ts";

interface FrameFile {
  readonly time: number;
  readonly name: string;
}

/** A collection is read in the order of time, so the frame's number replaces a parameter that does not increase. */
async function writeCollection(files: readonly FrameFile[], { stem, sink }: Destination): Promise<string[]> {
  const increases = files.every(({ time }, at) => Number.isFinite(time) && (at === 0 || time > files[at - 1].time));
  await sink(`${stem}.pvd`, [pvdText(increases ? files : files.map(({ name }, time) => ({ name, time })))], false);
  return increases
    ? []
    : ["The parameter does not increase from frame to frame, so the .pvd file has the frames' numbers as times."];
}

/** Writes a file for each frame. `writeIndex` lists those of a series. */
function writerOfFrames(
  suffix: string,
  frameText: (frame: MeshWithFields, time?: number) => TextChunks,
  writeIndex?: typeof writeCollection,
): Writer {
  async function write(content: MeshWithFields | TimeSeries, destination: Destination): Promise<string[]> {
    const { stem, sink } = destination;
    if (!("frames" in content)) {
      await sink(stem + suffix, frameText(content), false);
      return [];
    }
    const files: FrameFile[] = [];
    for await (const { value, fields } of content.frames) {
      const name = `${stem}-${files.length}${suffix}`;
      await sink(name, frameText({ mesh: fields[0].space.mesh, fields }, value), false);
      files.push({ time: value, name });
    }
    return writeIndex?.(files, destination) ?? [];
  }
  return { write, frameText };
}

export const writers: Writers<"vtk"> = {
  vtu: writerOfFrames(".vtu", ({ mesh, fields }) => vtuText(mesh, fields), writeCollection),
  vtk: writerOfFrames(".vtk", ({ mesh, fields }, time) => legacyText(mesh, fields, time)),
};
