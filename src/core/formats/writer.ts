import type { LagrangeField } from "../field/field.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { FormatName, OutputName } from "./format-table.ts";
import type { Recipe } from "./recipe.ts";
import type { FileSink, TextChunks } from "./text.ts";

export interface MeshWithFields {
  readonly mesh: Mesh;
  readonly fields: readonly LagrangeField[];
}

export interface TimeSeries {
  readonly parameter: string;
  readonly frames: AsyncIterable<{ readonly value: number; readonly fields: readonly LagrangeField[] }>;
}

export interface Destination {
  /** The name of the main file, without its suffix. */
  readonly stem: string;
  readonly sink: FileSink;
  /** Of a problem's result, for a format that can keep it. */
  readonly recipe?: Recipe;
}

/** One output of the table of formats. */
export interface Writer {
  /** Writes all the files, with every digit, and gives warnings for the user. */
  write(content: MeshWithFields | TimeSeries, destination: Destination): Promise<string[]>;
  /** A mesh with any fields on it, if the format holds them in one text. */
  frameText?(frame: MeshWithFields): TextChunks;
}

/** What the `writer.ts` of a format's folder exports as `writers`. */
export type Writers<Name extends FormatName> = Readonly<Record<OutputName<Name>, Writer>>;
