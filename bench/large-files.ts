import { appendFileSync, existsSync, statSync } from "node:fs";
import type { Page } from "@playwright/test";
import type { LagrangeField } from "../src/core/field/field.ts";
import { lagrangeSpace } from "../src/core/field/space.ts";
import { branchHeaderText, fieldText, geoText } from "../src/core/formats/rheolef/write.ts";
import { grid } from "../src/core/mesh/grid.ts";
import { inStudio, peakMegabytes, seconds } from "./browser.ts";
import { median, printTable, SCRATCH, writeText } from "./measure.ts";

const GIGABYTE = 2 ** 30;
const DISTINCT_FRAMES = 7;

/** Writes a mesh, and gives a wave on it with the 15 digits that Rheolef writes. */
function wavesOn(name: string, side: number): (phase: number) => LagrangeField {
  const mesh = grid({ cell: "triangle", counts: [side, side] });
  writeText(`${SCRATCH}/${name}.geo`, geoText(mesh));
  const space = lagrangeSpace(mesh, { degree: 1, continuous: true });
  const wave = (node: number, phase: number): number =>
    Math.sin(9 * mesh.nodes[2 * node] + phase) * Math.cos(7 * mesh.nodes[2 * node + 1]);
  return (phase) => ({
    name: "u",
    space,
    values: new Float64Array(mesh.vertexCount).map((_, node) => Number(wave(node, phase).toPrecision(15))),
  });
}

function makeFiles(): void {
  const branch = `${SCRATCH}/long.branch`;
  if (existsSync(branch) && statSync(branch).size >= GIGABYTE) return;
  writeText(`${SCRATCH}/million.field`, fieldText(wavesOn("million", 1000)(0), "million"));
  const waveAt = wavesOn("plate", 250);
  const frames = Array.from({ length: DISTINCT_FRAMES }, (_, phase) => [...fieldText(waveAt(phase), "plate")].join(""));
  writeText(branch, [branchHeaderText("t", ["u"])]);
  for (let t = 0; statSync(branch).size < GIGABYTE; t++)
    appendFileSync(branch, `#t ${t}\n${frames[t % DISTINCT_FRAMES]}`);
}

function longBranch(): Promise<(string | number)[][]> {
  return inStudio(async (page, browser) => {
    const reading = page.getByRole("progressbar", { name: "Reading long.branch" });
    const caption = (t: number): Promise<void> =>
      page.locator(".drawing").getByText(`t = ${t}`, { exact: true }).waitFor();
    const first = await seconds(() =>
      page.setInputFiles("#file-input", [`${SCRATCH}/plate.geo`, `${SCRATCH}/long.branch`]).then(() => caption(0)),
    );
    const rest = await seconds(() => reading.waitFor({ state: "detached" }));
    const range = await seconds(() => page.getByText("The range does not cover").waitFor({ state: "detached" }));
    const slider = page.getByRole("slider", { name: "Frame" });
    const last = Number(await slider.getAttribute("max"));
    const scrubs: number[] = [];
    for (const share of [1, 0.3, 0.8, 0.5, 0.95, 0.15, 0.65]) {
      const frame = Math.round(share * last);
      scrubs.push(await seconds(() => slider.fill(String(frame)).then(() => caption(frame))));
    }
    return [
      [`1 GB branch of ${last + 1} frames: first frame, s`, first],
      ["all frames found, s", first + rest],
      ["range of all frames known, s", first + rest + range],
      ["a jump to any frame, s", median(scrubs)],
      ["peak memory of the page and its workers, MB", await peakMegabytes(browser)],
    ];
  });
}

/** Times the page's scripts, less their calls to WebGL. The rest of a long frame is its wait for the drawing. */
function watchTasks(): void {
  const calls: { start: number; duration: number }[] = [];
  const prototype = WebGL2RenderingContext.prototype as unknown as Record<string, unknown>;
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (typeof value !== "function") continue;
    prototype[name] = function (this: unknown, ...parameters: unknown[]): unknown {
      const start = performance.now();
      const result = value.apply(this, parameters);
      calls.push({ start, duration: performance.now() - start });
      return result;
    };
  }
  document.body.dataset.longest = "0";
  new PerformanceObserver((list) => {
    const frames = list.getEntries() as unknown as { scripts: PerformanceEntry[] }[];
    for (const { startTime, duration } of frames.flatMap(({ scripts }) => scripts)) {
      const inside = calls.filter(({ start }) => start >= startTime && start <= startTime + duration);
      const own = duration - inside.reduce((total, call) => total + call.duration, 0);
      document.body.dataset.longest = String(Math.max(own, Number(document.body.dataset.longest)));
    }
  }).observe({ type: "long-animation-frame" });
}

async function millionNodes(page: Page): Promise<(string | number)[][]> {
  await page.setInputFiles("#file-input", ["fixtures/rheolef/disk3.geo", "fixtures/rheolef/disk3-P3.field"]);
  await page.locator(".drawing").waitFor();
  await page.waitForTimeout(2000);
  await page.evaluate(watchTasks);
  const time = await seconds(async () => {
    await page.setInputFiles("#file-input", [`${SCRATCH}/million.geo`, `${SCRATCH}/million.field`]);
    await page.getByRole("img", { name: /2.000.000 triangles/ }).waitFor();
  });
  await page.waitForTimeout(5000);
  const longest = Number(await page.locator("body").getAttribute("data-longest"));
  return [
    ["a million nodes, mesh and field: first picture, s", time],
    ["longest task of the page, drawing aside, ms", longest || "under 50"],
  ];
}

export async function benchLargeFiles(): Promise<void> {
  makeFiles();
  printTable(
    "Large files in the browser",
    ["", "measured"],
    [...(await longBranch()), ...(await inStudio(millionNodes))],
  );
}
