// What a row of `FORMATS` says about a format.

/** The text at a keyword that begins a line, without comments. */
export interface HeaderText {
  /** The first five words, the keyword included, with one blank between them. */
  readonly words: string;
  /** The same from the start of a later line. */
  wordsBelow(lines: number): string;
}

/** The first megabyte of a file. */
export interface LeadingText {
  readonly text: string;
  /** The words of the first two lines that are not comments. */
  readonly rows: readonly (readonly string[])[];
}

/** A keyword that begins a line. Comments and a program's log may come above it. */
export interface HeaderSignature {
  readonly kind: "header";
  readonly keyword: RegExp;
  /** Whether the header goes on as it should. An incomplete one counts only in a file that has no complete one. */
  isComplete(text: HeaderText): boolean;
  /** The keyword also occurs in prose, so an incomplete header must be alone on its line or have a version number. */
  readonly isCommonWord?: boolean;
  /** A type of file in which this header may come before the file's own. */
  readonly mayPrecede?: string;
}

/** How a type of file is recognised. The kinds are tried in this order. */
type Signature =
  /** Matched against the first 512 bytes, as Latin-1. */
  | { readonly kind: "magic"; readonly pattern: RegExp }
  | HeaderSignature
  /** The name of the root element. It ranks with the headers: the first in the file counts. */
  | { readonly kind: "xml"; readonly root: string }
  /** For files without a keyword. */
  | { readonly kind: "layout"; matches(text: LeadingText): boolean };

/** One of the types of file that a format has, such as a mesh or a list of frames. */
export interface FileTypeInfo {
  readonly signature: Signature;
  /** Its name in the manual, and what is read of it, in Markdown. */
  readonly title: string;
  readonly help: string;
  /** The suffixes of the files that belong to it and have the same name otherwise. */
  readonly siblings?: readonly string[];
  /** If this matches the 8 kB from its header on, it names other files, which the reader's `namedFiles` lists. */
  readonly namesFiles?: RegExp;
  /** Whether it holds values only, and names the meshes that they are on. */
  readonly namesMeshes?: boolean;
}

/** What a file with some suffix usually holds, from the least to the most. A `dataset` is a mesh with values on it. */
export const CONTENTS = ["mesh", "dataset", "fields", "series"] as const;
export type UsualContent = (typeof CONTENTS)[number];

/** One way to write a format. */
export interface OutputInfo {
  /** The suffix of the main file that it writes for a mesh, for fields on a mesh, and for a series of frames. */
  readonly suffixes: { readonly mesh: string; readonly fields: string; readonly series?: string };
  /** For the manual, in Markdown. */
  readonly help: string;
  /** Its entry in the Export dialog, if it has one. */
  readonly menu?: { readonly label: string; readonly note: string };
}

export interface Format {
  /** The programs that write it, as the first screen and messages name them. */
  readonly programs: readonly string[];
  /** In the order in which they are tried on a name without one. `.gz` may follow. */
  readonly suffixes: Readonly<Record<string, UsualContent>>;
  /** Of the files that mean nothing without another. */
  readonly companionSuffixes?: readonly string[];
  /** The few that a web host is asked for, at one request each. */
  readonly probedSuffixes?: readonly string[];
  /** Whether data sets whose names differ in a number are the frames of one series. The reader needs `readSeries`. */
  readonly hasNumberedSeries?: boolean;
  readonly types: Readonly<Record<string, FileTypeInfo>>;
  readonly outputs?: Readonly<Record<string, OutputInfo>>;
}
