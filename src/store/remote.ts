// Files that are fetched rather than dropped.
import { InputError, serializeError } from "../core/base/errors.ts";
import { parseUrl } from "../core/base/url.ts";
import { quote } from "../core/base/wording.ts";
import { baseName, folderOf } from "../core/formats/paths.ts";
import type { IncomingFile } from "../session/files/user-file.ts";
import { notify } from "./notices.ts";
import { studioAddress } from "./own-address.ts";
import { viewer } from "./viewer-worker.ts";

/** A browser refuses thousands of requests at once. */
const MAX_CONCURRENT_FETCHES = 16;
/** Files may name each other without end. */
const MAX_NAMED_FILES = 10_000;

async function mapInBatches<Input, Output>(
  inputs: readonly Input[],
  work: (input: Input) => Promise<Output[]>,
): Promise<Output[]> {
  const outputs: Output[][] = [];
  for (let from = 0; from < inputs.length; from += MAX_CONCURRENT_FETCHES) {
    outputs.push(...(await Promise.all(inputs.slice(from, from + MAX_CONCURRENT_FETCHES).map(work))));
  }
  return outputs.flat();
}

function urlOf(address: string): URL {
  const url = parseUrl(address, studioAddress());
  if (!url || !/^https?:$/.test(url.protocol)) throw new InputError(`${quote(address)} is not a web address.`);
  const isLocal = url.origin === location.origin || ["localhost", "127.0.0.1"].includes(url.hostname);
  if (url.protocol === "http:" && !isLocal) {
    throw new InputError(`Files are fetched from other sites over https only, and ${url.origin} is not.`);
  }
  return url;
}

/** The browser hides why a request failed. A `no-cors` request distinguishes a CORS refusal from a host that is down. */
async function whyUnreachable(url: URL): Promise<string> {
  if (!navigator.onLine) return "It could not be fetched, as this device is offline.";
  const request: RequestInit = { mode: "no-cors", method: "HEAD", credentials: "omit" };
  const isOwn = url.origin === location.origin;
  const answers = !isOwn && (await fetch(url, request).then(Boolean, () => false));
  const remedy = `It must send the header "Access-Control-Allow-Origin: *". Or put the file on the studio's own site, or download it and drop it here.`;
  if (answers) return `${url.host} does not let other sites read its files (CORS). ${remedy}`;
  // An isolated page is refused even that.
  if (!isOwn && crossOriginIsolated) {
    return `${url.host} does not answer, or does not let other sites read its files (CORS). ${remedy}`;
  }
  return `${url.host} does not answer. Check the address and the connection.`;
}

async function fetchBlob(address: string): Promise<Blob> {
  const url = urlOf(address);
  try {
    const response = await fetch(url);
    if (response.ok) return await response.blob();
    throw new InputError(`It could not be fetched: ${url.host} answers ${response.status} for ${url.pathname}.`);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(await whyUnreachable(url));
  }
}

/** Returns those that arrive, and reports the others. */
export function fetchFiles(files: readonly { path: string; address: string }[]): Promise<IncomingFile[]> {
  return mapInBatches(files, async ({ path, address }) => {
    try {
      return [{ path, address, blob: await fetchBlob(address), isExplicit: true }];
    } catch (error) {
      notify({ level: "error", ...serializeError(error, path) });
      return [];
    }
  });
}

/** Files that were fetched before, by their addresses. An archive is fetched once for all of its members. */
export async function fetchAgain(addresses: readonly string[]): Promise<Map<string | undefined, IncomingFile>> {
  const wholes = new Set(addresses.map((address) => address.replace(/#.*/s, "")));
  const files = await fetchFiles([...wholes].map((address) => ({ path: baseName(address), address })));
  return new Map((await viewer.expandArchives(files)).map((file) => [file.address, file]));
}

function pathOfAddress(address: string): string {
  const { host, pathname } = new URL(address);
  return host + pathname.replace(/(%[\da-f]{2})+/gi, (codes) => new URLSearchParams(`=${codes}`).get("") ?? codes);
}

/** A name is a path beside the file that has it, whatever it looks like, so a file cannot send us to another site. */
function addressBeside(name: string, referrer: string): string {
  const parts = name.split(/[/\\]/).filter((part) => part !== "");
  return new URL(`./${parts.map(encodeURIComponent).join("/")}`, referrer).href;
}

/** The first of some names that the host has. A missing file is reported later, by the reader that needs it. */
async function fetchFirstAvailable(
  names: readonly string[],
  referrer: string,
  known: Set<string>,
): Promise<IncomingFile[]> {
  const addresses = names.map((name) => addressBeside(name, referrer));
  if (addresses.some((address) => known.has(address)) || known.size > MAX_NAMED_FILES) return [];
  for (const address of addresses) known.add(address);
  for (const address of addresses) {
    const blob = await fetchBlob(address).catch(() => undefined);
    // Some hosts answer every unknown address with a page.
    if (blob && !blob.type.startsWith("text/html"))
      return [{ path: pathOfAddress(address), address, blob, isExplicit: true }];
  }
  return [];
}

/** Paths from the deepest folder that holds them all. */
function withShortPaths(files: readonly IncomingFile[]): IncomingFile[] {
  let folder = folderOf(files[0]?.path ?? "");
  while (!files.every(({ path }) => path.startsWith(folder))) folder = folderOf(folder.slice(0, -1));
  return files.map((file) => ({ ...file, path: file.path.slice(folder.length) || "download" }));
}

/** The files at some addresses, then the meshes, pieces and frames that they name. */
export async function fetchWithDependencies(addresses: readonly string[]): Promise<IncomingFile[]> {
  const asked = addresses.map((address) => urlOf(address).href.replace(/#.*/s, ""));
  const known = new Set(asked);
  const files = await fetchFiles(asked.map((address) => ({ path: pathOfAddress(address), address })));
  for (const { path, blob, address = "" } of files) {
    const named = await viewer.referencedNames({ path, blob });
    files.push(...(await mapInBatches(named, (names) => fetchFirstAvailable(names, address, known))));
  }
  return withShortPaths(files);
}
