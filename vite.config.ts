import { lezer } from "@lezer/generator/rollup";
import react from "@vitejs/plugin-react";
import type { InlineConfig, PluginOption } from "vite";
import { defineConfig } from "vitest/config";
import { ISOLATION_HEADERS } from "./src/cli/headers.ts";
import { assemblyScript } from "./tools/assemblyscript-plugin.ts";
import { BUILD_TARGET } from "./tools/browsers.ts";
import { hosting } from "./tools/hosting-plugin.ts";
import { licenceFile, recordModules } from "./tools/licences/plugin.ts";
import { standalone } from "./tools/standalone-plugin.ts";

export const corePlugins = (): PluginOption[] => [assemblyScript(), lezer() as PluginOption];

export const checks = { pluginTimings: false };

/** What it bundles is added to `modules`, for the licence notices. */
const pageConfig = (modules: Set<string>): InlineConfig => ({
  plugins: [...corePlugins(), react(), recordModules(modules)],
  worker: { format: "es", plugins: () => [...corePlugins(), recordModules(modules)], rollupOptions: { checks } },
});

const [studioModules, commandModules] = [new Set<string>(), new Set<string>()];
const page = pageConfig(studioModules);

export default defineConfig({
  base: "./",
  plugins: [
    page.plugins,
    standalone(pageConfig),
    licenceFile(studioModules, "client"),
    hosting(),
    recordModules(commandModules, "ssr"),
    licenceFile(commandModules, "ssr"),
  ],
  worker: page.worker,
  server: { headers: ISOLATION_HEADERS },
  builder: {},
  environments: {
    client: {
      build: {
        outDir: "dist/studio",
        target: BUILD_TARGET,
        chunkSizeWarningLimit: 1200,
        rollupOptions: { checks, input: { index: "index.html", "export-page": "export.html" } },
      },
    },
    ssr: {
      resolve: { noExternal: process.env.VITEST ? [] : true },
      build: {
        outDir: "dist/cli",
        target: "node20",
        copyPublicDir: false,
        rollupOptions: {
          checks,
          input: { weakform: "src/cli/weakform.ts", library: "src/library/index.ts" },
          output: { chunkFileNames: "[name]-[hash].js" },
        },
      },
    },
  },
  test: { include: ["{src,tools}/**/*.test.ts"], testTimeout: 120_000, maxWorkers: "100%" },
});
