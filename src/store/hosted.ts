import { type HostedFile, type Launch, ROUTES } from "../core/scene/launch.ts";
import type { GivenFile } from "../worker/protocol.ts";
import { openFiles } from "./files.ts";
import { notify } from "./notices.ts";
import { play } from "./player.ts";
import { activeItem, studio, update } from "./state.ts";
import { choose } from "./view.ts";

/** A browser refuses thousands of requests at once. */
const FETCHES_AT_ONCE = 16;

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

async function fetchFile({ path, url, isGrowing }: HostedFile): Promise<GivenFile[]> {
  if (isGrowing) return [{ path, blob: new Blob(), stream: new URL(url, location.href).href, isChosen: true }];
  try {
    return [{ path, blob: await (await fetched(url)).blob(), isChosen: true }];
  } catch (error) {
    notify({ level: "error", file: path, message: `It could not be fetched (${(error as Error).message}).` });
    return [];
  }
}

/** Fetches files from our own server, and opens those that arrive. */
async function openHosted(files: readonly HostedFile[], options?: Parameters<typeof openFiles>[1]): Promise<void> {
  const arrivals: GivenFile[][] = [];
  for (let from = 0; from < files.length; from += FETCHES_AT_ONCE) {
    arrivals.push(...(await Promise.all(files.slice(from, from + FETCHES_AT_ONCE).map(fetchFile))));
  }
  await openFiles(arrivals.flat(), options);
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

/** The version of each served file that has been fetched, by its address. */
const versions = new Map<string, string | undefined>();

async function changedFiles(): Promise<HostedFile[]> {
  const files: HostedFile[] = await (await fetched(ROUTES.files)).json();
  const changed = files.filter(({ url, version }) => !versions.has(url) || versions.get(url) !== version);
  for (const { url, version } of changed) versions.set(url, version);
  return changed;
}

/** One reload runs at a time, after the first opening. The connection also tells the command that the page is open. */
function listenForChanges(opening: Promise<void>): void {
  let queue = opening;
  const changes = new EventSource(ROUTES.changes);
  changes.addEventListener("message", () => {
    queue = queue.then(async () => {
      const changed = await changedFiles().catch(() => []);
      if (changed.length > 0) await openHosted(changed, { keepsShown: true });
    });
  });
  // Another command may take the port next, and its files are not this page's.
  changes.addEventListener("error", () => changes.close());
}

/** What the `weakform` command has written into the page that it serves. */
export function launchOfPage(): Launch | undefined {
  const content = document.querySelector<HTMLMetaElement>('meta[name="weakform-launch"]')?.content;
  return content ? JSON.parse(content) : undefined;
}

export async function openLaunch({ subject, view, frame, plays }: Launch): Promise<void> {
  await openHosted(await changedFiles(), { subject });
  if (view) choose(view);
  if (frame) update({ frame });
  if (plays && activeItem(studio())?.kind === "branch") play();
}

export async function openServedFiles(): Promise<void> {
  const launch = launchOfPage();
  if (!launch) return;
  const opening = openLaunch(launch);
  if (launch.listens) listenForChanges(opening);
  await opening;
}
