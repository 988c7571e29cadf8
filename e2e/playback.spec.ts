import { sample, withField } from "./support/samples.ts";
import { expect, test } from "./support/studio.ts";

const TIMES = [0, 1, 2, 3, 4, 5, 6, 8, 10, 14, 20, 40];

async function openBranch(studio) {
  const { geo, branch } = sample();
  await studio.pick(
    geo,
    branch(TIMES, (x, _y, _z, t) => x * t),
  );
}

/** Notes the times on the player and on each picture whenever the page changes. */
function watchTimes(page) {
  return page.evaluate(() => {
    window.seen = [];
    const note = () => {
      const texts = [...document.querySelectorAll(".player strong, .drawing text")].map((each) => each.textContent);
      window.seen.push(texts.flatMap((text) => /^t = ([\d.]+)/.exec(text)?.[1] ?? []));
    };
    new MutationObserver(note).observe(document.body, { subtree: true, characterData: true, childList: true });
  });
}

/** Each request for the workers takes so long to leave the page. */
function delayWorkers(page, milliseconds) {
  return page.evaluate((delay) => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (...message) {
      setTimeout(() => post.apply(this, message), delay);
    };
  }, milliseconds);
}

test("the player and both pictures have one time under load, and a pause keeps it", async ({ studio, page }) => {
  await openBranch(studio);
  await studio.click("Two views side by side");
  await page.getByLabel("Speed").selectOption("8");
  await delayWorkers(page, 60);
  await watchTimes(page);
  await page.getByRole("slider", { name: "Frame" }).fill("5");
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await page.waitForFunction(() => new Set(window.seen.map(String)).size > 3);
  const atPause = await page.evaluate(async () => {
    while (!document.querySelector('.pane[aria-busy="true"]')) await new Promise((resume) => setTimeout(resume));
    document.querySelector('[aria-label="Pause"]').click();
    return window.seen.length - 1;
  });
  await studio.settle();
  const seen = await page.evaluate(() => window.seen);
  for (const times of seen) expect(times).toEqual(Array(3).fill(times[0]));
  for (const times of seen.slice(atPause)) expect(times).toEqual(seen[atPause]);
});

test("a range is played with blends, in proportion, and goes with a link", async ({ studio, page }) => {
  await openBranch(studio);
  await studio.click("How to play");
  await page.getByLabel("In proportion to t").check();
  await page.getByLabel("Blend between frames").check();
  await studio.type("First frame to play", "11");
  await page.keyboard.press("Escape");
  const { link } = await studio.shared();
  await page.goto("about:blank");
  await studio.visit(link);
  await expect(page.getByRole("img", { name: "Frames 11 to 12 are played" })).toBeVisible();

  // The middle of the slider is half of the time, not half of the frames.
  await page.getByRole("slider", { name: "Frame" }).fill("5.5");
  const present = page.getByLabel("Present frame");
  await expect(present).toHaveText("t = 20 11 / 12");
  await watchTimes(page);
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await page.waitForFunction(() => window.seen.some(([time]) => time > 20 && time < 40));
  await studio.click("Pause");
  for (const [player, picture] of await page.evaluate(() => window.seen)) expect(picture).toBe(player);
  await expect(present).toHaveText(/^t = (20 11|40 12) \/ 12$/);
});

test("a still picture turns without filling the history, until it is dragged", async ({ studio, page }) => {
  await studio.pick(...withField({ cell: "hexahedron" }, (x) => x));
  const places = async () => JSON.stringify(await studio.labels());
  const opening = await places();
  await page.getByRole("tab", { name: "Views" }).click();
  await studio.click("Keep turning");
  await expect.poll(places).not.toBe(opening);
  await studio.click("Pause");
  const turned = await places();
  await page.keyboard.press("Control+z");
  await studio.settle();
  expect(await places()).toBe(turned);

  await studio.click("Play");
  await studio.drag([300, 300], [340, 300]);
  await expect(page.getByRole("button", { name: "Play", exact: true })).toBeVisible();
});

test("a mode waits at its peak if motion is to be reduced, and returns there", async ({ studio, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.reload();
  await studio.pick(...withField({}, (x, y) => x * y));
  await studio.flags("-elevation -swing");
  const canvas = () => studio.pane.locator("canvas").evaluate((element) => element.toDataURL());
  await expect(page.getByRole("button", { name: "Start the swing" })).toBeVisible();
  const peak = await canvas();
  await page.keyboard.press(" ");
  await expect.poll(async () => (await canvas()) === peak).toBe(false);
  await studio.click("Stop the swing");
  await expect.poll(async () => (await canvas()) === peak).toBe(true);
});
