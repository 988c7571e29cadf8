import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FILE_TYPES, FORMATS, OUTPUTS } from "./format-table.ts";
import { COMPANION_SUFFIXES, DATA_SUFFIXES, PROBED_SUFFIXES, suffixOf } from "./paths.ts";
import { loadReader } from "./read-file.ts";
import { outputsBySuffix, writerOf } from "./write.ts";

const rows = Object.entries(FORMATS).filter(([name]) => name !== "zip");
const foldersWith = (file) =>
  readdirSync("src/core/formats", { recursive: true })
    .map((path) => path.split(/[/\\]/))
    .filter((parts) => parts[1] === file)
    .map(([folder]) => folder);

/** With columns as wide as the formatter makes them. */
function markdown(titles, lines) {
  const widths = titles.map((title, column) => Math.max(title.length, ...lines.map((cells) => cells[column].length)));
  return [titles, widths.map((width) => "-".repeat(width)), ...lines]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |\n`)
    .join("");
}

test("every reader and writer has a row", () => {
  const writing = rows.filter(([, { outputs }]) => outputs);
  expect(foldersWith("reader.ts").sort()).toEqual(rows.map(([name]) => name).sort());
  expect(foldersWith("writer.ts").sort()).toEqual(writing.map(([name]) => name).sort());
});

test.each(rows)("the reader and the writers of %s do what its row promises", async (name, row) => {
  const reader = await loadReader(name);
  expect(reader.read).toBeTypeOf("function");
  expect("readSeries" in reader).toBe(row.hasNumberedSeries === true);
  expect("namedFiles" in reader).toBe(Object.values(row.types).some(({ namesFiles }) => namesFiles));
  for (const output of Object.keys(row.outputs ?? {})) expect(writerOf(output).write).toBeTypeOf("function");
});

test("no two formats give one name to a type of file or to an output", () => {
  const namesOf = (part) => Object.values(FORMATS).flatMap((row) => Object.keys(row[part] ?? {}));
  expect(Object.keys(FILE_TYPES)).toEqual(namesOf("types"));
  expect(Object.keys(OUTPUTS)).toEqual(namesOf("outputs"));
});

test("every suffix that is looked for or written is one that a dropped folder is searched for", () => {
  const siblings = Object.values(FILE_TYPES).flatMap(({ siblings = [] }) => siblings);
  const written = ["mesh", "fields", "series"].flatMap((content) => [...outputsBySuffix(content).keys()]);
  for (const suffix of [...siblings, ...written, ...PROBED_SUFFIXES]) {
    expect([...DATA_SUFFIXES, ...COMPANION_SUFFIXES]).toContain(suffixOf(suffix));
  }
});

test("the table imports no code, since the first screen loads it", () => {
  expect(readFileSync("src/core/formats/format-table.ts", "utf8")).not.toMatch(/^import (?!type)|import\(/m);
});

test("the tables of the manual are those of the table of formats", async () => {
  const read = Object.values(FORMATS).flatMap(({ programs, types, hasNumberedSeries }) => {
    const files = Object.values(types).map(({ title, help }) => [title, help]);
    if (hasNumberedSeries)
      files.push(["Numbered files", "Those whose names differ in their last number make a branch."]);
    return files.map((cells) => [programs.join(", ") || "Any", ...cells]);
  });
  const written = Object.values(OUTPUTS).map(({ suffixes, help }) => [
    [...new Set(Object.values(suffixes))].map((suffix) => `\`${suffix}\``).join(", "),
    help,
  ]);
  const tables = {
    read: markdown(["Program", "File", "Supported"], read),
    written: markdown(["Format", "As"], written),
  };
  const page = readFileSync("docs/formats.md", "utf8").replace(
    /(<!-- Generated from \S+: (\w+) -->\n).*?(?=<!-- End of \2 -->)/gs,
    (_, opening, name) => `${opening}\n${tables[name]}\n`,
  );
  await expect(page).toMatchFileSnapshot("../../../docs/formats.md");
});
