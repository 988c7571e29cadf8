import { openFiles } from "./files.ts";
import { fetchFiles } from "./remote.ts";

export interface GalleryEntry {
  /** The problem is `NAME.wf`, its thumbnail `NAME.webp`, and its link `?example=NAME`. */
  readonly name: string;
  readonly title: string;
  /** The files that it loads. Links refer to them by name, so they stay in every later release. */
  readonly needs?: readonly string[];
}

export interface GallerySection {
  readonly heading: string;
  readonly entries: readonly GalleryEntry[];
}

let sections: Promise<GallerySection[]> | undefined;

export function gallerySections(): Promise<GallerySection[]> {
  sections ??= fetch("gallery/index.json")
    .then((response) => response.json())
    .catch(() => []);
  return sections;
}

export async function openGalleryEntry({ name, needs = [] }: GalleryEntry): Promise<void> {
  await openFiles(await fetchFiles([...needs, `${name}.wf`].map((path) => ({ path, address: `gallery/${path}` }))));
}
