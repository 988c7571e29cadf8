// Work in the browser's storage. Several tabs, and several releases, may use it at once.
import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from "idb";
import type { FileContent } from "./snapshot.ts";

const DATABASE = "weakform";
const DATABASE_VERSION = 1;
/** How many unedited records are retained from each source. Edited ones stay until the user removes them. */
const MAX_UNEDITED = 12;

/** A piece of work as it is stored. Its keys never change. */
export interface WorkRecord {
  readonly id: string;
  /** Different for every write. */
  readonly stamp: string;
  readonly title: string;
  readonly savedAt: number;
  /** Whether it holds edited text or named views. */
  readonly isEdited: boolean;
  /** What brought it: the user, an address such as a link, or the `weakform` command. */
  readonly source: "user" | "address" | "command";
  /** What the command was serving. */
  readonly launch?: string;
  readonly snapshot: unknown;
  /** The paths of its files, with their keys in the store of files. */
  readonly fileKeys: readonly (readonly [string, string])[];
}

/** Safari's private windows refuse a Blob, but take its bytes. */
type Bytes = Blob | ArrayBuffer;

interface Schema extends DBSchema {
  works: { key: string; value: WorkRecord };
  files: { key: string; value: Bytes };
  thumbnails: { key: string; value: Bytes };
}

const STORES = ["works", "files", "thumbnails"] as const;
type WriteTransaction = IDBPTransaction<Schema, typeof STORES, "readwrite">;

let opening: Promise<IDBPDatabase<Schema>> | undefined;

async function database(): Promise<IDBPDatabase<Schema>> {
  const forget = (): void => {
    opening = undefined;
  };
  opening ??= openDB<Schema>(DATABASE, DATABASE_VERSION, {
    upgrade(fresh, oldVersion) {
      if (oldVersion < 1) {
        fresh.createObjectStore("works", { keyPath: "id" });
        fresh.createObjectStore("files");
        fresh.createObjectStore("thumbnails");
      }
    },
    // Another tab wants to upgrade or clear it.
    blocking(_current, _wanted, { target }) {
      (target as IDBDatabase).close();
      forget();
    },
    terminated: forget,
  });
  opening.catch(forget);
  return opening;
}

/** iOS cuts the connection of a tab in the background, and sends no event. So `work` may run again on a new one. */
async function withConnection<Result>(work: (connection: IDBPDatabase<Schema>) => Promise<Result>): Promise<Result> {
  const connection = await database();
  try {
    return await work(connection);
  } catch (error) {
    if (!["InvalidStateError", "UnknownError"].includes(Object(error).name)) throw error;
    connection.close();
    if ((await opening) === connection) opening = undefined;
    return work(await database());
  }
}

function withTransaction<Result>(work: (transaction: WriteTransaction) => Promise<Result>): Promise<Result> {
  return withConnection(async (connection) => {
    const transaction = connection.transaction(STORES, "readwrite");
    const [result] = await Promise.all([work(transaction), transaction.done]);
    return result;
  });
}

/** Stores them as Blobs if the browser allows that, since a Blob is copied without passing through memory. */
async function putBlobs(name: "files" | "thumbnails", blobs: readonly (readonly [string, Blob])[]): Promise<void> {
  try {
    const { store, done } = (await database()).transaction(name, "readwrite");
    await Promise.all([done, ...blobs.map(async ([key, blob]) => store.put(blob, key))]);
  } catch (error) {
    if (Object(error).name === "QuotaExceededError") throw error;
    for (const [key, blob] of blobs) {
      const bytes = await blob.arrayBuffer();
      await withConnection((connection) => connection.put(name, bytes, key));
    }
  }
}

function blobOf(stored: Bytes | undefined): Blob | undefined {
  return stored instanceof ArrayBuffer ? new Blob([stored]) : stored;
}

export function newKey(): string {
  return [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("-");
}

export function newestFirst(works: WorkRecord[]): WorkRecord[] {
  return works.sort((a, b) => b.savedAt - a.savedAt);
}

/** Removes the oldest unedited work, and whatever no work refers to. */
async function prune(transaction: WriteTransaction): Promise<void> {
  const all = newestFirst(await transaction.objectStore("works").getAll());
  const unedited = new Map<WorkRecord["source"], number>();
  const retained = all.filter(({ isEdited, source }) => {
    if (!isEdited) unedited.set(source, (unedited.get(source) ?? 0) + 1);
    return isEdited || (unedited.get(source) ?? 0) <= MAX_UNEDITED;
  });
  const used = new Set(retained.flatMap(({ id, fileKeys }) => [id, ...fileKeys.map(([, key]) => key)]));
  for (const name of STORES) {
    const store = transaction.objectStore(name);
    for (const key of await store.getAllKeys()) if (!used.has(key)) await store.delete(key);
  }
}

/**
 * Replaces the work of this id only if it has one of the `known` stamps. Otherwise another tab has changed it, and
 * this is stored under a new id. It returns the id that was used.
 */
export function putWork(work: WorkRecord, known: readonly string[]): Promise<string> {
  return withTransaction(async (transaction) => {
    const works = transaction.objectStore("works");
    const existing = await works.get(work.id);
    const id = !existing || known.includes(existing.stamp) ? work.id : newKey();
    await works.put({ ...work, id });
    if (existing?.id !== id || String(existing.fileKeys) !== String(work.fileKeys)) await prune(transaction);
    return id;
  });
}

/** A key always stands for the same bytes, so a file that is there is not written again. */
export async function putFiles(files: ReadonlyMap<string, Blob>): Promise<void> {
  const existing = new Set(await withConnection((connection) => connection.getAllKeys("files")));
  const missing = [...files].filter(([key]) => !existing.has(key));
  if (missing.length > 0) await putBlobs("files", missing);
}

export async function putThumbnail(id: string, image: Blob): Promise<void> {
  await putBlobs("thumbnails", [[id, image]]);
}

export async function thumbnailOf(id: string): Promise<Blob | undefined> {
  return blobOf(await withConnection((connection) => connection.get("thumbnails", id)));
}

export function removeWork(id: string): Promise<void> {
  return withTransaction(async (transaction) => {
    await transaction.objectStore("works").delete(id);
    await prune(transaction);
  });
}

export async function allWorks(): Promise<WorkRecord[]> {
  return newestFirst(await withConnection((connection) => connection.getAll("works")));
}

export async function workOf(id: string): Promise<WorkRecord | undefined> {
  return withConnection((connection) => connection.get("works", id));
}

export async function contentsOf({ fileKeys }: WorkRecord): Promise<Map<string, FileContent>> {
  if (fileKeys.length === 0) return new Map();
  const stored = await withConnection((connection) => {
    const { store } = connection.transaction("files");
    return Promise.all(fileKeys.map(([, key]) => store.get(key)));
  });
  const blobs = stored.map(blobOf);
  return new Map(fileKeys.flatMap(([path, key], at) => (blobs[at] ? [[path, { key, blob: blobs[at] }]] : [])));
}
