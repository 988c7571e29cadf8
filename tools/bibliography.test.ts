import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

const BIBLIOGRAPHY = join("docs", "bibliography.md");

/** A key is a surname and a year, alone in its square brackets. */
const keysIn = (path) =>
  Array.from(readFileSync(path, "utf8").matchAll(/\[([A-Z][A-Za-z]+\d{4}[a-z]?)\]/g), ([, key]) => key);

const listed = keysIn(BIBLIOGRAPHY);
const citations = ["src", "docs"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => /\.(tsx?|md)$/.test(path) && path !== BIBLIOGRAPHY)
  .flatMap((path) => keysIn(path).map((key) => ({ key, path })));

test("every key that is cited is in the bibliography", () => {
  expect(citations.length).toBeGreaterThan(0);
  expect(citations.filter(({ key }) => !listed.includes(key))).toEqual([]);
});

test("every entry of the bibliography is cited, and has a key of its own", () => {
  expect(listed.filter((key) => !citations.some((citation) => citation.key === key))).toEqual([]);
  expect(listed).toEqual([...new Set(listed)]);
});
