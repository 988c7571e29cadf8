import { sample } from "./support/samples.ts";
import { brightness, gap, viridis, WHITE } from "./support/screenshot.ts";
import { expect, numberIn, test } from "./support/studio.ts";

/** A mesh, and a file with a scalar `p` and a vector `u` on it. */
function filesWith(options, p, u) {
  const [scalars, vectors] = [sample(options), sample({ ...options, valued: "vector" })];
  return [scalars.geo, { name: "flow.field", text: scalars.field({ p }).text + vectors.field({ u }).text }];
}

const over = (front, behind, opacity) => front.map((part, at) => opacity * part + (1 - opacity) * behind[at]);

test("a plane field takes a second one, a deformation, bands and mirror images", async ({
  studio,
  page,
  newProfile,
}) => {
  await studio.pick(
    ...filesWith(
      { n: 2, region: true },
      (x) => x,
      (x) => [0.5, 0.2 * x],
    ),
  );
  const colourAt = async (x, y) => (await studio.screenshot()).at((await studio.axes())(x, y));

  await test.step("streamlines are one click away, and the pointer reads both fields", async () => {
    await studio.click("Streamlines of u");
    await expect(page.getByLabel("View flags")).toHaveValue(/^-layer -mark u .*-streamlines/);
    const { text } = await studio.hover((await studio.axes())(0.5, 0.5));
    const [p, speed] = text.split("\n").map((line) => line.split("=")[1]);
    expect([numberIn(p), numberIn(speed)]).toEqual([expect.closeTo(0.5, 2), expect.closeTo(Math.hypot(0.5, 0.1), 2)]);
  });

  await test.step("a control sets the active layer, and a link keeps all of them", async () => {
    await page.getByRole("combobox", { name: "Colour map" }).selectOption("inferno");
    await studio.settle();
    expect(await studio.texts()).toEqual(expect.arrayContaining(["p", "|u|"]));
    const visitor = await newProfile();
    await visitor.visit((await studio.shared()).link);
    expect(await visitor.page.getByLabel("View flags").inputValue()).toBe(
      await page.getByLabel("View flags").inputValue(),
    );
  });

  await test.step("a hidden first layer shows again when it is left alone, and the focus stays near", async () => {
    await studio.click("Hide layer 1");
    await page.getByRole("button", { name: "Remove layer 2" }).press("Enter");
    await expect(page.getByRole("button", { name: "Add a layer" })).toBeFocused();
    await expect(page.getByLabel("View flags")).toHaveValue("");
    await studio.flags("-novisible");
    await studio.click("Show layer 1");
  });

  await test.step("the arrow keys go through the menu without adding anything", async () => {
    await page.getByRole("button", { name: "Add a layer" }).press("ArrowDown");
    await expect(page.getByRole("menuitem").first()).toBeFocused();
    await page.keyboard.press("ArrowDown");
    await expect(page.getByRole("menuitem").nth(1)).toBeFocused();
    await page.keyboard.press("Escape");
    await expect(page.getByRole("button", { name: "Add a layer", expanded: false })).toBeFocused();
    await expect(page.getByLabel("View flags")).toHaveValue("");
  });

  await test.step("the body moves off its ghost, with its colours", async () => {
    await studio.click("Add a layer");
    await page.getByRole("menuitem", { name: "Deform by u" }).click();
    await studio.type("Factor", "1");
    expect(gap(await colourAt(0.5 + 0.75, 0.5), viridis(0.75))).toBeLessThan(4);
    const ghost = await colourAt(0.2, 0.5);
    expect([gap(ghost, WHITE) > 15, Math.max(...ghost) - Math.min(...ghost) < 12]).toEqual([true, true]);
    const { position } = await studio.hover((await studio.axes())(1.25, 0.65));
    expect(position).toEqual([expect.closeTo(0.75, 2), expect.closeTo(0.5, 2)]);
  });

  await test.step("a domain is hidden from the file list", async () => {
    await studio.flags("-n-iso 0");
    await studio.click("Hide the domain west");
    expect([gap(await colourAt(0.75, 0.5), viridis(0.75)) < 4, await colourAt(0.25, 0.5)]).toEqual([true, WHITE]);
  });

  await test.step("bands of a reversed map, under the user's title and units", async () => {
    await studio.flags("-bands 4 -reverse -title 'A <b>ramp</b>' -units kPa");
    for (const x of [0.3, 0.45]) expect(gap(await colourAt(x, 0.5), viridis(1 - 3 / 8))).toBeLessThan(4);
    expect((await studio.texts()).join()).toMatch(/(?=.*A <b>ramp<\/b>)(?=.*kPa)/);
  });

  await test.step("the component normal to a mirror changes its sign", async () => {
    await studio.flags("-mark u -comp 0 -novelocity -reflect xmin");
    expect(
      [gap(await colourAt(0.5, 0.5), viridis(1)), gap(await colourAt(-0.5, 0.5), viridis(0))].every((each) => each < 4),
    ).toBe(true);
    expect(await studio.hover((await studio.axes())(-0.5, 0.5))).toMatchObject({
      value: -0.5,
      position: [expect.closeTo(-0.5, 2), expect.closeTo(0.5, 2)],
    });
  });

  await test.step("a flow's texture has its streaks along the flow", async () => {
    await studio.flags("-formula [1,1] -lic -colormap bw");
    const [shot, [left, top]] = [await studio.screenshot(), (await studio.axes())(0.2, 0.8)];
    const pixels = shot.where(() => true, { left, top, right: left + 120, bottom: top + 120 });
    const change = ([dx, dy]) =>
      pixels.reduce(
        (total, [x, y]) => total + Math.abs(brightness(shot.at([x, y])) - brightness(shot.at([x + dx, y + dy]))),
        0,
      ) / pixels.length;
    expect([change([2, 2]) > 20, change([2, -2]) < change([2, 2]) / 2]).toEqual([true, true]);
  });

  await test.step("a revolved section is read on its round side", async () => {
    await studio.flags("-revolve 360 -n-iso 0 -perspective");
    const [x, y] = await studio.middle();
    const pixel = [x - 30, y + 70];
    expect(await studio.hover(pixel)).toMatchObject({ value: 1 });
    const colour = (await studio.screenshot()).at(pixel);
    expect(
      gap(
        colour,
        viridis(1).map((part) => (part * colour[0]) / viridis(1)[0]),
      ),
    ).toBeLessThan(4);
  });
});

