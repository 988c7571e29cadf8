import { InputError } from "../../core/base/errors.ts";
import type { FrameStorage } from "../../session/results/recording.ts";

/** The part of the origin private file system that a worker has. */
interface AccessHandle {
  read(into: Float64Array, options: { at: number }): number;
  write(from: Float64Array, options: { at: number }): number;
  close(): void;
}

type SyncFileHandle = FileSystemFileHandle & { createSyncAccessHandle(): Promise<AccessHandle> };

const FOLDER = "spilled-frames";

async function spillFolder(): Promise<FileSystemDirectoryHandle> {
  return (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create: true });
}

/** Removes what closed tabs have left. The files of open tabs are locked, so they stay. */
export async function removeStaleSpillFiles(): Promise<void> {
  const folder = (await spillFolder()) as FileSystemDirectoryHandle & { keys(): AsyncIterable<string> };
  for await (const name of folder.keys()) await folder.removeEntry(name).catch(() => {});
}

/** A file in the origin private file system, for the frames that exceed the memory budget. */
export class SpillFile implements FrameStorage {
  private size = 0;

  private constructor(
    private readonly handle: AccessHandle,
    private readonly remove: () => Promise<void>,
  ) {}

  static async create(): Promise<SpillFile> {
    const folder = await spillFolder();
    const name = `${Date.now()}-${Math.random()}`;
    const file = (await folder.getFileHandle(name, { create: true })) as SyncFileHandle;
    return new SpillFile(await file.createSyncAccessHandle(), () => folder.removeEntry(name));
  }

  put(values: Float64Array): () => Float64Array {
    const { length } = values;
    const at = this.size;
    if (this.handle.write(values, { at }) < values.byteLength) throw new InputError("The browser's storage is full.");
    this.size += values.byteLength;
    return (): Float64Array => {
      const stored = new Float64Array(length);
      if (this.handle.read(stored, { at }) === stored.byteLength) return stored;
      throw new InputError("The browser has cleared the storage that held this frame. Run the problem again.");
    };
  }

  async dispose(): Promise<void> {
    this.handle.close();
    await this.remove();
  }
}
