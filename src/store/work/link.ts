import { InputError } from "../../core/base/errors.ts";
import { fromBase64Url, toBase64Url } from "../../core/formats/bytes/base64.ts";
import { type FileContent, fromLaterVersion, parseSnapshot, type Work } from "./snapshot.ts";

const LINK_VERSION = 1;
const LINK = /^#v(\d+)\.(.*)$/s;
/** A few bytes can unpack to gigabytes. No link that we write comes near this. */
const MAX_LINK_BYTES = 2 ** 24;
const DAMAGED = "This link is damaged, or was cut short on its way. Copy the whole of it, or ask for it again.";

export async function deflate(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await new Response(blob.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer());
}

export async function inflate(bytes: Uint8Array<ArrayBuffer>, limit: number = Infinity): Promise<ArrayBuffer> {
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    pieces.push(next.value);
    size += next.value.length;
    if (size <= limit) continue;
    await reader.cancel();
    throw new InputError(`This link unpacks to more than ${limit / 2 ** 20} MB, which is the limit.`);
  }
  return new Blob(pieces).arrayBuffer();
}

/** The snapshot as JSON, a zero byte, and the bytes of its files in their order. */
export function serializeWork({ snapshot, contents }: Work): Blob {
  const files = snapshot.files.map((file) => ({ ...file, size: contents.get(file.path)?.blob.size }));
  const blobs = files.flatMap(({ path }) => contents.get(path)?.blob ?? []);
  return new Blob([JSON.stringify({ ...snapshot, files }), "\0", ...blobs]);
}

export function deserializeWork(buffer: ArrayBuffer, what: string): Work {
  const bytes = new Uint8Array(buffer);
  const end = bytes.includes(0) ? bytes.indexOf(0) : bytes.length;
  const snapshot = parseSnapshot(new TextDecoder().decode(bytes.subarray(0, end)), what);
  const contents = new Map<string, FileContent>();
  let at = end + 1;
  for (const { path, size } of snapshot.files) {
    if (size === undefined) continue;
    if (at + size > bytes.length) throw new InputError(`${what} is damaged: a file in it is cut short.`);
    contents.set(path, { blob: new Blob([bytes.subarray(at, at + size)]) });
    at += size;
  }
  return { snapshot, contents };
}

export function isLink(fragment: string): boolean {
  return LINK.test(fragment);
}

export async function fragmentOf(work: Work): Promise<string> {
  const text = toBase64Url(await deflate(serializeWork(work)));
  // Programs that find links in text take a last dash or underscore for punctuation.
  return `#v${LINK_VERSION}.${text.replace(/[-_]$/, "$&=")}`;
}

export async function workInFragment(fragment: string): Promise<Work> {
  const [, version, payload = ""] = LINK.exec(fragment) ?? [];
  if (Number(version) > LINK_VERSION) throw fromLaterVersion("This link");
  // Mail programs wrap long links, and sentences leave their punctuation on them.
  const bytes = fromBase64Url(payload.replace(/%[\da-f]{2}|[^\w-]/gi, ""));
  if (!bytes) throw new InputError(DAMAGED);
  try {
    return deserializeWork(await inflate(bytes, MAX_LINK_BYTES), "This link");
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(DAMAGED);
  }
}
