import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { launchOptions } from "../tools/chromium.js";
import { gap, Screenshot, viridis } from "./support/screenshot.ts";
import { expect, test } from "./support/studio.ts";

const COMMAND = resolve("dist/cli/weakform.js");
const TINY = readFileSync("fixtures/rheolef/tiny.geo", "utf8");
const foreign = (name) => readFileSync(`fixtures/foreign/${name}`);
const count = Number(/nodes\s+(\d+)/.exec(TINY)[1]);
const ramp = (top) => `field\n1 ${count}\ntiny\nP1\n${`${top}\n`.padEnd(2 * count, "0\n")}`;

async function start(words, cwd) {
  const child = spawn(process.execPath, [COMMAND, ...words, "--port", "0", "--no-browser"], { cwd });
  return { child, url: once(child.stdout, "data").then(([line]) => String(line).trim()) };
}

test("a collection takes its frames from a zip, and goes out again as VTK; a renamed mesh is offered", async ({
  studio,
  page,
}) => {
  await studio.pick("fixtures/foreign/series.pvd");
  await expect(page.getByText('needs the file "series0-appended-zlib.vtu"')).toBeVisible();
  const frames = [0, 1, 2].map((frame) => `series${frame}-appended-zlib.vtu`);
  await studio.pick({
    name: "frames.zip",
    text: zipSync(Object.fromEntries(frames.map((name) => [name, foreign(name)]))),
  });
  await expect(page.getByRole("list", { name: "Open files" }).getByRole("listitem")).toHaveText([
    /series.pvd3 frames, P1 on 26 triangles/,
  ]);
  await expect(page.locator(".notice")).toHaveCount(0);
  const files = unzipSync((await studio.export("VTK")).bytes);
  expect(Object.keys(files)).toEqual(["series-0.vtu", "series-1.vtu", "series-2.vtu", "series.pvd"]);

  await studio.pick({ name: "u.field", text: ramp(7) }, { name: "renamed.geo", text: TINY });
  await page.getByRole("button", { name: /^u.field/ }).click();
  await expect(page.getByRole("button", { name: /^Use / })).toHaveText(["Use renamed.geo"]);
  await studio.click("Use renamed.geo");
  await expect(studio.pane.getByText("max 7")).toBeVisible();
});

test("a pipe plays as it comes, and a watched mesh is reloaded under the same view", async ({ studio, page }, info) => {
  const cwd = info.outputPath();
  mkdirSync(cwd, { recursive: true });
  writeFileSync(`${cwd}/tiny.geo`, TINY);
  const { child, url } = await start(["branch", "-", "-elevation", "-label", "height", "--watch"], cwd);
  try {
    child.stdin.write(`#!branch\nbranch\n1 1 -1\nt u\n#t 0\n#u\n${ramp(1)}`);
    await page.goto(await url);
    await expect(studio.pane.getByText("t = 0")).toBeVisible();
    child.stdin.write(`#t 0.5\n#u\n${ramp(3)}`);
    await expect(studio.pane.getByText("t = 0.5")).toBeVisible();
    await expect(page.getByLabel("View flags")).toHaveValue("-elevation -label height");

    writeFileSync(`${cwd}/tiny.geo`, `${TINY}\ndomain\nadded\n2 0 1\n0\n`);
    await expect(page.getByRole("option", { name: "added" })).toBeAttached();
    await expect(page.getByLabel("View flags")).toHaveValue("-elevation -label height");
    await expect(studio.pane.getByText("t = 0.5")).toBeVisible();

    child.stdin.end();
    await page.goto("about:blank");
    expect((await once(child, "exit"))[0]).toBe(0);
  } finally {
    child.kill();
  }
});

// biome-ignore lint/correctness/noEmptyPattern: Playwright reads a test's needs from this pattern.
test("an image is written without a window, in the colours of its values", async ({}, info) => {
  const cwd = info.outputPath();
  mkdirSync(cwd, { recursive: true });
  const words = [
    "field",
    "-",
    "-I",
    resolve("fixtures/rheolef"),
    ..."-umin -3 -umax 1 -n-iso 0 -image-format png -resolution 320 240".split(" "),
  ];
  const env = { ...process.env, CHROME_PATH: launchOptions().executablePath };
  execFileSync(process.execPath, [COMMAND, ...words], { cwd, env, input: ramp(0), stdio: "pipe" });
  const screenshot = new Screenshot(readFileSync(`${cwd}/output.png`));
  expect([screenshot.width, screenshot.height]).toEqual([320, 240]);
  expect(gap(screenshot.at([120, 100]), viridis(0.75))).toBeLessThan(4);
});
