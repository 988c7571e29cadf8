// Chromium, made to lack what other browsers lack. `outside/browsers` runs two of those.
import { readdirSync, readFileSync } from "node:fs";
import { ISOLATION_HEADERS } from "../src/cli/headers.ts";
import { workInFragment } from "../src/store/work/link.ts";
import { startHost } from "./support/host.ts";
import { RAMP, sample } from "./support/samples.ts";
import { prependToScripts } from "./support/scripts.ts";
import { expect, Studio, test } from "./support/studio.ts";

const editorOf = (page) => page.getByRole("textbox", { name: "Problem text" });
const recentOf = (page) => page.getByRole("list", { name: "Recent work" }).getByRole("listitem");

/** Large enough to be shared among threads. The exact solution x(1 - x) is in the space, and its integral is 1/6. */
const PARABOLA = `V = space(grid("triangle", 60), "P2")
solve u in V for v {
  integrate(dot(grad(u), grad(v))) = integrate(2*v)
  u = x*(1 - x) on "boundary"
}
report total = integrate(u)`;

/** The quickest thing to draw. */
const PLOT = 'show interpolate(space(grid("edge", 1), "P1"), x)';

const { geo: GRID } = sample({ cell: "edge" });
const AREA = {
  name: "area.wf",
  text: `u = interpolate(space(load("${GRID.name}"), "P1"), 2*x)
report area = integrate(u)
show u`,
};

function hide(page) {
  return page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true });
    document.dispatchEvent(new Event("visibilitychange"));
  });
}

/** The kinds of value in the browser's store of files. */
function storedKinds(page) {
  return page.evaluate(async () => {
    const resultOf = (request) =>
      new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
    const database = await resultOf(indexedDB.open("weakform", 1));
    const files = await resultOf(database.transaction("files").objectStore("files").getAll());
    database.close();
    return files.map((file) => (file instanceof Blob ? "Blob" : file.constructor.name));
  });
}

