// The four ways to share work: a link, an embedded frame, a project file and a standalone page.
import { InputError } from "../../core/base/errors.ts";
import type { Task } from "../../core/base/task.ts";
import { base64Text } from "../../core/formats/bytes/base64.ts";
import { baseName } from "../../core/formats/paths.ts";
import { escapeXml } from "../../core/formats/xml-text.ts";
import { unwrap } from "../../session/outcome.ts";
import { isResultOf } from "../problem.ts";
import { type EmbedMode, type State, studio } from "../state.ts";
import { openFileList, viewer } from "../viewer-worker.ts";
import { captureSharedWork, captureWork, titleOfWork } from "./capture.ts";
import { deflate, fragmentOf, serializeWork } from "./link.ts";
import { projectFile } from "./project.ts";
import type { Work } from "./snapshot.ts";
import { STANDALONE } from "./standalone-parts.ts";

/** Safari takes addresses of up to about 80 000 characters. */
const MAX_LINK_LENGTH = 64_000;
/** Files larger than this are not even tried in a link. */
const MAX_TRIED_BYTES = 2 ** 21;
const MAX_PAGE_MEGABYTES = 350;
const FRAME_HEIGHTS: Record<EmbedMode, number> = { picture: 480, sliders: 600, studio: 720 };

export interface Link {
  readonly fragment: string;
  /** The names of the files that it holds, and of those that were too large for it. */
  readonly includedFiles: readonly string[];
  readonly omittedFiles: readonly string[];
}

/** A browser can read a dropped file only for as long as it stays the same on disk. */
async function checkReadable(work: Work): Promise<Work> {
  for (const [file, { blob }] of work.contents) {
    try {
      await blob.slice(0, 1).arrayBuffer();
    } catch {
      throw new InputError("It has changed on disk since it was opened. Drop it on the studio again.", { file });
    }
  }
  return work;
}

/** A link refers to hosted files by their addresses, and includes the others if they fit. */
export async function linkTo(state: State): Promise<Link> {
  const { snapshot, contents } = await checkReadable(await captureSharedWork(state));
  const local = snapshot.files.filter(({ address }) => address === undefined).map(({ path }) => path);
  const inside = new Map([...contents].filter(([path]) => local.includes(path)));
  const names = local.map(baseName);
  const bytes = [...inside.values()].reduce((sum, { blob }) => sum + blob.size, 0);
  if (bytes <= MAX_TRIED_BYTES && inside.size === local.length) {
    const fragment = await fragmentOf({ snapshot, contents: inside });
    if (fragment.length <= MAX_LINK_LENGTH || local.length === 0)
      return { fragment, includedFiles: names, omittedFiles: [] };
  }
  return { fragment: await fragmentOf({ snapshot, contents: new Map() }), includedFiles: [], omittedFiles: names };
}

export function frameSnippet(address: string, { fragment }: Link, embedding: EmbedMode, title: string): string {
  const source = escapeXml(`${address}?embed=${embedding}${fragment}`);
  const size = `width="100%" height="${FRAME_HEIGHTS[embedding]}" style="border: 0"`;
  return `<iframe title="${escapeXml(title)}" ${size} allow="fullscreen" loading="lazy" src="${source}"></iframe>`;
}

export async function projectOf(state: State, task: Task): Promise<Blob> {
  return projectFile(await checkReadable(captureWork(state, openFileList.files)), task);
}

async function template(): Promise<string> {
  const response = await fetch(STANDALONE.template).catch(() => undefined);
  const text = await response?.text();
  if (text?.includes(STANDALONE.slot)) return text;
  throw new InputError("The page's player could not be fetched. Check the connection.");
}

async function dataBlock(id: string, blob: Blob): Promise<Blob> {
  const bytes = await deflate(blob);
  if (bytes.length > MAX_PAGE_MEGABYTES * 2 ** 20) {
    throw new InputError(`A page holds up to ${MAX_PAGE_MEGABYTES} MB. Share a project file instead.`);
  }
  return new Blob([`<script type="application/octet-stream" id="${id}">`, ...base64Text(bytes), "</script>\n"]);
}

/** The player with the work and its results. The user's text is in base 64, but for the escaped title. */
export async function standalonePage(state: State, task: Task): Promise<Blob> {
  // The sliders must be those of the picture, even if the problem has been changed since.
  const { recipe } = studio().items.find(({ id }) => isResultOf(state.problem, id)) ?? {};
  const problem = state.problem && { ...state.problem, ...recipe };
  const work = await checkReadable(await captureSharedWork({ ...state, problem }));
  const blocks = [await dataBlock(STANDALONE.work, serializeWork(work))];
  await task.checkpoint(0);
  if (problem) {
    const results = unwrap(await viewer.serializeResults(problem.id));
    blocks.push(await dataBlock(STANDALONE.params, new Blob([JSON.stringify(studio().problem?.params ?? [])])));
    blocks.push(await dataBlock(STANDALONE.results, results));
  }
  const page = await template();
  await task.checkpoint(0);
  const slot = page.indexOf(STANDALONE.slot);
  const title = `<title>${escapeXml(titleOfWork(state))}</title>\n`;
  const parts = [page.slice(0, slot), title, ...blocks, page.slice(slot + STANDALONE.slot.length)];
  return new Blob(parts, { type: "text/html" });
}
