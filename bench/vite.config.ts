import { defineConfig } from "vite";
import { checks, corePlugins } from "../vite.config.ts";

export default defineConfig({
  plugins: corePlugins(),
  publicDir: false,
  logLevel: "warn",
  build: { ssr: "bench/main.ts", outDir: "dist/bench", target: "node20", rollupOptions: { checks } },
});
