import { describe, expect, test } from "vitest";
import { paintRequest, setUp } from "../../test-support/session.ts";
import { THEMES } from "../core/figure/colour-maps.ts";

/** The unit square as two triangles. */
const SQUARE = `mesh
4
header
 dimension 2
 nodes 4
 triangles 2
end header
0 0
1 0
1 1
0 1
t 0 1 2
t 0 2 3
`;
/** x + 2 y at its vertices. */
const PLANE = [0, 1, 3, 2];

const fieldText = (values, approx = "P1") => `field\n1 ${values.length}\nsquare\n${approx}\n${values.join("\n")}\n`;
const scaled = (factor) => PLANE.map((value) => factor * value);

/** The plane times each factor, at t = 0, 1, … */
function branchText(factors) {
  const frames = factors.map((factor, t) => `#t ${t}\n#u\n${fieldText(scaled(factor))}`);
  return `branch\n1 1 ${factors.length} t u\n${frames.join("")}`;
}

describe("files", () => {
  test("a field is put on the mesh that comes with it", async () => {
    const { items, notices, open, statistics } = setUp();
    const ids = await open({ "u.field": fieldText(PLANE), "square.geo": SQUARE });
    expect([ids, notices]).toEqual([["file:square.geo", "file:u.field"], []]);
    expect(items.get("file:u.field")).toMatchObject({ kind: "field", missing: [], progress: undefined });
    expect(await statistics("file:u.field")).toMatchObject({ min: 0, max: 3, integral: expect.closeTo(1.5, 12) });
  });

  test("a field waits for a late mesh, and again when that is closed", async () => {
    const { session, items, open, statistics } = setUp();
    await open({ "u.field": fieldText(PLANE) });
    expect(items.get("file:u.field").missing).toEqual(["square.geo"]);
    await expect(statistics("file:u.field")).rejects.toThrow("square.geo");
    await open({ "square.geo": SQUARE });
    expect([items.get("file:u.field").missing, (await statistics("file:u.field")).max]).toEqual([[], 3]);
    await session.close("file:square.geo");
    expect(items.get("file:u.field").missing).toEqual(["square.geo"]);
  });

  test("a mesh of another name is offered, and a problem uses it once it is chosen", async () => {
    const { session, items, open, run } = setUp();
    await open({ "u.field": fieldText(PLANE), "other.geo": SQUARE });
    expect(items.get("file:u.field").compatibleMeshes).toEqual([{ id: "file:other.geo", name: "other.geo" }]);
    await session.files.chooseMesh("file:u.field", "file:other.geo");
    expect(items.get("file:u.field").missing).toEqual([]);
    expect((await run('report top = max(load("u.field"))')).progress.reports).toEqual([["top", 3]]);
  });

  test("a broken file is reported, and leaves its earlier version open", async () => {
    const { notices, fileList, open, statistics } = setUp();
    await open({ "square.geo": SQUARE });
    expect(await open({ "square.geo": SQUARE.replace("1 1", "1 oops") })).toEqual([]);
    expect(notices).toMatchObject([{ level: "error", file: "square.geo", line: 10 }]);
    expect(await statistics("file:square.geo")).toMatchObject({ cells: 2, measure: 1 });
    expect(await Promise.all(fileList.files.map(({ blob }) => blob.text()))).toEqual([SQUARE]);
  });

  test("the list that is kept from events has the open files, the latest last", async () => {
    const { session, fileList, open } = setUp();
    await open({ "a.geo": SQUARE, "b.geo": SQUARE, "c.geo": SQUARE });
    await open({ "a.geo": SQUARE });
    await session.close("file:b.geo");
    expect(fileList.files.map(({ path }) => path)).toEqual(["c.geo", "a.geo"]);
  });

  test.each([
    [{ items: ["file:u.field"] }, ["square.geo", "u.field"]],
    [{ problemText: 'm = load("other") # load("u")' }, ["other.geo"]],
    [{ problemText: 'm = load("other")\nu = 1 +' }, ["other.geo"]],
    [{ problemText: 'v = replay("b.branch", 0.5)' }, ["square.geo", "b.branch"]],
    [{ views: [{ formula: '2*load("u.field")' }] }, ["square.geo", "u.field"]],
    [{ views: [{ topography: "u.field" }] }, ["square.geo", "u.field"]],
    [{ problemText: 'm = load("mesh{n}")' }, ["square.geo", "other.geo", "u.field", "b.branch"]],
  ])("sharing %j needs %j", async (uses, paths) => {
    const { session, open } = setUp();
    await open({ "square.geo": SQUARE, "other.geo": SQUARE, "u.field": fieldText(PLANE), "b.branch": branchText([1]) });
    const needed = session.neededFiles({ items: [], problemText: "", views: [], ...uses });
    expect(needed.map(({ path }) => path)).toEqual(paths);
  });
});

