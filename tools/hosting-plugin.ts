import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { type Plugin, transformWithOxc } from "vite";
import { CONTENT_POLICY, MANIFEST_LINK } from "../src/cli/headers.ts";
import { DATA_SUFFIXES } from "../src/core/formats/paths.ts";
import { PROJECT_SUFFIX } from "../src/session/files/user-file.ts";
import { prepareFirstPaint } from "../src/ui/shell/first-paint.ts";

const SERVICE_WORKER = "src/worker/service-worker.ts";
/** The page on which the command exports pictures, and fonts in formats that only old browsers ask for. */
const NOT_CACHED = /^export\.html$|^assets\/export-page-|\.(ttf|woff)$/;

/** The policy allows no inline script. As an asset it comes from the cache on every visit but the first. */
const FIRST_PAINT_CODE = `(${prepareFirstPaint})();\n`;
const FIRST_PAINT_FILE = `assets/first-paint-${createHash("sha256").update(FIRST_PAINT_CODE).digest("hex").slice(0, 8)}.js`;

const MANIFEST = {
  name: "Weakform",
  description: "A finite element studio in the browser.",
  start_url: "./",
  scope: "./",
  display: "standalone",
  background_color: "#ffffff",
  theme_color: "#17657d",
  icons: [
    { src: "icon.svg", sizes: "any", type: "image/svg+xml" },
    { src: "icon-192.png", sizes: "192x192", type: "image/png" },
    { src: "icon-512.png", sizes: "512x512", type: "image/png" },
  ],
  file_handlers: [
    {
      action: "./",
      accept: {
        "application/x-weakform": [".wf", PROJECT_SUFFIX],
        "application/x-finite-element-data": DATA_SUFFIXES.filter((suffix) => suffix !== ".zip"),
      },
    },
  ],
  // A mesh that is opened after its field joins it.
  launch_handler: { client_mode: "focus-existing" },
};

async function writeServiceWorker(folder: string): Promise<void> {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll(sep, "/"))
    .filter((name) => statSync(join(folder, name)).isFile() && !NOT_CACHED.test(name))
    .sort();
  const hash = createHash("sha256");
  for (const name of files) hash.update(name).update(readFileSync(join(folder, name)));
  const build = JSON.stringify({ version: hash.digest("hex").slice(0, 16), files });
  const { code } = await transformWithOxc(readFileSync(SERVICE_WORKER, "utf8"), SERVICE_WORKER);
  writeFileSync(join(folder, "service-worker.js"), `const BUILD = ${build};\n${code.replace("export {};", "")}`);
}

/** What lets the built folder stand on any host: its own security policy, a manifest and a service worker. */
export function hosting(): Plugin {
  return {
    name: "hosting",
    apply: "build",
    applyToEnvironment: ({ name }) => name === "client",
    transformIndexHtml(html, { path }) {
      const policy = `<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}" />`;
      const firstPaint = `<script async fetchpriority="high" src="./${FIRST_PAINT_FILE}"></script>`;
      const lines = path === "/index.html" ? [policy, firstPaint, MANIFEST_LINK] : [policy];
      return html.replace(/<meta charset.*/, (charset) => [charset, ...lines].join("\n    "));
    },
    generateBundle() {
      this.emitFile({ type: "asset", fileName: FIRST_PAINT_FILE, source: FIRST_PAINT_CODE });
      this.emitFile({ type: "asset", fileName: "manifest.json", source: JSON.stringify(MANIFEST, undefined, 2) });
    },
    writeBundle: ({ dir }) => writeServiceWorker(dir as string),
  };
}
