import { describe, expect, test } from "vitest";
import { sample, withField } from "../../../e2e/support/samples.ts";
import { areaOf, drawablesNamed, samplesOf, verticesOf, worst } from "../../../test-support/painting.ts";
import { showing } from "../../../test-support/session.ts";
import { distance } from "../../core/base/vector.ts";
import { PictureSender } from "../../worker/picture-transfer.ts";

const FLOW = `omega = grid("triangle", 4, x = [-1, 1], y = [-1, 1])
for t in 1..3 {
  p = interpolate(space(omega, "P2"), t*x*y)
  u = interpolate(space(omega, "P1", "vector"), t*[-y, x])
  psi = interpolate(space(omega, "P2"), t*(x^2 + y^2)/2)
  record t: p, u, psi
}
show p`;
const CUBE = `omega = grid("tetrahedron", 3)
p = interpolate(space(omega, "P1"), x + 2*y + 4*z)
u = interpolate(space(omega, "P1", "vector"), [0, 0, 1])
show p
show u`;

const filesOf = (...files) => Object.fromEntries(files.map(({ name, text }) => [name, text]));
const partsOf = (layer) => layer.drawables.flatMap(({ geometry, paint, warp }) => [geometry, paint, warp]);
const isSame = (before, after) => partsOf(before).every((part, at) => part === partsOf(after)[at]);

describe("a field over another", () => {
  test("has its own values, range and colour bar, and the pointer reads both", async () => {
    const { paint, read } = await showing(FLOW);
    const picture = await paint("-mark p -layer -mark u -streamlines -nofill", 1);
    const [p, u] = picture.layers;
    expect([p.scale.low, p.scale.high, u.scale.high]).toEqual([-3, 3, expect.closeTo(3 * Math.SQRT2, 12)]);
    expect([p.hasColourBar, u.hasColourBar, p.scale.map === u.scale.map]).toEqual([true, true, false]);
    const lines = samplesOf(picture, "streamlines");
    expect(worst(lines, ({ position: [x, y], value }) => value - 2 * Math.hypot(x, y))).toBeLessThan(0.05);
    expect(read([0.3, 0.4, 0])).toMatchObject({
      value: expect.closeTo(0.24, 12),
      others: [{ name: "|u|", value: expect.closeTo(1, 12) }],
    });
  });

  test("hides nothing under it: a scalar opens as isolines, and a vector as arrows", async () => {
    const { paint } = await showing(FLOW);
    const { layers } = await paint("-layer -mark psi -layer -mark u");
    expect(layers.map(({ view }) => [view.fill, view.velocity, view.isolines])).toEqual([
      [true, false, 0],
      [false, false, null],
      [false, true, 0],
    ]);
  });

  test("is not rebuilt when another changes", async () => {
    const { paint } = await showing(FLOW);
    const first = await paint("-layer -mark u -streamlines -layer -mark psi");
    const second = await paint("-layer -mark u -streamlines -density 2 -layer -mark psi");
    expect(first.layers.map((layer, at) => isSame(layer, second.layers[at]))).toEqual([true, false, true]);
    const third = await paint("-formula p^2 -edges -layer -mark u -streamlines -density 2 -layer -mark psi");
    expect(second.layers.map((layer, at) => isSame(layer, third.layers[at]))).toEqual([false, true, true]);
  });

  test("sends values and no geometry for a new frame, also when it is deformed", async () => {
    const { paint } = await showing(FLOW);
    const sender = new PictureSender();
    const flags = "-deform-by u -layer -mark psi -layer -mark u -lic";
    sender.pack(await paint(flags, 0));
    const sent = [...sender.pack(await paint(flags, 1)).delta.parts.values()];
    expect([sent.length > 0, sent.filter((part) => "positions" in part)]).toEqual([true, []]);
  });

  test.each([
    ["-layer -mark v", 'Layer 2: No field has the mark "v"'],
    ["-layer -file gone.field", 'Layer 2: The file "gone.field" is not open'],
    ["-deform-by psy", 'Did you mean "psi"?'],
    ["-hide lift", 'Did you mean "left"?'],
    ["-revolve", "lies on both sides of the y axis"],
    ["-repeat 20 20", "at most 128 copies"],
  ])("%s says what is wrong", async (flags, message) => {
    await expect((await showing(FLOW)).paint(flags)).rejects.toThrow(message);
  });
});

