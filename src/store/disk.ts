// The browser's own ways to and from the user's disk.

export const FILE_INPUT = "file-input";
export const FOLDER_INPUT = "folder-input";

export function pickFiles(): void {
  document.getElementById(FILE_INPUT)?.click();
}

export function pickFolder(): void {
  document.getElementById(FOLDER_INPUT)?.click();
}

export function download(blob: Blob, name: string): void {
  // Some browsers add ".txt" to the name of what they take for plain text.
  const typed = ["", "text/plain"].includes(blob.type) ? blob.slice(0, blob.size, "application/octet-stream") : blob;
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(typed), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
