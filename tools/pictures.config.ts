import { defineConfig } from "@playwright/test";
import tests from "../playwright.config.ts";

/** Makes the gallery's thumbnails and the pictures of the docs, with the studio itself. */
export default defineConfig(tests, {
  testDir: "../e2e",
  testMatch: "*.pictures.ts",
  outputDir: "../test-results",
  use: { viewport: { width: 1440, height: 860 } },
});
