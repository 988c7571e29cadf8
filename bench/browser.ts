import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type Browser, chromium, type Page } from "@playwright/test";
import { launchOptions } from "../tools/chromium.js";

/** Runs `work` on the built studio, in a browser of its own. The window is small, because it is drawn in software. */
export async function inStudio<Result>(work: (page: Page, browser: Browser) => Promise<Result>): Promise<Result> {
  const server = spawn(process.execPath, ["dist/cli/weakform.js", "--port", "0", "--no-browser"]);
  const [address] = await once(server.stdout, "data");
  const browser = await chromium.launch(launchOptions());
  try {
    const page = await browser.newPage({ viewport: { width: 900, height: 500 } });
    page.setDefaultTimeout(300_000);
    await page.goto(String(address));
    return await work(page, browser);
  } finally {
    await browser.close();
    server.kill();
  }
}

/** The peak resident size of the largest renderer process: the page with its workers. */
export async function peakMegabytes(browser: Browser): Promise<number> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const peakOf = (id: number): number =>
    Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]) / 1024;
  return Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => peakOf(id)));
}

export async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}
