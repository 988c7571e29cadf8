import { describe, expect, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { reportsOf, runText } from "../../../test-support/problems.ts";

async function warningsOf(text: string): Promise<string[]> {
  const warnings: string[] = [];
  await runText(text, { warn: (message: string) => warnings.push(message) });
  return warnings;
}

/** Runs the opening, and then checks each expression. Nothing may warn. */
async function expectValues(opening: string, expected: Record<string, number>): Promise<void> {
  const cases = Object.entries(expected);
  const text = [opening, ...cases.map(([expression], at) => `report r${at} = ${expression}`)].join("\n");
  const { reports } = await runText(text, { warn: (message: string) => expect.unreachable(message) });
  for (const [at, [expression, value]] of cases.entries()) expect(reports[`r${at}`], expression).toBeCloseTo(value, 9);
}

function poisson(space: string, conditions: string, source: string = "integrate(v)"): string {
  return `solve u in ${space} for v {\n integrate(dot(grad(u), grad(v))) = ${source}\n ${conditions}\n}`;
}

describe("a periodic seam", () => {
  const channel = 'grid("triangle", 3, periodic = "x")';

  test.each([
    ['grid("edge", 3, periodic = "x")', 0],
    [channel, 2],
    ['grid("quadrangle", 3, 1, periodic = "x")', 2],
    ['grid("triangle", 2, periodic = ["x", "y"])', 0],
    ['grid("hexahedron", 2, 1, 1, periodic = "x")', 4],
    ['grid("prism", 2, periodic = ["x", "z"])', 2],
    ['grid("hexahedron", 2, periodic = ["x", "y", "z"])', 0],
    ['grid("quadrangle", 3, 40, periodic = "x", first = [0, 1e-10])', 2],
    ['grid("quadrangle", 3, x = [0, 1e-10], periodic = "x")', 2e-10],
    [`refine(${channel})`, 2],
    [`rename(${channel}, "boundary", "wall")`, 2],
    [`extrude(${channel}, 2)`, 4],
    ['extrude(glue(triangulate(rectangle(), size = 0.3), periodic = "x"), 2, cell = "tetrahedron")', 4],
    ['glue([grid("triangle", 2), grid("triangle", 2, x = [1, 2])], periodic = "x")', 4],
    [`transform(${channel}, [2*y, x])`, 2],
    [`transform(${channel}, [x + y, y])`, 2],
    ['transform(grid("quadrangle", 1, 4, x = [1, 2], periodic = "y"), x*[cos(2*pi*y), sin(2*pi*y)])', 12 * Math.SQRT2],
    ['mesh(space(grid("triangle", 2, region = true, periodic = "y")["west"], "P1"))', 2],
    ['mesh(space(grid("triangle", 2, region = true, periodic = "x")["west"], "P1"))', 3],
  ])("is not in the boundary of %s", (mesh, size) =>
    expectValues(`omega = ${mesh}\nu = interpolate(space(omega, "P1d"), 1)`, {
      'measure(omega["boundary"])': size,
      'integrate("boundary", u)': size,
      'integrate("boundary", jump(u))': size,
      'integrate("sides", u) - integrate("internal_sides", u)': size,
      'integrate("sides", abs(jump(u)))': size,
    }),
  );

  test.each([channel, `transform(${channel}, [x + y, y])`])("takes no condition on %s", (mesh) =>
    expectValues(poisson(`space(${mesh}, "P2")`, 'u = 0 on "boundary"'), { "u(0.5, 0.5)": 1 / 8 }),
  );

  test("is still a section by the name of either end", () =>
    expectValues(`u = interpolate(space(${channel}, "P1d"), x + 1)`, {
      'integrate("left", u*normal()[0])': -1,
      'integrate("right", u*normal()[0])': 2,
      'integrate("right", jump(u))': 1,
    }));

  test.each([`mesh(space(${channel}["top"], "P1"))`, `level_set(interpolate(space(${channel}, "P1"), y - 0.4))`])(
    "joins the ends of %s",
    (line) => expectValues(`line = ${line}`, { 'measure(line["boundary"])': 0 }),
  );

  test("is opened, with a warning, by a map that parts its ends", async () => {
    const text = `report size = measure(transform(${channel}, [x*(1 + y), y])["boundary"])`;
    expect((await reportsOf(text)).size).toBeCloseTo(4 + Math.SQRT2, 12);
    expect(await warningsOf(text)).toEqual([expect.stringContaining("has lost a period")]);
  });

  test.each([
    'solve u in V for v { integrate(u*v) = integrate(v)\n u = 0 on "boundary" }',
    'u = 1\nevolve u in W for t (until = 0.1) { ddt(u) + div([u]) = 0\n outflow() on "boundary" }',
  ])("leaves nothing for a condition on a ring: %s", async (statement) => {
    const text = `omega = grid("edge", 4, periodic = "x")\nV = space(omega, "P1")\nW = space(omega, "P1d")\n${statement}`;
    expect(await warningsOf(text)).toEqual([expect.stringContaining("is empty")]);
    expect((await reportsOf(`${text}\nreport end = u(0)`)).end).toBeCloseTo(1, 12);
  });
});

describe("fields on several meshes", () => {
  const opening = `omega = grid("triangle", 4, region = true, corner = true)
on_mesh(m, e) = interpolate(space(m, "P1"), e)
u = on_mesh(omega, x)
g = on_mesh(omega["boundary"], 1)
t = on_mesh(omega["top"], 1)
w = on_mesh(omega["west"], 1)
e = on_mesh(omega["east"], 2)
c = on_mesh(omega["right_top"], 3)
k = interpolate(space(omega, "P0"), if(x < 0.5, 1, 10))
fine = on_mesh(refine(omega), abs(x - 0.125))
half = on_mesh(grid("quadrangle", 8, x = [0, 0.5]), 1)
rim = on_mesh(refine(omega["boundary"]), 1)`;

  test.each([
    ['"boundary", ', "g", "u", 2],
    ['"boundary", ', "g", "1", 4],
    ['"boundary", ', "rim", "u", 2],
    ['"boundary", ', "g", "dot(grad(u*u), normal())", 2],
    ['omega["boundary"], ', "g", "jump(u)", 2],
    ["", "g", "dot(grad(u*u), normal())", 2],
    ["", "g", "u", 2],
    ['"boundary", ', "t", "u", 1 / 2],
    ["", "t", "g*u", 1 / 2],
    ['"top", ', "g", "u", 1 / 2],
    ['"top", ', "g", "x", 1 / 2],
    ["", "w", "u", 1 / 8],
    ['"west", ', "w", "u", 1 / 8],
    ['"boundary", ', "w", "u", 3 / 4],
    ['omega["boundary"], ', "w", "u", 1 / 4],
    ['"top", ', "w", "u", 1 / 8],
    ['"top", ', "w", "g", 1 / 2],
    ['"interface", ', "w", "e", 2],
    ['"interface", ', "e", "normal()[0]", -2],
    ['"interface", ', "e", "u*normal()[0]", 1],
    ['"boundary", ', "e", "k", 60],
    ['"internal_sides", ', "w", "abs(jump(k*(1 + 0*u)))", 0],
    ['"right_top", ', "e", "u", 2],
    ["", "c", "u", 3],
    ["", "fine", "(1 + 0*u)", 25 / 64],
    ['"internal_sides", ', "(1 + 0*fine)", "abs(jump(k))", 9],
    ["", "half", "u", 1 / 8],
  ])("integrate(%s%s*%s) in either order", (where, a, b, value) =>
    expectValues(opening, { [`integrate(${where}${a}*${b})`]: value, [`integrate(${where}${b}*${a})`]: value }),
  );

  test("the order of terms changes neither a sum nor a mean", () =>
    expectValues(opening, { "integrate(u + w)": 5 / 8, "integrate(w + u)": 5 / 8, "mean(u + g)": 1.5 }));

  test("a jump of the parent's field stays on its side of the interface", () =>
    expectValues(opening, {
      'min(interpolate(space(omega["east"], "P1d"), k))': 10,
      'max(interpolate(space(omega["west"], "P1d"), k))': 1,
    }));

  test.each(["integrate(w*e)", 'integrate("right", w*u)', 'integrate(omega["right"], w)', 'integrate("east", w)'])(
    "%s has no place",
    async (integral) =>
      expect((await errorFrom(runText(`${opening}\nr = ${integral}`))).message).toMatch(/only on|No part/),
  );

  test("a field of the boundary is extended only with a warning", async () =>
    expect(await warningsOf(`${opening}\nr = integrate(omega, g*u)`)).toEqual([expect.stringContaining("nearest")]));

  test("the normal of a boundary's own mesh points outwards, however its sides are stored", () =>
    expectValues(
      `omega = load("contraction.geo")\nn = interpolate(space(omega["boundary"], "P0", "vector"), normal())`,
      {
        'integrate(omega["boundary"], dot(n, normal())*interpolate(space(omega, "P0"), 1))/measure(omega["boundary"])': 1,
      },
    ));
});

describe("a space on a domain", () => {
  test.each([
    ["edge", "left", "0.5"],
    ["triangle", "left", "0.5, 0.5"],
    ["tetrahedron", "back", "0.5, 0.5, 0.5"],
    ["prism", "back", "0.5, 0.5, 0.5"],
  ])("knows the names of a mesh of the %s", async (cell, end, point) => {
    const omega = `omega = grid("${cell}", 2, region = true)\nV = space(omega["west"], "P2")\n`;
    for (const [wall, inner] of [
      [`"${end}"`, '"interface"'],
      [`omega["${end}"]`, 'omega["interface"]'],
    ]) {
      // u = x(1 - x)/2 + x
      const problem = poisson("V", `u = 0 on ${wall}`, `integrate(v) + integrate(${inner}, normal()[0]*v)`);
      await expectValues(omega + problem, { [`u(${point})`]: 5 / 8, 'integrate("interface", u)': 5 / 8 });
    }
  });

  const opening = 'omega = grid("triangle", 4, region = true, corner = true)\nV = space(omega["west"], "P2")\n';

  test('has a "boundary" of its own, which holds the interface', async () => {
    await expectValues(opening + poisson("V", 'u = 0 on "boundary"'), { "u(0.5, 0.5)": 0 });
    const outer = poisson("V", 'u = x*(1 - x)/2 on omega["boundary"]', "integrate(v)");
    await expectValues(opening + outer, { "u(0.5, 0.5)": 1 / 8, 'measure(mesh(V)["boundary"])': 3 });
  });

  test("passes the names on to its own domains and to meshes that are made of it", () =>
    expectValues(`${opening}lid = space(mesh(V)["top"], "P2")\n${poisson("lid", 'u = 0 on "left_top"')}`, {
      "u(0.5, 1)": 1 / 8,
      'measure(refine(omega["west"])["top"])': 0.5,
      'measure(transform(omega["west"], [2*x, y])["top"])': 1,
      'measure(extrude(omega["west"], 1)["interface"])': 1,
      'measure(adapt(interpolate(V, x^2))["top"])': 0.5,
    }));

  test("takes a condition where another domain meets it", () =>
    expectValues(opening + poisson('space(omega["top"], "P2")', 'u = 0 on "left"'), { "u(1, 1)": 1 / 2 }));

  test("refuses a name that is elsewhere", async () =>
    expect((await errorFrom(runText(opening + poisson("V", 'u = 0 on "right"')))).message).toMatch(
      /No part of the domain "right"/,
    ));
});

describe.each(["rz", "zr"])("a tensor at a point of an %s mesh", (coordinates) => {
  const r = coordinates === "rz" ? "x" : "y";
  const opening = `omega = grid("triangle", 2, coordinates = "${coordinates}")
T = space(omega, "P1d", "tensor")
u = interpolate(space(omega, "P1", "vector"), [2*x, 2*y])
s = D(u)(0.3, 0.4)`;

  test("keeps its hoop entry", () =>
    expectValues(opening, {
      "tr(s)": 6,
      "s[2][2]": 2,
      "det(grad(u)(0, 0))": 8,
      "tr((D(u)*D(u) + I)(0.5, 0.5))": 15,
      "tr(s - I)(0, 0)": 3,
      "tr(interpolate(T, s))(0.5, 0.5)": 6,
      [`integrate(ddot(s, D(u)))/integrate(omega, 1 + 0*${r})`]: 12,
      "tr(integrate(D(u)))": 3,
    }));

  test("still goes with vectors and matrices of the plane", () =>
    expectValues(opening, {
      "s[0][0] + s[0][1] + s[1][2]": 2,
      "dot(s*[1, 0], [1, 1])": 2,
      "dot((2*trans(s))*[1, 0], [1, 1])": 4,
      "dot(s[1], [1, 1])": 2,
      "(s*[0, 0, 1])[2]": 2,
      "tr(s + [[1, 0], [0, 1]])": 8,
      "ddot(s, otimes([1, 0], [1, 0]))": 2,
      "cross(s*u, [0, 1])(0.5, 0.5)": 2,
    }));
});

test("the integral of a vector has all its components", () =>
  expectValues('omega = grid("edge", 2)', { "integrate(omega, [1, x, x^2])[2]": 1 / 3 }));

describe("warnings", () => {
  const opening = `omega = grid("triangle", 2)
T = space(omega, "P1", "tensor")
u = interpolate(space(omega, "P2", "vector"), 1e-15*[y^2, x])
nested = triangulate(rectangle(), regions = [circle([0.5, 0.5], 0.4, "shell"), circle([0.5, 0.5], 0.2, "core")], size = 0.2)
V = space(nested, "P1")
n = 3
end = 0.5
`;
  const mass = (a: string, b: string): string =>
    `solve p in V for q { integrate(p*q) + integrate("${a}", p*q) + integrate("${b}", p*q) = integrate("core", q) }`;

  test.each([
    ["s = interpolate(T, grad(u))", "not symmetric"],
    ["s = project(T, [[1, 2], [0, 1]])", "not symmetric"],
    ['solve s in T for t { integrate(ddot(s, t)) = 0\n s = grad(u) on "top" }', "not symmetric"],
    ["for t in 0..0.5 { }", "ends at 0, not at 0.5"],
    ["for t in 0..end { }", "ends at 0, not at 0.5"],
    ["for t in 0..2.5 { }", "ends at 2, not at 2.5"],
    [mass("shell", "core"), "share cells"],
  ])("%s warns", async (text, words) =>
    expect(await warningsOf(opening + text)).toEqual([expect.stringContaining(words)]),
  );

  test.each([
    "s = interpolate(T, D(u))",
    "s = interpolate(T, trans(grad(u))*D(u)*grad(u))",
    "s = interpolate(T, grad(grad(u[0])))",
    "s = interpolate(T, [[1, n], [3, 1]])",
    "for i in 1..n/2 { }",
    "for i in 1..0.3/0.1 { }",
    "for i in 1..0 { }",
    "for t in 0.1..2.1 { }",
    mass("shell", "rest"),
  ])("%s does not", async (text) => expect(await warningsOf(opening + text)).toEqual([]));
});
