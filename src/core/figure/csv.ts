/** Text that begins with = + - or @ would be run as a formula by a spreadsheet, so it gets an apostrophe. */
function csvCell(content: string | number | undefined): string {
  if (typeof content !== "string") return Number.isFinite(content) ? String(content) : "";
  return `"${content.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"`;
}

export function csvLine(cells: readonly (string | number | undefined)[]): string {
  return `${cells.map(csvCell).join(",")}\r\n`;
}
