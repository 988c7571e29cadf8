import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tools/chromium.js";

export default defineConfig({
  testDir: "e2e",
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: "dot",
  timeout: 90_000,
  expect: { timeout: 15_000 },
  use: { launchOptions: launchOptions(), viewport: { width: 1120, height: 600 } },
});
