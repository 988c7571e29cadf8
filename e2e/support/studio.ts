import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { test as base, expect } from "@playwright/test";
import { dot, dualBasis, subtract } from "../../src/core/base/vector.ts";
import { startHost } from "./host.ts";
import { Screenshot } from "./screenshot.ts";
import { startServer } from "./server.ts";

/** A name in `fixtures/rheolef`, a path, or `{ name, text }`. */
function asFile(file) {
  if (typeof file !== "string") return { name: file.name, buffer: Buffer.from(file.text) };
  return { name: basename(file), buffer: readFileSync(file.includes("/") ? file : `fixtures/rheolef/${file}`) };
}

export function numberIn(text) {
  return Number(/[-−]?[\d.]+(e[-−]?\d+)?/.exec(text)[0].replaceAll("−", "-"));
}

/** The studio, driven as a user would and read only through what it shows. */
export class Studio {
  constructor(page) {
    this.page = page;
    this.session = page.context().newCDPSession(page);
    this.pane = page.getByRole("region", { name: "View 1" });
    this.errors = [];
    page.on("pageerror", (error) => this.errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && this.errors.push(message.text()));
  }

  /** Waits until nothing has been busy for some frames. */
  async settle() {
    await this.page.evaluate(async () => {
      const busy = '[aria-busy="true"], .item progress';
      for (let quiet = 0; quiet < 4; quiet = document.querySelector(busy) ? 0 : quiet + 1) {
        await new Promise(requestAnimationFrame);
      }
    });
  }

  async opened() {
    await this.page.locator(".pane .drawing, .pane-message:not(.muted), .notice, .run-message").first().waitFor();
    await this.settle();
  }

  async pick(...files) {
    await this.page.setInputFiles(
      "#file-input",
      files.map(asFile).map((file) => ({ ...file, mimeType: "text/plain" })),
    );
    await this.opened();
  }

