import { mkdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TextChunks } from "../src/core/formats/rheolef/write.ts";

/** Large inputs are made here once, and kept for the next run. */
export const SCRATCH = join(tmpdir(), "weakform-bench");
mkdirSync(SCRATCH, { recursive: true });

export function writeText(path: string, text: TextChunks): void {
  writeFileSync(path, "");
  for (const piece of text) writeFileSync(path, piece, { flag: "a" });
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function milliseconds(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export function printTable(
  title: string,
  columns: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): void {
  const written = rows.map((row) =>
    row.map((cell) => (typeof cell === "number" ? String(Number(cell.toPrecision(3))) : cell)),
  );
  const lines = [columns, columns.map(() => "---"), ...written].map((row) => `| ${row.join(" | ")} |`);
  console.log(`\n## ${title}\n\n${lines.join("\n")}`);
}