describe("the field that a view selects", () => {
  test.each([
    ["a frame", {}, 1, 2 * 1.5],
    ["the last frame for one beyond it", {}, 99, 7 * 1.5],
    ["a formula of the field and the parameter", { formula: "u + t" }, 2, 7 * 1.5 + 2],
    ["the average by the trapezoidal rule", { average: true }, 0, ((1 + 2 * 2 + 7) / 4) * 1.5],
    ["a trace, whose mean is 1.5 on a boundary of length 4", { domain: "boundary" }, 0, 6],
  ])("is %s", async (_name, view, frame, integral) => {
    const { open, statistics } = setUp();
    await open({ "square.geo": SQUARE, "b.branch": branchText([1, 2, 7]) });
    expect((await statistics("file:b.branch", view, frame)).integral).toBeCloseTo(integral, 12);
  });

  test("is projected with its integral kept", async () => {
    const { open, statistics } = setUp();
    await open({ "square.geo": SQUARE, "u.field": fieldText([1, 3], "P0") });
    const projected = await statistics("file:u.field", { projection: "P1" });
    expect(projected.integral).toBeCloseTo(2, 10);
    expect(projected["H1 seminorm"]).toBeGreaterThan(1);
  });

  test.each(['load("b.branch")', 'replay("b.branch", 0)'])("follows the file in the formula %s", async (formula) => {
    const { open, statistics } = setUp();
    await open({ "square.geo": SQUARE, "u.field": fieldText(PLANE), "b.branch": branchText([1]) });
    expect((await statistics("file:u.field", { formula })).max).toBeCloseTo(3, 12);
    await open({ "b.branch": branchText([5]) });
    expect((await statistics("file:u.field", { formula })).max).toBeCloseTo(15, 12);
  });
});

describe("a picture", () => {
  test("has the range of its whole branch, shares geometry with the previous one, and can be read", async () => {
    const { session, open } = setUp();
    await open({ "square.geo": SQUARE, "b.branch": branchText([1, 2]) });
    const paint = (frame) => session.pictures.paint("pane", paintRequest("file:b.branch", {}, frame), true);
    const [first, second] = [await paint(0), await paint(1)];
    expect(first.layers[0].scale).toMatchObject({ low: 0, high: 6 });
    expect(second.layers[0].drawables[0].geometry).toBe(first.layers[0].drawables[0].geometry);
    const target = { point: [0.5, 0.25, 0] };
    expect(session.pictures.read("pane", target)).toMatchObject({ cell: 0, value: expect.closeTo(2, 12) });
    session.pictures.closePane("pane");
    expect(session.pictures.read("pane", target)).toBeUndefined();
  });

  test("is a vector drawing only if it is flat", async () => {
    const { session, open } = setUp();
    await open({ "square.geo": SQUARE, "u.field": fieldText(PLANE) });
    const draw = (view) => session.pictures.vectorDrawing(paintRequest("file:u.field", view), THEMES.light);
    expect((await draw({ elevation: false })).length).toBeGreaterThan(0);
    expect(await draw({ elevation: true })).toBeNull();
  });
});

describe("results", () => {
  const STEADY = `param a = 1 in 0..9
u = interpolate(space(load("square"), "P1"), a*x)
report total = integrate(u)
show u`;
  const stepping = (body) => `V = space(grid("edge", 2), "P1")
for t in 1..3 {
  u = interpolate(V, t*x)
  report step = t
  record t: u
  ${body}
}
show u`;

  test("of a second run replace those of the first, and keep their geometry", async () => {
    const { session, items, open, run } = setUp();
    await open({ "square.geo": SQUARE });
    const paint = () => session.pictures.paint("pane", paintRequest("p:fields"), false);
    expect((await run(STEADY)).outcome).toMatchObject({ status: "done", opening: "p:fields" });
    const first = await paint();
    const { progress } = await run(STEADY, { a: 4, removed: 1 });
    const second = await paint();
    expect(progress.reports).toEqual([["total", expect.closeTo(2, 12)]]);
    expect([first.layers[0].scale.high, second.layers[0].scale.high]).toEqual([1, 4]);
    expect(second.layers[0].drawables[0].geometry).toBe(first.layers[0].drawables[0].geometry);
    expect(items.get("p:fields").recipe).toEqual({ text: STEADY, settings: { a: 4 } });
  });

  test("that a run no longer gives are closed", async () => {
    const { items, run } = setUp();
    expect((await run(stepping(""))).outcome.opening).toBe("p:frames");
    expect(items.get("p:frames")).toMatchObject({ kind: "branch", parameter: "t", values: [1, 2, 3] });
    await run('m = grid("edge", 2)\nshow m');
    expect([...items.keys()]).toEqual(["p:show m"]);
  });

  test("of a run that fails are its frames so far, each after its reports", async () => {
    const { items, run, progress } = setUp();
    const { outcome } = await run(stepping('if t == 2 { m = load("absent") }'));
    expect(outcome).toMatchObject({ status: "failed", fault: { line: 6, message: expect.stringMatching(/not open/) } });
    expect(items.get("p:frames").values).toEqual([1, 2]);
    expect(progress.flatMap(({ reports }) => reports.map(([, step]) => step))).toEqual([1, 2]);
  });

  test("stay when the next run is cancelled", async () => {
    const { items, runner, run } = setUp();
    await run(stepping(""));
    const endless = run("while true { a = 1 }");
    runner.cancel();
    expect([(await endless).outcome, [...items.keys()]]).toEqual([{ status: "cancelled" }, ["p:frames"]]);
  });

  test("are serialized, and open in another session under another problem", async () => {
    const [source, target] = [setUp(), setUp()];
    await source.run(stepping(""));
    await target.session.deserializeResults("q", await (await source.session.serializeResults("p")).arrayBuffer());
    expect(target.items.get("q:frames").values).toEqual([1, 2, 3]);
    expect((await target.statistics("q:frames", {}, 2)).integral).toBeCloseTo(1.5, 12);
  });
});