  /** With the browser's own drag and drop of paths on disk, as from a file manager. */
  async drop(...paths) {
    const session = await this.session;
    const files = paths.map((path) => (path.startsWith("/") ? path : `${process.cwd()}/fixtures/rheolef/${path}`));
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: 600, y: 300, data });
    }
    await this.opened();
  }

  /** Runs a problem, which is the shortest way to a field that is known exactly. */
  async run(text) {
    await this.pick({ name: "test.wf", text });
    await this.finished();
  }

  async openExample(title) {
    await this.page.getByRole("button", { name: title, exact: true }).click();
    await this.finished();
  }

  /** Waits for the run to end, and pauses its frames, which start by themselves. */
  async finished() {
    await this.page.locator(".run-status").waitFor();
    const pause = this.page.getByRole("button", { name: "Pause" });
    const done = this.page.locator('.run-status[aria-busy="false"]');
    await pause.or(done).first().waitFor();
    if (await pause.isVisible()) await pause.click();
    await done.waitFor();
    if (await pause.isVisible()) await pause.click();
    await this.opened();
  }

  async flags(text) {
    const bar = this.page.getByLabel("View flags");
    await bar.fill(text);
    await bar.press("Enter");
    await bar.blur();
    await this.settle();
  }

  async click(name) {
    await this.page.getByRole("button", { name, exact: true }).click();
    await this.settle();
  }

  async type(label, text) {
    const box = this.page.getByRole("textbox", { name: label, exact: true });
    await box.fill(text);
    await box.press("Enter");
    await box.blur();
    await this.settle();
  }

  async report(name) {
    const row = this.page.getByRole("table", { name: "Reports" }).getByRole("row", { name: new RegExp(`^${name} `) });
    return numberIn(await row.locator("td").innerText());
  }

  /** Every label on the picture, with its place. */
  labels(pane = this.pane) {
    return pane.locator(".drawing text").evaluateAll((elements) =>
      elements.map((element) => {
        const { e: x, f: y } = element.transform.baseVal[0].matrix;
        return { text: element.textContent, x, y, anchor: element.getAttribute("text-anchor") };
      }),
    );
  }

  async texts(pane = this.pane) {
    return (await this.labels(pane)).map(({ text }) => text);
  }

  /** From the mesh's coordinates to pixels of a flat picture, read off the ticks of its axes. */
  async axes(pane = this.pane) {
    const ticks = (await this.labels(pane)).filter(({ text }) => /^−?[\d.]+(e−?\d+)?$/.test(text));
    const along = (chosen, key) => {
      const [first, last] = [chosen[0], chosen.at(-1)];
      const slope = (last[key] - first[key]) / (numberIn(last.text) - numberIn(first.text));
      return (value) => first[key] + slope * (value - numberIn(first.text));
    };
    const across = ticks.filter(({ anchor }) => anchor === "middle");
    const toX = along(
      across.filter(({ y }) => y === across[0].y),
      "x",
    );
    const toY = along(
      ticks.filter(({ anchor }) => anchor === "end"),
      "y",
    );
    return (x, y) => [toX(x), toY(y)];
  }

  async screenshot(pane = this.pane) {
    await this.page.mouse.move(0, 0);
    await this.settle();
    const clip = { ...(await pane.boundingBox()), scale: 1 };
    const { data } = await (await this.session).send("Page.captureScreenshot", { clip, optimizeForSpeed: true });
    return new Screenshot(Buffer.from(data, "base64"));
  }

  async middle() {
    const { width, height } = await this.pane.boundingBox();
    return [width / 2, height / 2];
  }

  /** The pixel at which a point of a cut is drawn, found from what the pointer reads at three pixels. */
  async seek(point, [x, y]) {
    const [origin, across, down] = [
      await this.hover([x, y]),
      await this.hover([x + 30, y]),
      await this.hover([x, y - 30]),
    ].map(({ position }) => position);
    const from = (end) => subtract(end, origin);
    const [dx, dy] = dualBasis([from(across), from(down)]).map((dual) => 30 * dot(dual, from(point)));
    return { pixel: [x + dx, y - dy], reading: await this.hover([x + dx, y - dy]) };
  }

  async onPage([x, y]) {
    const box = await this.pane.boundingBox();
    return [box.x + x, box.y + y];
  }

  /** What the studio says is under a pixel of the pane, if anything. */
  async hover(pixel) {
    await this.page.mouse.move(0, 0);
    const readout = this.page.getByLabel("Value under the pointer");
    await readout.waitFor({ state: "detached" });
    await this.page.mouse.move(...(await this.onPage(pixel)));
    await this.settle();
    if (
      !(await readout.waitFor({ timeout: 4000 }).then(
        () => true,
        () => false,
      ))
    )
      return undefined;
    const text = await readout.innerText();
    const position = /at \((.*)\)/.exec(text)[1].split(",").map(numberIn);
    return {
      text,
      position,
      value: text.includes("=") ? numberIn(text.split("=")[1]) : undefined,
      cell: numberIn(text.split("cell")[1]),
    };
  }

  async drag(from, to, options) {
    await this.page.mouse.move(...(await this.onPage(from)));
    await this.page.mouse.down(options);
    await this.page.mouse.move(...(await this.onPage(to)), { steps: 4 });
    await this.page.mouse.up(options);
    await this.settle();
  }

  async zoom(pixel, factor) {
    await this.page.mouse.move(...(await this.onPage(pixel)));
    await this.page.mouse.wheel(0, -Math.log(factor) / 0.002);
    await this.settle();
  }

  async download(start) {
    const [download] = await Promise.all([this.page.waitForEvent("download", { timeout: 100_000 }), start()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  async visit(url) {
    await this.page.goto(url);
    await this.opened();
  }

  /** The link and the frame's HTML, from the Share dialog. */
  async shared(embedding) {
    await this.click("Share");
    const link = this.page.getByRole("textbox", { name: "Link", exact: true });
    await expect(link).toHaveValue(/#/);
    if (embedding) await this.page.getByLabel("What the embedded page shows").selectOption(embedding);
    const frame = this.page.getByRole("textbox", { name: "HTML to embed" });
    const texts = { link: await link.inputValue(), frame: await frame.inputValue() };
    await this.click("Close");
    return texts;
  }

  /** What a button of the Share dialog saves. */
  async saved(name) {
    await this.click("Share");
    const file = await this.download(() => this.page.getByRole("button", { name }).click());
    await this.click("Close");
    return file;
  }

  async nameView(name) {
    await this.page.getByRole("tab", { name: "Views" }).click();
    await this.type("Name for the present view", name);
  }

  async export(format, size) {
    await this.click("Export");
    await this.click(format);
    for (const [side, pixels] of Object.entries(size ?? {})) await this.type(side, String(pixels));
    return this.download(() => this.page.getByRole("button", { name: "Save", exact: true }).click());
  }
}

/** The tests' window is too small for the inspector to open by itself, so its user has chosen to have it. */
async function newContext(browser, { prefersInspector = true, ...options }) {
  const context = await browser.newContext(options);
  if (prefersInspector) await context.addInitScript(chooseInspector);
  return context;
}

function chooseInspector() {
  try {
    localStorage.setItem("weakform.inspector", "open");
  } catch {
    // A blank page has no storage.
  }
}

/** Every test starts on the first screen, and fails if the page logs an error. */
export const test = base.extend({
  server: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await startServer();
      await use(server);
      server.stop();
    },
    { scope: "worker" },
  ],
  // One profile for all of a worker's tests, so that scripts are fetched and compiled once.
  profile: [
    async ({ browser }, use, { project }) => use(await newContext(browser, { viewport: project.use.viewport })),
    { scope: "worker" },
  ],
  page: async ({ profile }, use) => {
    const page = await profile.newPage();
    page.setDefaultTimeout(20_000);
    await use(page);
    await page.close();
  },
  // A studio that has been nowhere yet, with nothing kept.
  blankStudio: async ({ page, server }, use) => {
    const studio = new Studio(page);
    const storage = { origin: new URL(server.url).origin, storageTypes: "indexeddb,local_storage" };
    await (await studio.session).send("Storage.clearDataForOrigin", storage);
    await use(studio);
    expect(studio.errors).toEqual([]);
  },
  studio: async ({ blankStudio, server }, use) => {
    await blankStudio.page.goto(server.url);
    await use(blankStudio);
  },
  // biome-ignore lint/correctness/noEmptyPattern: as above.
  host: async ({}, use) => {
    const host = await startHost();
    await use(host);
    host.stop();
  },
  // Gives studios in profiles of their own, as on other people's computers.
  newProfile: async ({ browser }, use, { project }) => {
    const studios = [];
    await use(async (options) => {
      const context = await newContext(browser, { viewport: project.use.viewport, ...options });
      context.setDefaultTimeout(20_000);
      studios.push(new Studio(await context.newPage()));
      return studios.at(-1);
    });
    for (const { page } of studios) await page.context().close();
    expect(studios.flatMap(({ errors }) => errors)).toEqual([]);
  },
});

export { expect };
