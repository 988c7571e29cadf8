import { gap, pixelBounds, rgb } from "./support/screenshot.ts";
import { expect, test } from "./support/studio.ts";

async function showLastFrame(studio) {
  const slider = studio.page.getByRole("slider", { name: "Frame" });
  await slider.fill(await slider.getAttribute("max"));
  await studio.settle();
}

const near = (colour) => (found) => gap(found, rgb(colour)) < 30;

test("two beams are drawn in phase space, each at its velocity, on axes that hold both", async ({ studio }) => {
  await studio.run(`omega = grid("edge", 8, x = [0, 10], periodic = "x")
    fast = particles(omega, 300, value = 3, where = x < 2)
    slow = particles(omega, 300, value = -1, where = x > 8)
    evolve fast in omega, slow in omega, phi in space(omega, "P1") for t (until = 1, frames = 1) {
      species(fast, charge = 0)
      species(slow, charge = 0)
      each frame { record t: fast, slow }
    }
    show fast "-overlay slow"`);
  await showLastFrame(studio);
  const [pixelOf, screenshot] = [await studio.axes(), await studio.screenshot()];
  for (const [colour, from, to, velocity] of [
    ["#0077bb", 3, 5, 3],
    ["#ee7733", 7, 9, -1],
  ]) {
    const { left, right, middle } = pixelBounds(
      screenshot.where(near(colour), { top: pixelOf(0, 3.1)[1], right: screenshot.width }),
    );
    expect(Math.abs(left - pixelOf(from, 0)[0])).toBeLessThan(6);
    expect(Math.abs(right - pixelOf(to, 0)[0])).toBeLessThan(6);
    expect(Math.abs(middle[1] - pixelOf(0, velocity)[1])).toBeLessThan(2);
  }
});

test("tracers are dots over their flow, and the picture outlasts them", async ({ studio }) => {
  await studio.run(`omega = grid("triangle", 2)
    u = interpolate(space(omega, "P1"), y)
    dust = particles(omega, 1)
    evolve dust in omega for t (until = 2, frames = 2) {
      tracers(dust, [0.3, -0.2])
      each frame { record t: u, dust }
    }
    show u "-overlay dust -n-iso 0"`);
  await studio.page.getByRole("slider", { name: "Frame" }).fill("1");
  await studio.settle();
  const pixelOf = await studio.axes();
  expect((await studio.screenshot()).at(pixelOf(0.8, 0.3))).toEqual([255, 255, 255]);
  await showLastFrame(studio);
  expect((await studio.screenshot()).at(pixelOf(0.8, 0.3))).not.toEqual([255, 255, 255]);
  await studio.flags("-mark dust");
  await expect(studio.page.locator(".pane-message")).toHaveCount(0);
});

test("the ground shows where the water on it has no depth", async ({ studio }) => {
  await studio.run(`V = space(grid("quadrangle", 4), "P1")
    ground = interpolate(V, x/10)
    for t in [0.05, 0.2] {
      depth = interpolate(V, max(t - ground, 0))
      record t: depth, ground
    }
    show depth "-topography ground -scale 0.05 -n-iso 0 -noshowlabel -colormap gray"`);
  const sand = async () => (await studio.screenshot()).where(([red, , blue]) => red > blue + 15).length;
  await studio.page.getByRole("slider", { name: "Frame" }).fill("0");
  const halfDry = await sand();
  await showLastFrame(studio);
  expect(halfDry).toBeGreaterThan(5000);
  expect(await sand()).toBeLessThan(halfDry / 3);
});