test("a solid shows translucent surfaces in the order of depth, and tubes from a seed", async ({ studio, page }) => {
  await studio.pick(
    ...filesWith(
      { cell: "tetrahedron", approx: "P1" },
      (_x, _y, z) => z,
      () => [0, 0, 1],
    ),
  );
  const [x, y] = await studio.middle();
  const pixel = [x - 45, y + 5];
  const colourWith = async (flags) => {
    await studio.flags(flags);
    return (await studio.screenshot()).at(pixel);
  };

  await test.step("the nearer of two slices is in front, whichever is drawn first", async () => {
    const slice = (z, opacity) =>
      `-slice -normal 0 0 1 -origin 0 0 ${z} -opacity ${opacity} -n-iso 0 -umin 0.4 -umax 0.6`;
    const behind = await colourWith(slice(0.4, 0));
    const expected = over(viridis(1), over(viridis(0), behind, 0.5), 0.5);
    for (const [first, second] of [
      [0.4, 0.6],
      [0.6, 0.4],
    ]) {
      expect(gap(await colourWith(`${slice(first, 0.5)} -layer ${slice(second, 0.5)}`), expected)).toBeLessThan(4);
    }
  });

  await test.step("so is the nearer isosurface, and the pointer reads it through the body", async () => {
    const inOrder = await colourWith("-layer -isovalues 0.4 0.6");
    expect(gap(await colourWith("-layer -isovalues 0.6 0.4"), inOrder)).toBeLessThan(2);
    expect((await studio.hover(pixel)).value).toBeCloseTo(0.6, 5);
  });

  await test.step("a tube goes with its seed", async () => {
    await studio.flags("-mark u -seed 0.5 0.5 0.5 -seed-radius 0");
    const handle = await page.getByRole("button", { name: "Seed of the streamlines" }).boundingBox();
    const pane = await studio.pane.boundingBox();
    const from = [handle.x + handle.width / 2 - pane.x, handle.y + handle.height / 2 - pane.y];
    await studio.drag(from, [from[0] + 50, from[1]]);
    const seed = /-seed (\S+) (\S+)/
      .exec(await page.getByLabel("View flags").inputValue())
      .slice(1)
      .map(Number);
    expect(Math.hypot(seed[0] - 0.5, seed[1] - 0.5)).toBeGreaterThan(0.1);
    const { position } = await studio.hover([from[0] + 50, from[1] + 40]);
    expect(position.slice(0, 2)).toEqual(seed.map((part) => expect.closeTo(part, 3)));
  });
});

test("a problem's text and sliders reach a layer that the user has changed", async ({ studio, page }) => {
  const problem = (last) => `param a = 1.0 in 1..5
V = space(grid("triangle", 2), "P1")
p = interpolate(V, x)
${last}
`;
  const flags = page.getByLabel("View flags");
  await studio.run(problem('q = interpolate(V, 3*y)\nshow p "-layer -mark q -isovalue {a/2}"'));
  await studio.click("Hide layer 2");
  await studio.click("Show layer 2");
  await page.getByRole("slider").first().press("End");
  await expect(flags).toHaveValue(/-isovalue 2.5/);

  await page.locator(".cm-content").fill(problem('r = interpolate(V, x*y)\nshow p "-layer -mark r"'));
  await expect(page.getByRole("button", { name: /^Layer 2: r/ })).toBeVisible();
  await expect(flags).toHaveValue("");
});

test("a layer goes with its file, and flags that give no picture stay in the bar", async ({ studio, page }) => {
  const { geo, field } = sample({ n: 2 });
  const fileOf = (name, value) => ({ name, text: field({ u: value }).text });
  await studio.pick(
    geo,
    fileOf("a.field", (x) => x),
    fileOf("b.field", (_x, y) => y),
  );
  const show = (name) =>
    page
      .getByRole("button", { name: new RegExp(`^${name}`) })
      .first()
      .click();
  const flags = page.getByLabel("View flags");
  await show("a.field");
  await studio.flags("-n-iso 4 -layer b.field");
  await studio.click("Close b.field");
  await expect(flags).toHaveValue("-n-iso 4");

  await studio.flags("-layer absent.field");
  await show(geo.name);
  await show("a.field");
  await studio.settle();
  await expect(flags).toHaveValue("-layer -file absent.field");
});
