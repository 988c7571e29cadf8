// The files that the `weakform` command serves.
import { type Launch, type ListedFile, ROUTES } from "../session/launch.ts";
import { openFiles } from "./files.ts";
import { play, setPlayback } from "./player.ts";
import { fetchFiles } from "./remote.ts";
import { update } from "./state.ts";
import { setViewOptions } from "./view.ts";

/** Relative to the page, whose address has the command's secret. */
function addressOf(url: string): string {
  return new URL(url, location.href).href;
}

async function openListedFiles(files: readonly ListedFile[], options: Parameters<typeof openFiles>[1]): Promise<void> {
  const growing = files
    .filter(({ isGrowing }) => isGrowing)
    .map(({ path, url }) => ({ path, blob: new Blob(), stream: addressOf(url), isExplicit: true }));
  const whole = await fetchFiles(
    files.flatMap(({ path, url, isGrowing }) => (isGrowing ? [] : { path, address: addressOf(url) })),
  );
  // Their addresses mean nothing once the command has ended.
  const arrived = new Map([...growing, ...whole].map((file) => [file.path, { ...file, address: undefined }]));
  await openFiles(
    files.flatMap(({ path }) => arrived.get(path) ?? []),
    options,
  );
}

/** The version of each served file that has been fetched, by its address. */
const versions = new Map<string, string | undefined>();

async function changedFiles(): Promise<ListedFile[]> {
  const files: ListedFile[] = await (await fetch(ROUTES.files)).json();
  const changed = files.filter(({ url, version }) => !versions.has(url) || versions.get(url) !== version);
  for (const { url, version } of changed) versions.set(url, version);
  return changed;
}

/** One reload runs at a time, after the first opening. The connection also tells the command that the page is open. */
export function listenForChanges(opening: Promise<void>): void {
  let queue = opening;
  const changes = new EventSource(ROUTES.changes);
  changes.addEventListener("message", () => {
    queue = queue.then(async () => {
      const changed = await changedFiles().catch(() => []);
      if (changed.length > 0) await openListedFiles(changed, { keepsShown: true });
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

/** Opens the served files with the command's view options, and returns their paths. */
export async function openLaunch({ subject, view, frame, plays, speed, playback }: Launch): Promise<string[]> {
  versions.clear();
  const files = await changedFiles();
  await openListedFiles(files, { subject });
  if (view) setViewOptions(view);
  if (playback) setPlayback(playback);
  if (speed) update({ speed });
  if (frame) update({ frame });
  if (plays) play();
  return files.map(({ path }) => path);
}
