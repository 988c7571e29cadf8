import type { OutputInfo } from "./format.ts";
import { OUTPUTS, type OutputName } from "./format-table.ts";
import type { TextChunks } from "./text.ts";
import type { Destination, MeshWithFields, TimeSeries, Writer } from "./writer.ts";

export type { MeshWithFields, TimeSeries };
export type DataFormat = OutputName;

/** This module is itself loaded on first use. A writer that needs a large library imports it when it writes. */
const WRITERS = import.meta.glob<Record<string, Writer>>("./*/writer.ts", { import: "writers", eager: true });

export function writerOf(output: OutputName): Writer {
  return WRITERS[`./${OUTPUTS[output].format}/writer.ts`][output];
}

/** For each suffix that can hold such content, the output that writes it. */
export function outputsBySuffix(content: keyof OutputInfo["suffixes"]): Map<string, OutputName> {
  const bySuffix = new Map<string, OutputName>();
  for (const { name, suffixes } of Object.values(OUTPUTS)) {
    const suffix = suffixes[content];
    if (suffix) bySuffix.set(suffix, name);
  }
  return bySuffix;
}

/** A mesh with any fields on it, as one text. */
export function singleFileText(output: OutputName, frame: MeshWithFields): TextChunks {
  const { frameText } = writerOf(output);
  if (!frameText) throw new Error(`The output ${output} is not one text.`);
  return frameText(frame);
}

/** Writes the files that hold something in a format, with every digit, and gives warnings for the user. */
export function writeFiles(
  output: OutputName,
  content: MeshWithFields | TimeSeries,
  destination: Destination,
): Promise<string[]> {
  return writerOf(output).write(content, destination);
}