test("no script imports a worker's entry, which WebKit would run a second time", () => {
  const names = readdirSync("dist/studio/assets").filter((name) => name.endsWith(".js"));
  const entries = names.filter((name) => name.includes(".worker-"));
  const imported = names.flatMap((name) =>
    [...readFileSync(`dist/studio/assets/${name}`, "utf8").matchAll(/(?:from|import)\s*\(?["`]\.\/([^"`]+)/g)].map(
      ([, target]) => target,
    ),
  );
  expect(entries).toHaveLength(3);
  expect(imported.filter((name) => name.startsWith("start-viewer"))).not.toEqual([]);
  expect(imported.filter((name) => entries.includes(name))).toEqual([]);
});

const LACKS = {
  nothing: () => {},
  "shared memory": () => {
    const refusing = (send) =>
      function refuseMemory(message, ...rest) {
        if ((message.memory ?? message) instanceof WebAssembly.Memory) throw new DOMException("", "DataCloneError");
        return send.call(this, message, ...rest);
      };
    delete globalThis.SharedArrayBuffer;
    globalThis.structuredClone = refusing(structuredClone.bind(globalThis));
    Worker.prototype.postMessage = refusing(Worker.prototype.postMessage);
  },
  "nested workers": () => delete globalThis.Worker,
};

for (const [lack, prologue] of Object.entries(LACKS)) {
  test(`an isolated page that lacks ${lack} solves on the threads that it has`, async ({ newProfile }) => {
    const host = await startHost({}, ISOLATION_HEADERS);
    const twoCores = `Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 })`;
    prependToScripts(host, /^solver\.worker/, `() => { ${twoCores}; (${prologue})(); }`);
    const studio = await newProfile({ serviceWorkers: "block" });
    await studio.page.goto(host.url);
    await studio.run(PARABOLA);
    expect(await studio.report("total")).toBeCloseTo(1 / 6, 9);
    await expect.poll(() => host.asked.some(({ path }) => path.includes("pool.worker"))).toBe(lack === "nothing");
    host.stop();
  });
}

test("without WebAssembly files still open, and a problem says what it needs", async ({ newProfile, host }) => {
  prependToScripts(host, /\.worker/, () => delete globalThis.WebAssembly);
  const studio = await newProfile();
  await studio.page.goto(host.url);
  const { geo, field } = sample({ cell: "edge" });
  await studio.pick(geo, field({ u: (x) => 7 * x }));
  await expect(studio.page.getByRole("textbox", { name: "Maximum" })).toHaveAttribute("placeholder", /^7/);
  await studio.type("Formula", "norm(grad(u))");
  await expect(studio.pane.getByRole("alert")).toContainText("needs WebAssembly");
  await studio.run(PARABOLA);
  await expect(studio.page.locator(".run-message")).toContainText(/needs WebAssembly.*Lockdown Mode/);
});

test("a worker whose code does not arrive is reported", async ({ newProfile, host }) => {
  prependToScripts(host, /^start-solver/, () => JSON.parse("cut short"));
  const studio = await newProfile();
  await studio.page.goto(host.url);
  await studio.run(PARABOLA);
  await expect(studio.page.locator(".run-message")).toContainText("The solver has crashed");
  expect(studio.errors.splice(0).filter((error) => !error.includes("cut short"))).toEqual([]);
});

for (const kind of ["Blob", "ArrayBuffer"]) {
  test(`a file that is kept as ${kind} comes back after a reload`, async ({ studio, page }) => {
    if (kind === "ArrayBuffer") {
      await page.evaluate(() => {
        const { put } = IDBObjectStore.prototype;
        IDBObjectStore.prototype.put = function refuseBlob(value, key) {
          if (value instanceof Blob) throw new DOMException("Error preparing Blob/File data", "UnknownError");
          return put.call(this, value, key);
        };
      });
    }
    await studio.pick(GRID, AREA);
    await expect.poll(() => storedKinds(page)).toEqual([kind]);
    await page.reload();
    expect(await studio.report("area")).toBe(1);
    await expect(page.locator(".notice")).toHaveCount(0);
  });
}

test("work that the first release has left in the browser's storage opens", async ({ studio, page }) => {
  const { snapshot, contents } = await workInFragment(readFileSync("fixtures/stored/version-1.link", "utf8").trim());
  const texts = await Promise.all([...contents].map(async ([path, { blob }]) => [path, await blob.text()]));
  const fileKeys = texts.map(([path]) => [path, path]);
  const work = { id: "a", stamp: "b", title: "Old", savedAt: 0, isEdited: true, source: "user", snapshot, fileKeys };
  await page.evaluate(
    async ([record, files]) => {
      const opening = indexedDB.open("weakform", 1);
      opening.onupgradeneeded = () => {
        opening.result.createObjectStore("works", { keyPath: "id" });
        for (const name of ["files", "thumbnails"]) opening.result.createObjectStore(name);
      };
      await new Promise((resolve) => opening.addEventListener("success", resolve));
      const transaction = opening.result.transaction(["works", "files"], "readwrite");
      transaction.objectStore("works").put(record);
      for (const [key, text] of files) transaction.objectStore("files").put(new Blob([text]), key);
      await new Promise((resolve) => transaction.addEventListener("complete", resolve));
    },
    [work, texts],
  );
  await page.reload();
  await page.getByRole("button", { name: /^Old/ }).click();
  await page.getByRole("heading", { name: "A stored ramp" }).waitFor();
  await studio.opened();
  await page.getByRole("tab", { name: "Files" }).click();
  await expect(page.locator(".item").filter({ hasText: "w.field" })).toContainText("P2 on 1 quadrangle");
  await expect(page.locator(".notice")).toHaveCount(0);
});

test("a connection to the storage that has been cut without an event is made again", async ({ studio, page }) => {
  await page.evaluate(() => {
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function remember(...given) {
      window.connection = this;
      return transaction.apply(this, given);
    };
  });
  await studio.run(`# Before\n${PLOT}`);
  await page.evaluate("connection.close()");
  await editorOf(page).fill(`# After\n${PLOT}`);
  await studio.click("Weakform: Back to the first screen");
  await expect(recentOf(page).locator("strong")).toHaveText(["After"]);
  await expect(page.locator(".notice")).toHaveCount(0);
});

test("a hidden tab that is discarded with no event comes back as it was", async ({
  blankStudio: studio,
  page,
  server,
}) => {
  await page.addInitScript(() => addEventListener("pagehide", (event) => event.stopImmediatePropagation()));
  await page.goto(server.url);
  await studio.run(`param a = 1 in 0..9\nreport twice = 2*a\n${PLOT}`);
  await page.waitForFunction("history.state?.work");
  // From here on no write ends, as in a frozen tab.
  await page.evaluate(() => {
    IDBObjectStore.prototype.get = () => new Promise(() => {});
  });
  await studio.type("a", "4");
  await hide(page);
  await page.reload();
  expect(await studio.report("twice")).toBe(8);
});

test("without IndexedDB, edited text outlasts a tab that closes without asking", async ({ newProfile, server }) => {
  const first = await newProfile({ prefersInspector: false });
  const profile = first.page.context();
  const noDatabase = (page) => page.addInitScript(() => delete window.indexedDB);
  const openTab = async (hasDatabase) => {
    const tab = new Studio(await profile.newPage());
    if (!hasDatabase) await noDatabase(tab.page);
    await tab.page.goto(server.url);
    return tab;
  };
  await noDatabase(first.page);
  await first.page.goto(server.url);
  await first.run("report answer = 1");
  await editorOf(first.page).fill("# Mine\nreport answer = 6*7");
  await expect(first.page.locator(".notice")).toHaveText([/cannot be used, so only edited text and views/]);

  // Two tabs change it, and neither version is lost.
  const second = await openTab(false);
  await second.page.getByRole("button", { name: /^Mine/ }).click();
  expect(await second.report("answer")).toBe(42);
  for (const [index, tab] of [first, second].entries()) {
    await editorOf(tab.page).fill(`# Tab ${index}\nreport answer = ${index}`);
    await expect.poll(() => tab.report("answer")).toBe(index);
    await tab.page.close();
  }

  // Once the database is back, it takes the work over.
  const later = await openTab(true);
  const titles = recentOf(later.page).locator("strong");
  await expect(titles).toHaveText(["Tab 1", "Tab 0"]);
  await later.click("Remove Tab 1");
  await later.click("Remove for good");
  await later.page.getByRole("button", { name: /^Tab 0/ }).click();
  expect(await later.report("answer")).toBe(0);
  await later.click("Weakform: Back to the first screen");
  await expect(titles).toHaveText(["Tab 0"]);
  expect(await later.page.evaluate("localStorage.length")).toBe(0);
  expect([...second.errors, ...later.errors]).toEqual([]);
});

test("the host answers when the offline copy cannot be read", async ({ newProfile, host }) => {
  const broken = `caches.match = ((match) => (address, options) =>
    options ? Promise.reject(new Error("broken")) : match(address))(caches.match.bind(caches));`;
  const path = `${decodeURI(new URL(host.url).pathname)}service-worker.js`;
  host.others[path] = broken + readFileSync("dist/studio/service-worker.js", "utf8");
  const { page } = await newProfile();
  await page.goto(host.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.reload();
  await expect(page.getByRole("button", { name: "Choose files" })).toBeVisible();
});

test("over plain http it solves, keeps and copies a link", async ({ newProfile, host }) => {
  const studio = await newProfile();
  const { page } = studio;
  const named = "http://lab-pc.test";
  await page.context().route("**", async (route) => {
    await route.fulfill({ response: await route.fetch({ url: route.request().url().replace(named, host.origin) }) });
  });
  await page.goto(host.url.replace(host.origin, named));
  expect(await page.evaluate("[isSecureContext, 'clipboard' in navigator]")).toEqual([false, false]);
  await studio.pick(GRID, AREA);
  await expect.poll(() => storedKinds(page)).toEqual(["Blob"]);
  await page.reload();
  expect(await studio.report("area")).toBe(1);

  await studio.click("Share");
  await studio.click("Copy the link");
  await studio.click("Close");
  await editorOf(page).press("ControlOrMeta+v");
  await expect(editorOf(page)).toContainText(/http:\/\/lab-pc\.test\/.*#v1\./);
});

test("the controls work with what an iPhone lacks", async ({ newProfile, server }) => {
  const studio = await newProfile({ viewport: { width: 390, height: 700 }, hasTouch: true });
  const { page } = studio;
  await page.addInitScript(() => {
    delete window.VideoEncoder;
    delete Element.prototype.requestFullscreen;
    delete HTMLDialogElement.prototype.closedBy;
    const { createObjectURL } = URL;
    URL.createObjectURL = (blob) => {
      window.lastType = blob.type;
      return createObjectURL(blob);
    };
  });
  await page.goto(server.url);
  await studio.run(RAMP);

  await test.step("the panel opens on its sliders", async () => {
    await expect(page.getByRole("slider", { name: "rate" })).toBeInViewport();
  });

  await test.step("no box makes the page zoom, or has its text corrected", async () => {
    const unfit = (boxes) =>
      boxes
        .filter((box) => Number.parseFloat(getComputedStyle(box).fontSize) < 16 || !/off|none/.test(box.autocapitalize))
        .map(({ ariaLabel }) => ariaLabel);
    await editorOf(page).waitFor();
    expect(await page.getByRole("textbox").evaluateAll(unfit)).toEqual([]);
    await studio.click("View options");
    await page.getByRole("textbox", { name: "Formula" }).waitFor();
    expect(await page.getByRole("textbox").evaluateAll(unfit)).toEqual([]);
  });

  await test.step("a problem is not saved as plain text, which would be renamed", async () => {
    const { name, bytes } = await studio.download(() => page.keyboard.press("Control+s"));
    expect([name, String(bytes), await page.evaluate("lastType")]).toEqual([
      "test.wf",
      RAMP,
      "application/octet-stream",
    ]);
  });

  await test.step("video is not offered, and a press beside a dialog closes it", async () => {
    await page.keyboard.press("e");
    const dialog = page.getByRole("dialog");
    await expect(dialog.getByRole("button", { name: /MP4|WebM|GIF/ })).toHaveText(["GIF"]);
    await dialog.evaluate((element) => element.removeAttribute("closedby"));
    await dialog.click({ position: { x: 8, y: 30 } });
    await expect(dialog).toBeVisible();
    await page.mouse.click(3, 3);
    await expect(dialog).toHaveCount(0);
  });

  await test.step("a presentation fills the window, and can be left", async () => {
    await studio.click("Present");
    await expect(page.getByRole("button", { name: "Share" })).toHaveCount(0);
    await studio.click("End the presentation");
    await expect(page.getByRole("button", { name: "Share" })).toBeVisible();
  });
});

test("an input method keeps its keys, and a press that is never released drags nothing", async ({ studio, page }) => {
  await studio.run(RAMP);
  const endComposition = (box, key) => box.dispatchEvent("keydown", { key, keyCode: 229 });
  const flags = page.getByLabel("View flags");
  await flags.fill("-label 温度");
  await endComposition(flags, "Escape");
  await expect(flags).toHaveValue("-label 温度");
  const maximum = page.getByRole("textbox", { name: "Maximum" });
  await maximum.fill("3");
  await endComposition(maximum, "Escape");
  await expect(maximum).toHaveValue("3");
  await studio.click("Find a command");
  await endComposition(page.getByRole("combobox", { name: "Command" }), "Enter");
  await studio.click("Close");

  const before = (await studio.axes())(0, 0);
  await page.evaluate(() => addEventListener("pointerup", (event) => event.stopPropagation(), true));
  await page.mouse.click(...(await studio.onPage([200, 200])));
  await page.mouse.move(...(await studio.onPage([260, 240])), { steps: 3 });
  await studio.settle();
  expect((await studio.axes())(0, 0)).toEqual(before);
});

test("a Safari whose vector arithmetic may be wrong is warned when it solves", async ({ studio, page }) => {
  const warning = page.locator(".notice", { hasText: "vector arithmetic" });
  await page.addInitScript(() => Object.defineProperty(navigator, "vendor", { value: "Apple Computer, Inc." }));
  await page.reload();
  await studio.run(PLOT);
  await expect(warning).toHaveCount(0);
  await page.addInitScript(() => delete Promise.withResolvers);
  await page.reload();
  await studio.finished();
  await expect(warning).toHaveCount(1);
});
