import { test as base, expect } from "@playwright/test";
import { startHost } from "../../e2e/support/host.ts";
import { prependToScripts } from "../../e2e/support/scripts.ts";
import { Driver } from "./driver.ts";
import { startFirefox } from "./firefox.ts";
import { startWebKit } from "./webkit.ts";

export const ENGINES = { WebKitGTK: startWebKit, Firefox: startFirefox };

/** WebDriver has no events, so the page and its workers tell their host of each error. */
function reportErrors() {
  if (globalThis.reportsErrors) return;
  globalThis.reportsErrors = true;
  const report = (error) => fetch(`/error/${encodeURIComponent(error)}`).catch(() => {});
  addEventListener("error", ({ message }) => report(message));
  addEventListener("unhandledrejection", ({ reason }) => report(reason));
  console.error = (...parts) => report(parts.join(" "));
}

export function errorsAt({ asked }) {
  return asked.flatMap(({ path }) => /^\/error\/(.*)/s.exec(path)?.[1] ?? []);
}

/** A test gets a browser with a new profile and a host of the built studio. It fails if the page has an error. */
export const test = base.extend({
  engine: ["Firefox", { option: true }],
  headers: [{}, { option: true }],
  host: async ({ headers }, use) => {
    const host = await startHost({}, headers);
    prependToScripts(host, /./, reportErrors);
    await use(host);
    host.stop();
    expect(errorsAt(host)).toEqual([]);
  },
  driver: async ({ engine, host }, use, testInfo) => {
    const { send, close } = await ENGINES[engine]();
    const driver = new Driver(send);
    try {
      await send("SetTimeouts", { script: 120_000 });
      await driver.resize(1080, 640);
      await driver.goto(host.url);
      await use(driver);
      if (testInfo.errors.length > 0) await driver.saveScreenshot(testInfo.outputPath("failure.png"));
    } finally {
      await close();
    }
  },
});
