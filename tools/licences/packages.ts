// From the modules of a bundle to their packages, and what those say about their licences.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { normalizePath, parseSync } from "vite";
import { COPYRIGHT_HOLDERS } from "./embedded.ts";

/** Those whose terms the notices meet. Read another before adding it. */
const KNOWN_LICENCES = [
  "0BSD",
  "Apache-2.0",
  "BSD-2-Clause",
  "BSD-3-Clause",
  "CC0-1.0",
  "ISC",
  "MIT",
  "MPL-2.0",
  "OFL-1.1",
  "Unlicense",
  "Zlib",
];
const LICENCE_FILE = /^(licen[cs]e|copying)/i;
const NOTICE_FILE = /^(notice|copyright)/i;
const COPYRIGHT = /Copyright (\([cC]\)|©|\d{4})|\([cC]\) (\d{4}|[A-Z])/;

/** Code that a tool writes into the bundle. */
const GENERATED: readonly [RegExp, string][] = [
  [/\?assemblyscript$/, "assemblyscript"],
  [/^\0?(rolldown|@oxc-project)/, "rolldown"],
  [/^\0?(__)?vite|\?worker/, "vite"],
];

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: unknown;
  readonly author?: string | { readonly name: string };
  readonly repository?: string | { readonly url: string };
}

export interface Package {
  readonly name: string;
  readonly version: string;
  /** Identifiers of SPDX, all of which apply. */
  readonly licences: readonly string[];
  readonly repository?: string;
  readonly hasLicenceFile: boolean;
  /** Its licence and notice files, and the notices in the comments of its bundled code. */
  readonly texts: readonly string[];
}

function folderOf(id: string): string | undefined {
  const tool = GENERATED.find(([pattern]) => pattern.test(id))?.[1];
  const path = tool ? `${process.cwd()}/node_modules/${tool}/` : id.replace(/^\0/, "");
  return /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(normalizePath(path))?.[0];
}

/** The minifier drops them. */
function noticesInComments(path: string): string[] {
  const code = /\.[cm]?js$/.test(path) && existsSync(path) ? readFileSync(path, "utf8") : "";
  if (!COPYRIGHT.test(code)) return [];
  const blocks: string[] = [];
  let lastEnd = -Infinity;
  for (const { type, value, start, end } of parseSync(path, code).comments) {
    const continues = type === "Line" && start === lastEnd + 1;
    blocks.push(continues ? `${blocks.pop()}\n${value}` : value);
    lastEnd = end;
  }
  return blocks.filter((block) => COPYRIGHT.test(block)).map((block) => block.replace(/^[ \t*!]+/gm, "").trim());
}

function licencesOf({ name, license }: Manifest): string[] {
  const licences = typeof license === "string" ? license.replace(/[()]/g, "").split(" AND ") : [];
  if (licences.length > 0 && licences.every((licence) => KNOWN_LICENCES.includes(licence))) return licences;
  const stated = license === undefined ? "states no licence" : `has the licence ${JSON.stringify(license)}`;
  throw new Error(`The bundled package ${name} ${stated}. Those that may be bundled are ${KNOWN_LICENCES.join(", ")}.`);
}

function copyrightOf({ name, author }: Manifest): string {
  const holder = COPYRIGHT_HOLDERS[name] ?? (typeof author === "object" ? author.name : author);
  if (holder) return `Copyright (c) ${holder}`;
  throw new Error(`The bundled package ${name} has no licence file and no author. Add it to COPYRIGHT_HOLDERS.`);
}

function repositoryOf({ repository }: Manifest): string | undefined {
  const address = typeof repository === "object" ? repository.url : repository;
  return address
    ?.replace(/^(git\+)?(https?|git|ssh):\/\/(git@)?/, "https://")
    .replace(/^(github:)?(?=[\w-]+\/)/, "https://github.com/")
    .replace(/\.git$/, "");
}

function readPackage(folder: string, modules: readonly string[]): Package {
  const manifest: Manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const licences = licencesOf(manifest);
  const names = readdirSync(folder).sort();
  const hasLicenceFile = names.some((name) => LICENCE_FILE.test(name));
  const files = [LICENCE_FILE, NOTICE_FILE]
    .flatMap((pattern) => names.filter((name) => pattern.test(name)))
    .map((name) => readFileSync(join(folder, name), "utf8"))
    // The rest of Vite's file is about its own dependencies, which stay out of a bundle.
    .map((text) => (manifest.name === "vite" ? text.split("# Licenses of bundled dependencies")[0] : text));
  const texts = [...(hasLicenceFile ? [] : [copyrightOf(manifest)]), ...files, ...modules.flatMap(noticesInComments)];
  const tidy = texts.map((text) => text.replaceAll("\r", "").trim());
  const { name, version } = manifest;
  return { name, version, licences, repository: repositoryOf(manifest), hasLicenceFile, texts: [...new Set(tidy)] };
}

/** It throws if one of them has no known licence. */
export function packagesOf(modules: Iterable<string>): Package[] {
  const byFolder = new Map<string, string[]>();
  for (const id of [...modules].sort()) {
    const folder = folderOf(id);
    if (folder) byFolder.set(folder, [...(byFolder.get(folder) ?? []), id]);
  }
  const packages = [...byFolder].map(([folder, ids]) => readPackage(folder, ids));
  return packages.sort((a, b) => a.name.localeCompare(b.name, "en"));
}
