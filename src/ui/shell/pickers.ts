import { openFiles } from "../../store/files.ts";

export const FILE_INPUT = "file-input";
export const FOLDER_INPUT = "folder-input";

export function pickFiles(): void {
  document.getElementById(FILE_INPUT)?.click();
}

export function pickFolder(): void {
  document.getElementById(FOLDER_INPUT)?.click();
}

export function openPicked(input: HTMLInputElement): void {
  const files = [...(input.files ?? [])];
  // So that picking the same file again opens it again.
  input.value = "";
  void openFiles(
    files.map((file) => ({
      path: file.webkitRelativePath || file.name,
      blob: file,
      isChosen: !file.webkitRelativePath,
    })),
  );
}

export function download(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