describe("a blend of two frames", () => {
  test("is linear in every layer", async () => {
    const { paint, read } = await showing(FLOW);
    expect((await paint("-layer -mark psi", 0.25)).frame).toMatchObject({ index: 0.25, value: 1.25 });
    expect(read([1, 1, 0])).toMatchObject({ value: expect.closeTo(1.25), others: [{ value: expect.closeTo(1.25) }] });
  });

  test("gives way to the earlier frame where the mesh changes, and says so", async () => {
    const { paint } = await showing(
      'for n in 1..2 {\n u = interpolate(space(grid("triangle", n), "P1"), n*x)\n record n: u\n}',
    );
    expect(await paint("", 0.5)).toMatchObject({
      frame: { index: 0, value: 1 },
      notes: [expect.stringContaining("Not blended")],
    });
  });
});

describe("the cutting plane", () => {
  test.each(["-cut -normal 0 1 0 -layer -mark u", "-layer -mark u -cut -normal 0 1 0"])(
    "of %s is shared",
    async (flags) => {
      const { layers } = await (await showing(CUBE)).paint(flags);
      expect(layers.map(({ plane }) => plane)).toEqual(Array(2).fill({ origin: [0.5, 0.5, 0.5], normal: [0, 1, 0] }));
    },
  );

  test("is a layer's own if it is a slice, and slices of one field share a colour bar", async () => {
    const { paint } = await showing(CUBE);
    const picture = await paint("-slice -layer -slice -normal 0 1 0 -layer -slice -normal 0 0 1 -origin 0 0 0.2");
    expect(picture.layers.map(({ hasColourBar, view }) => [hasColourBar, view.fill])).toEqual([
      [true, true],
      [false, true],
      [false, true],
    ]);
    const places = [
      [0, 0.5],
      [1, 0.5],
      [2, 0.2],
    ];
    for (const [at, [axis, place]] of places.entries()) {
      const vertices = verticesOf({ ...picture, layers: [picture.layers[at]] }, "cut");
      expect([areaOf(vertices), worst(vertices, (vertex) => vertex[axis] - place)]).toEqual([
        expect.closeTo(1, 5),
        expect.closeTo(0, 6),
      ]);
    }
  });

  test("leaves a body translucent when a layer lies inside it", async () => {
    const picture = await (await showing(CUBE)).paint("-layer -iso 3");
    expect(drawablesNamed(picture, "body")[0].style).toMatchObject({ isSorted: true, opacity: expect.closeTo(0.2, 1) });
  });
});

