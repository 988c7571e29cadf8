import { openFiles } from "./files.ts";
import { notify } from "./notices.ts";

export interface GalleryEntry {
  /** The problem is `NAME.wf`, and its thumbnail `NAME.webp`. */
  readonly name: string;
  readonly title: string;
  /** The files that it loads. */
  readonly needs?: readonly string[];
}

export interface GallerySection {
  readonly heading: string;
  readonly entries: readonly GalleryEntry[];
}

async function fetched(url: string): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
  return response;
}

/** Fetches files from our own server, and opens those that arrive. */
async function openHosted(files: readonly { path: string; url: string }[]): Promise<void> {
  const arrivals = files.map(async ({ path, url }) => {
    try {
      return [{ path, blob: await (await fetched(url)).blob(), isChosen: true }];
    } catch (error) {
      notify({ level: "error", file: path, message: `It could not be fetched (${(error as Error).message}).` });
      return [];
    }
  });
  await openFiles((await Promise.all(arrivals)).flat());
}

let sections: Promise<GallerySection[]> | undefined;

export function gallerySections(): Promise<GallerySection[]> {
  sections ??= fetched("gallery/index.json").then(
    (response) => response.json(),
    () => [],
  );
  return sections;
}

export function openGalleryEntry({ name, needs = [] }: GalleryEntry): Promise<void> {
  return openHosted([...needs, `${name}.wf`].map((path) => ({ path, url: `gallery/${path}` })));
}

/** The `weakform` command names a list of its files in the page that it serves. */
export async function openServedFiles(): Promise<void> {
  const list = document.querySelector<HTMLMetaElement>('meta[name="weakform-files"]')?.content;
  if (list) await openHosted(await (await fetched(list)).json());
}
