import { type ReactNode, useEffect, useState } from "react";
import type { IncomingFile } from "../../session/files/user-file.ts";
import { openUserFiles } from "../../store/arrival.ts";
import { notify } from "../../store/notices.ts";
import { SAMPLE_DRAG_TYPE, SAMPLES } from "../../store/samples.ts";
import { chooseSample } from "../../store/work/address.ts";

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  // The reader gives a hundred at a time.
  while (true) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}

async function filesUnder(entry: FileSystemEntry): Promise<IncomingFile[]> {
  const path = entry.fullPath.replace(/^\//, "");
  try {
    if (entry.isFile) {
      const blob = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
      return [{ path, blob, isExplicit: false }];
    }
    const children = await entriesIn(entry as FileSystemDirectoryEntry);
    return (await Promise.all(children.filter(({ name }) => !name.startsWith(".")).map(filesUnder))).flat();
  } catch {
    notify({ level: "error", file: path, message: "The browser was not allowed to read this." });
    return [];
  }
}

/** The items of a drop must all be taken at once, before anything is awaited. */
async function droppedFiles({ items }: DataTransfer): Promise<IncomingFile[]> {
  const found = [...items].map((item) => {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    if (entry?.isDirectory) return filesUnder(entry);
    return file ? [{ path: file.name, blob: file, isExplicit: true }] : [];
  });
  return (await Promise.all(found)).flat();
}

/** Takes files, folders and samples that are dropped anywhere on the page. */
export function DropTarget(): ReactNode {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const onFiles = (
      type: "dragenter" | "dragover" | "dragleave" | "drop",
      handle: (data: DataTransfer) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.some((kind) => kind === "Files" || kind === SAMPLE_DRAG_TYPE)) return;
        event.preventDefault();
        event.stopPropagation();
        handle(event.dataTransfer);
      };
      addEventListener(type, listener, { capture: true, signal: listening.signal });
    };
    onFiles("dragenter", () => setDepth((entered) => entered + 1));
    onFiles("dragleave", () => setDepth((entered) => Math.max(entered - 1, 0)));
    onFiles("dragover", () => {});
    onFiles("drop", (data) => {
      setDepth(0);
      const sample = SAMPLES.find(({ file }) => file === data.getData(SAMPLE_DRAG_TYPE));
      void (sample ? chooseSample(sample) : droppedFiles(data).then(openUserFiles));
    });
    return () => listening.abort();
  }, []);
  return depth > 0 && <div className="drop-target">Drop to open</div>;
}
