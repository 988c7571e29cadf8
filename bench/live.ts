import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { indices } from "../src/core/base/arrays.ts";
import { inStudio } from "./browser.ts";
import { median, printTable } from "./measure.ts";
import { GRID_PROBLEMS } from "./problems.ts";
import { PROBLEMS } from "./process.ts";
import { measureProblem } from "./solves.ts";

/** Lets software drawing finish, so that it does not compete with the next solve. */
const REST_MILLISECONDS = 500;
const MOVES = 15;
const ROUNDS = 3;

function open(page: Page, text: string): Promise<void> {
  return page.setInputFiles("#file-input", { name: "bench.wf", mimeType: "text/plain", buffer: Buffer.from(text) });
}

/** The time that the worker gives for its last run. */
async function workerMilliseconds(page: Page): Promise<number> {
  return 1000 * Number(await page.getByText("Solved in").getAttribute("data-seconds"));
}

/** Runs in the page: from an action on a control until the run's status has ended. */
function timeUntilIdle(control: HTMLElement, value?: number): Promise<number> {
  const status = document.querySelector(".run-status") as Element;
  const start = performance.now();
  if (value === undefined) control.click();
  else {
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value")?.set?.call(control, value);
    control.dispatchEvent(new Event("input", { bubbles: true }));
  }
  return new Promise((resolve) => {
    new MutationObserver(() => status.ariaBusy === "false" && resolve(performance.now() - start)).observe(status, {
      attributes: true,
    });
  });
}

async function sliders(page: Page): Promise<(string | number)[][]> {
  await open(page, readFileSync(`${PROBLEMS}/slider.wf`, "utf8"));
  await page.locator(".drawing").waitFor();
  const rows = [];
  for (const name of ["contrast", "source"]) {
    const [inWorker, inPage]: number[][] = [[], []];
    for (const move of indices(MOVES)) {
      await page.waitForTimeout(REST_MILLISECONDS);
      inPage.push(await page.getByRole("slider", { name }).evaluate(timeUntilIdle, 2 + move / 2));
      inWorker.push(await workerMilliseconds(page));
    }
    rows.push([`move "${name}"`, median(inWorker), median(inPage)]);
  }
  await open(page, readFileSync(`${PROBLEMS}/poisson3d-p1.wf`, "utf8"));
  await page.waitForTimeout(REST_MILLISECONDS);
  return [
    ...rows,
    ["stop a large solve", "", await page.getByRole("button", { name: "Stop" }).evaluate(timeUntilIdle)],
  ];
}

export async function benchSliders(): Promise<void> {
  printTable("16 129 unknowns, live", ["", "in the worker, ms", "until the page has it, ms"], await inStudio(sliders));
}

export async function benchWorker(): Promise<void> {
  const rows = [];
  for (const { name } of GRID_PROBLEMS) {
    const path = `${PROBLEMS}/${name}.wf`;
    const inCommand = (): number => JSON.parse(measureProblem(path, 2).output).seconds.total;
    const inWorker = (): Promise<number> =>
      inStudio(async (page) => {
        // The editor and the picture load first, on a problem that solves nothing.
        await open(page, "report nothing = 0");
        await page.getByText("Done in").waitFor();
        await page.waitForTimeout(4 * REST_MILLISECONDS);
        await open(page, readFileSync(path, "utf8"));
        return (await workerMilliseconds(page)) / 1000;
      });
    const [commands, workers]: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      commands.push(inCommand());
      workers.push(await inWorker());
    }
    const [worker, command] = [median(workers), median(commands)];
    rows.push([name, worker, command, worker / command]);
  }
  printTable("The browser's worker", ["", "worker, s", "command line, s", "ratio"], rows);
}
