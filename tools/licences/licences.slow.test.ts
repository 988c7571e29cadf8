import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { expect, test } from "vitest";
import { scratchFolder } from "../../test-support/command.ts";
import { licenceFile, recordModules } from "./plugin.ts";

const packagesIn = (text) => [...text.matchAll(/^=+\n(\S+) \d\S*\n=+$/gm)].map((match) => match[1]);

test("the site's notices cover the page, its workers, fonts, WebAssembly and colours", () => {
  const text = readFileSync("dist/studio/licences.txt", "utf8");
  const fonts = ["@fontsource-variable/inter", "@fontsource-variable/jetbrains-mono", "katex"];
  const inWorkers = ["robust-predicates", "xz-decompress", "assemblyscript"];
  expect(packagesIn(text)).toEqual(
    expect.arrayContaining(["react", "three", "@cantoo/pdf-lib", "vite", ...fonts, ...inWorkers]),
  );
  expect(packagesIn(text)).not.toContain("vitest");
  for (const part of [
    readFileSync("LICENSE", "utf8").trim(),
    readFileSync("node_modules/mediabunny/LICENSE", "utf8").trim(),
    "https://www.npmjs.com/package/mediabunny/v/",
    "SIL OPEN FONT LICENSE",
    "Photopea",
    "Mozilla Foundation",
    "Igalia",
    "Cynthia Brewer",
    "Paul Tol",
  ]) {
    expect(text).toContain(part);
  }
  expect(text).not.toContain(process.cwd());
});

test("the command and the standalone page have notices of what is in them", () => {
  const command = packagesIn(readFileSync("dist/cli/licences.txt", "utf8"));
  expect(command).toEqual(expect.arrayContaining(["fflate", "@cantoo/pdf-lib", "@lezer/lr", "assemblyscript"]));
  expect(command).not.toContain("react");
  const page = packagesIn(readFileSync("dist/studio/standalone.txt", "utf8"));
  expect(page).toEqual(expect.arrayContaining(["react", "three", "@fontsource-variable/inter", "robust-predicates"]));
  expect(page).not.toContain("@codemirror/view");
  expect(packagesIn(readFileSync("dist/studio/licences.txt", "utf8"))).toEqual(expect.arrayContaining(page));
});

/** The notices of a program that uses one package, with this in its package.json. */
async function noticesWith(manifest) {
  const root = scratchFolder();
  const folder = join(root, "node_modules/sample");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "sample", version: "1.0.0", ...manifest }));
  writeFileSync(join(folder, "index.js"), "// Copyright 2001 An inner project\nconsole.log(1);");
  writeFileSync(join(root, "main.js"), 'import "sample";');
  const modules = new Set();
  const { output } = await build({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [recordModules(modules), licenceFile(modules, "client")],
    build: { write: false, rollupOptions: { input: join(root, "main.js") } },
  });
  return output.find(({ fileName }) => fileName === "licences.txt").source;
}

test("a package without a licence file gets the standard text, and keeps the notices in its comments", async () => {
  expect(await noticesWith({ license: "ISC", author: "The sample project" })).toMatch(
    /Copyright \(c\) The sample project.*Copyright 2001 An inner project.*Permission to use, copy, modify/s,
  );
});

test.each([
  [{}, "sample states no licence"],
  [{ license: "GPL-3.0-only" }, 'sample has the licence "GPL-3.0-only"'],
  [{ license: "MIT" }, "no licence file and no author"],
])("a package with %j fails the build", async (manifest, message) => {
  await expect(noticesWith(manifest)).rejects.toThrow(message);
});
