// The files and fields that view options name.
import { InputError } from "../../core/base/errors.ts";
import { didYouMean, quote } from "../../core/base/wording.ts";
import { baseName, stemOf } from "../../core/formats/paths.ts";
import { DEFAULT_VIEW, OPTIONS } from "../../core/scene/options.ts";
import type { View } from "../../core/scene/view.ts";
import { BASIS_ITEM } from "../basis-facts.ts";
import type { Catalogue, CatalogueEntry } from "../catalogue.ts";
import { findLoadedFile } from "../files/file-resolution.ts";
import { fileId } from "../files/user-file.ts";
import type { FieldSource } from "./field-selector.ts";

export function marksOf({ document }: CatalogueEntry): readonly string[] {
  return document.kind === "mesh" ? [] : document.marks;
}

export function otherEntries({ entries }: Catalogue, own: CatalogueEntry): CatalogueEntry[] {
  return [...entries.values()].filter((entry) => entry !== own && entry.id !== BASIS_ITEM);
}

/** An entry, and for a result also the other results of the problem, whose marks it may name. */
export function withSiblings(catalogue: Catalogue, entry: CatalogueEntry): CatalogueEntry[] {
  return entry.file ? [entry] : [entry, ...otherEntries(catalogue, entry).filter(({ file }) => !file)];
}

/** The name by which `-file` finds it. */
export function referenceTo({ files }: Catalogue, { file, name }: CatalogueEntry): string {
  const isUnique = files.every((other) => other === file || baseName(other.path) !== name);
  return file && !isUnique ? file.path : name;
}

/** An open file by its name or path, or a result by its name or one of its marks. */
export function entryNamed(catalogue: Catalogue, name: string, referrer: CatalogueEntry): CatalogueEntry {
  const all = [...catalogue.entries.values()];
  const exact =
    all.find((entry) => referenceTo(catalogue, entry) === name) ??
    all.find((entry) => !entry.file && marksOf(entry).includes(name));
  return exact ?? catalogue.get(fileId(findLoadedFile(catalogue.files, name, referrer.file?.path ?? "")));
}

/** A mark of the entry or of the problem's other results; or else an open file; or else a formula. */
function fieldNamed(catalogue: Catalogue, name: string, entry: CatalogueEntry, flag: string): FieldSource {
  const siblings = withSiblings(catalogue, entry);
  const owner = siblings.find((each) => marksOf(each).includes(name));
  if (owner) return { entry: owner, selection: { ...DEFAULT_VIEW, mark: name } };
  const isNamed = (other: CatalogueEntry): boolean =>
    other.file !== undefined &&
    [referenceTo(catalogue, other), stemOf(other.name)].some((each) => each === name || each === baseName(name));
  const file = [entry, ...otherEntries(catalogue, entry)].find(
    (other) => isNamed(other) && other.document.kind !== "mesh",
  );
  if (file) return { entry: file, selection: DEFAULT_VIEW };
  if (entry.document.kind !== "mesh" && /[^\p{L}\p{N}_. ]/u.test(name)) {
    return { entry, selection: { ...DEFAULT_VIEW, formula: name } };
  }
  const hint = didYouMean(name, siblings.flatMap(marksOf));
  throw new InputError(`${flag} names ${quote(name)}, which is no field of ${entry.name} and no open file.${hint}`);
}

/** The field that an option of a layer names. It is averaged if the layer is. */
export function fieldOfOption(
  catalogue: Catalogue,
  entry: CatalogueEntry,
  view: View,
  key: "colourBy" | "deformBy",
): FieldSource {
  const source = fieldNamed(catalogue, view[key], entry, OPTIONS[key].flag);
  return { ...source, selection: { ...source.selection, average: view.average } };
}

/** The vectors that could deform an entry: its marks, its problem's, and the other files that open on one. */
export function displacementsFor(catalogue: Catalogue, entry: CatalogueEntry): string[] {
  const isVector = ({ document }: CatalogueEntry, mark: string): boolean =>
    document.kind !== "mesh" && document.valuedOf?.(mark) === "vector";
  const marks = withSiblings(catalogue, entry).flatMap((each) => marksOf(each).filter((mark) => isVector(each, mark)));
  const files = otherEntries(catalogue, entry).filter(
    (other) => other.file && marksOf(other).length === 1 && isVector(other, marksOf(other)[0]),
  );
  return [
    ...new Set([...marks.map((mark) => mark || entry.name), ...files.map((other) => referenceTo(catalogue, other))]),
  ];
}
