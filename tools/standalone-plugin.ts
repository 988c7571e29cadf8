import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, type InlineConfig, normalizePath, type Plugin, type Rolldown } from "vite";
import { escapeXml } from "../src/core/formats/xml-text.ts";
import { LICENCES } from "../src/store/licences.ts";
import { STANDALONE } from "../src/store/work/standalone-parts.ts";
import { BUILD_TARGET } from "./browsers.ts";
import { noticesOf } from "./licences/notices.ts";

/** The page's own settings, with a set that takes note of the bundled modules. */
type SharedConfig = (modules: Set<string>) => InlineConfig;

/** The modules that would load other files, and what stands in for them. */
const STAND_INS = [
  { find: /^\.\/workers\.ts$/, replacement: normalizePath(resolve("src/ui/standalone/workers.ts")) },
  { find: /^\.\/threads\.ts$/, replacement: normalizePath(resolve("src/ui/standalone/threads.ts")) },
];

async function bundle(shared: InlineConfig): Promise<{ script: string; style: string }> {
  const { output } = (await build({
    ...shared,
    configFile: false,
    logLevel: "warn",
    publicDir: false,
    resolve: { alias: STAND_INS },
    // A page on disk can start only classic workers.
    worker: { ...shared.worker, format: "iife" },
    build: {
      write: false,
      target: BUILD_TARGET,
      assetsInlineLimit: Infinity,
      chunkSizeWarningLimit: Infinity,
      cssCodeSplit: false,
      modulePreload: false,
      rollupOptions: {
        checks: shared.worker?.rollupOptions?.checks,
        input: "src/ui/standalone/main.tsx",
        output: { codeSplitting: false },
      },
    },
  })) as Rolldown.RolldownOutput;
  const styles = output.flatMap((file) => (file.type === "asset" && file.fileName.endsWith(".css") ? file.source : []));
  // Either of these would end the element early, or keep it from ending.
  return { script: output[0].code.replace(/<(?=\/script|!--)/gi, "\\x3c"), style: styles.join("") };
}

async function template(shared: SharedConfig): Promise<string> {
  const modules = new Set<string>();
  const { script, style } = await bundle(shared(modules));
  // Line ends and tabs stay as they are.
  const notices = noticesOf(modules).replace(/\S+/g, escapeXml);
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${hash}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "font-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="UTF-8" />
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}" />
<meta name="viewport" content="width=device-width, initial-scale=1" />
<link rel="icon" href="data:image/svg+xml;base64,${readFileSync("public/icon.svg", "base64")}" />
${STANDALONE.slot}
<style>${style}</style>
</head>
<body>
<div id="studio"></div>
<noscript>This page needs JavaScript.</noscript>
<script type="module">${script}</script>
<template id="${LICENCES.element}">${notices}</template>
</body>
</html>
`;
}

/** Builds the player that Share fills with a result: the picture, both workers and the font, in one file. */
export function standalone(shared: SharedConfig): Plugin {
  return {
    name: "standalone",
    applyToEnvironment: ({ name }) => name === "client",
    configureServer({ middlewares }) {
      middlewares.use(`/${STANDALONE.template}`, (_request, response, fail) => {
        template(shared).then((text) => response.end(text), fail);
      });
    },
    async generateBundle() {
      this.emitFile({ type: "asset", fileName: STANDALONE.template, source: await template(shared) });
    },
  };
}
