import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../test-support/command.ts";
import { ACCEPTED_IN_BUNDLES, ACCEPTED_IN_SOURCES } from "./accepted.ts";
import { checkScripts } from "./scripts.ts";
import { checkStyles } from "./styles.ts";
import { browsersLacking } from "./support.ts";

const NOT_FOR_BROWSERS = /\.test\.ts$|^src\/(cli|library|kernels\/wasm)\//;
const ADVICE = "Do without these, or test for them and list them in tools/compatibility/accepted.ts";

function filesIn(folder, pattern) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => pattern.test(name));
  return names.map((name) => `${folder}/${name.replaceAll("\\", "/")}`);
}

function described(findings) {
  const lines = findings.map(
    ({ feature, file, line }) => `${file}:${line}: ${feature} is not in ${browsersLacking(feature)}`,
  );
  return [...new Set(lines)];
}

test("the sources use only what every supported browser has", () => {
  const findings = checkScripts(filesIn("src", /\.tsx?$/).filter((file) => !NOT_FOR_BROWSERS.test(file)));
  const unlisted = findings.filter(({ file, feature }) => !ACCEPTED_IN_SOURCES[file]?.[feature]);
  expect(described(unlisted), ADVICE).toEqual([]);
});

test("so do the built scripts and styles, with the dependencies in them", () => {
  const [scripts, styles] = [filesIn("dist/studio", /\.js$/), filesIn("dist/studio", /\.css$/)];
  expect(Math.min(scripts.length, styles.length)).toBeGreaterThan(0);
  const findings = [
    ...checkScripts(scripts),
    ...styles.flatMap((file) => checkStyles(file, readFileSync(file, "utf8"))),
  ];
  const accepted = [
    ...Object.values(ACCEPTED_IN_BUNDLES),
    ...Object.values(ACCEPTED_IN_SOURCES).map(Object.keys),
  ].flat();
  const unlisted = findings.filter(({ feature }) => !accepted.some((each) => `${feature}.`.startsWith(`${each}.`)));
  expect(described(unlisted), ADVICE).toEqual([]);
});

const TOO_NEW = {
  'URL.canParse("a")': "api.URL.canParse_static",
  'window.URL.parse("a")': "api.URL.parse_static",
  "const { canParse } = URL": "api.URL.canParse_static",
  "Promise.withResolvers()": "javascript.builtins.Promise.withResolvers",
  "Object.groupBy([], String)": "javascript.builtins.Object.groupBy",
  'Map["groupBy"]([], String)': "javascript.builtins.Map.groupBy",
  "Array.fromAsync([])": "javascript.builtins.Array.fromAsync",
  "AbortSignal.any([])": "api.AbortSignal.any_static",
  "const s = new Set(); s.union(s)": "javascript.builtins.Set.union",
  "new Map().values().map(String)": "javascript.builtins.Iterator.map",
  "new Uint8Array().toBase64()": "javascript.builtins.Uint8Array.toBase64",
  "document.body.checkVisibility()": "api.Element.checkVisibility",
  "requestIdleCallback(() => {})": "api.Window.requestIdleCallback",
  "new Float16Array()": "javascript.builtins.Float16Array",
  "/[a--b]/v": "javascript.builtins.RegExp.unicodeSets",
};

const ONLY_WITH_TYPES = {
  "function* all() {}; all().filter(Boolean)": "javascript.builtins.Iterator.filter",
  'new URLSearchParams("a").size': "api.URLSearchParams.size",
  "(answer: Response) => answer.bytes()": "api.Response.bytes",
  '<div popover="auto" />': "html.global_attributes.popover",
};

const OLD_ENOUGH = [
  "[1].toSorted().findLast(Boolean)",
  "Object.values({}).map(String); [...new Set().values()].filter(Boolean)",
  "class Box { difference() {} }; const b = new Box(); b.difference()",
  'new CompressionStream("gzip")',
];

test.each([
  ["source.tsx", { ...TOO_NEW, ...ONLY_WITH_TYPES }],
  ["bundle.js", TOO_NEW],
])("what is too new is found in %s, and nothing else", (name, cases) => {
  const file = join(scratchFolder(), name);
  writeFileSync(file, [...Object.keys(cases), ...OLD_ENOUGH, "export {}"].join(";\n"));
  const found = checkScripts([file]).sort((a, b) => a.line - b.line);
  expect(found).toEqual(Object.values(cases).map((feature, at) => ({ feature, file, line: at + 1 })));
});

test.each([
  ["a { field-sizing: content }", "css.properties.field-sizing"],
  ["a { text-wrap: balance }", "css.properties.text-wrap"],
  ["a { transition-timing-function: linear(0, 1) }", "css.types.easing-function.linear-function"],
  ["a { color: light-dark(red, blue) }", "css.types.color.light-dark"],
  ["a { color: rgb(from red r g b) }", "css.types.color.rgb.relative_syntax"],
  ["a { grid-template-columns: subgrid }", "css.properties.grid-template-columns.subgrid"],
  ["a { width: 2rcap }", "css.types.length.rcap"],
  ["a { backdrop-filter: none }", "css.properties.backdrop-filter"],
  ["a:popover-open {}", "css.selectors.popover-open"],
  ["a { b {} }", "css.selectors.nesting"],
  ["@starting-style {}", "css.at-rules.starting-style"],
  ["@media (scripting: none) {}", "css.at-rules.media.scripting"],
])("%s is found", (text, feature) => {
  expect(checkStyles("a.css", text)).toContainEqual({ feature, file: "a.css", line: 1 });
});

test("styles that are old enough, or that have their prefix, pass", () => {
  const text = "a:has(b) { height: 9dvh; -webkit-backdrop-filter: none; backdrop-filter: none; top: calc(1px) }";
  expect(checkStyles("a.css", text)).toEqual([]);
});