describe("two files", () => {
  const left = withField({ name: "left", approx: "P1" }, (x) => x);
  const right = withField(
    {
      name: "right",
      approx: "P1",
      bounds: [
        [2, 5],
        [0, 1],
      ],
    },
    (x) => x,
  );
  const files = filesOf(right[0], { ...right[1], name: "b.field" }, ...left);

  test("lie in one scene, each at its place, and one quantity has one range", async () => {
    const { paint, read } = await showing(files);
    const picture = await paint("-layer b.field");
    expect(areaOf(verticesOf(picture, "body"))).toBeCloseTo(4, 5);
    expect(picture.layers.map(({ scale, hasColourBar }) => [scale.low, scale.high, hasColourBar])).toEqual([
      [0, 5, true],
      [0, 5, false],
    ]);
    expect([read([4, 0.5, 0]), read([1.5, 0.5, 0])]).toEqual([
      expect.objectContaining({ layer: 1, value: expect.closeTo(4) }),
      undefined,
    ]);
  });

  test("both go with a link", async () => {
    const { session, item } = await showing(files);
    const needed = (view) =>
      session
        .neededFiles({ items: [item], problemText: "", views: [view] })
        .map(({ path }) => path)
        .sort();
    expect(needed({})).toEqual(["left.geo", "u.field"]);
    expect(needed({ layers: [{ file: "b" }] })).toEqual(["b.field", "left.geo", "right.geo", "u.field"]);
  });

  test("follow one time, and the picture names the one that is at another", async () => {
    const { geo, branch } = sample({ approx: "P1" });
    const coarse = { ...branch([0, 1, 2], (x, _y, _z, t) => t + x), name: "coarse.branch" };
    const { paint, read } = await showing(
      filesOf(
        geo,
        coarse,
        branch([0, 0.4, 0.8, 1], (_x, _y, _z, t) => t),
      ),
    );
    expect((await paint("-layer coarse -label c", 2)).notes).toEqual(["coarse.branch at t = 1"]);
    expect(read([0.5, 0.5, 0])).toMatchObject({ value: expect.closeTo(0.8), others: [{ value: expect.closeTo(1.5) }] });
    expect((await paint("-layer coarse -label c", 3)).notes).toEqual([]);
  });
});

test("solids, shells and beams of one file are drawn, measured and moved together", async () => {
  const list = (name, type, values, more = "") =>
    `<DataArray type="${type}" Name="${name}" ${more}>${values}</DataArray>`;
  const points = "0 0 0  1 0 0  0 1 0  0 0 1  3 0 0  3 1 0  3 0 2";
  const three = 'NumberOfComponents="3"';
  const vtu = `<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="7" NumberOfCells="3">
<Points>${list("", "Float64", points, three)}</Points>
<Cells>${list("connectivity", "Int32", "0 1 2 3 1 4 5 2 4 6")}${list("offsets", "Int32", "4 8 10")}${list("types", "Int32", "10 9 3")}</Cells>
<CellData>${list("mises", "Float64", "10.5 250.5 400.5")}</CellData><PointData>${list("u", "Float64", points, three)}</PointData>
</Piece></UnstructuredGrid></VTKFile>`;
  const { paint, statistics, item } = await showing({ "part.vtu": vtu });
  const picture = await paint("-mark mises -nocut -deform-by u -deform-factor 0.5");
  expect(picture.layers[0].scale).toMatchObject({ low: 10.5, high: 400.5 });
  const samples = samplesOf(picture, "body");
  expect([...new Set(samples.map(({ value }) => value.toFixed(1)))]).toEqual(["10.5", "250.5", "400.5"]);
  expect(
    worst(samples, ({ position, moved }) =>
      distance(
        moved,
        position.map((part) => 1.5 * part),
      ),
    ),
  ).toBeLessThan(1e-5);
  expect(await statistics(item, { mark: "mises" })).toMatchObject({ max: 10.5, "max on beams": 400.5 });
});

test("a problem's `show` can name a field that is neither shown nor solved for", async () => {
  const { paint } = await showing(`omega = grid("triangle", 2)
w = interpolate(space(omega, "P1", "vector"), [0, x/10])
s = interpolate(space(omega, "P1"), y)
show s "-deform-by w -layer -formula 2*s"`);
  const picture = await paint();
  expect(worst(samplesOf(picture, "body"), ({ position: [x, y], moved }) => moved[1] - y - x / 10)).toBeLessThan(1e-6);
  expect(picture.layers.map(({ scale }) => scale.high)).toEqual([1, 2]);
});

test("a displacement that was not recorded with the frames is said to stand still", async () => {
  const { paint } = await showing(`omega = grid("triangle", 2)
for t in 1..2 {
  s = interpolate(space(omega, "P1"), t*y)
  w = interpolate(space(omega, "P1", "vector"), [0, t*x/10])
  record t: s
}
show s "-deform-by w"`);
  expect((await paint()).notes).toContain("w: not recorded, and so the same in every frame");
});
