import { expect, test } from "./support/studio.ts";

const BRICK = 'u = interpolate(space(grid("hexahedron", 2), "P1"), x + 2*y + 4*z)\nshow u';
const near = (point) => point.map((part) => expect.closeTo(part, 1.5));

test("the triad looks along an axis, and then from the other side", async ({ studio, page }) => {
  await studio.run(BRICK);
  const middle = await studio.middle();
  const seen = async (axis) => (await studio.hover(middle))?.position[axis];
  const tip = page.getByRole("button", { name: "Look along x" });
  await tip.click();
  await expect.poll(async () => (await studio.texts()).filter((text) => text === "x")).toEqual(["x"]);
  expect(await seen(0)).toBeCloseTo(1, 3);
  await page.emulateMedia({ reducedMotion: "reduce" });
  await tip.press("Enter");
  expect(await seen(0)).toBeCloseTo(0, 3);
  await page.keyboard.press("z");
  expect(await seen(2)).toBeCloseTo(1, 3);
});

test("in perspective, the point under the pointer stays there while the picture turns", async ({ studio }) => {
  await studio.run(BRICK);
  await studio.flags("-perspective");
  const [x, y] = await studio.middle();
  const held = [x + 40, y + 20];
  const other = [x - 60, y - 40];
  const before = [await studio.hover(held), await studio.hover(other)];
  await studio.drag(held, [x - 20, y + 40]);
  await expect.poll(async () => (await studio.hover(held)).position).toEqual(near(before[0].position));
  expect((await studio.hover(other))?.position).not.toEqual(near(before[1].position));
});
