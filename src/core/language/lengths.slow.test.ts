import { describe, expect, test } from "vitest";
import { renumbered } from "../../../test-support/meshes.ts";
import { reportsOf, runText } from "../../../test-support/problems.ts";
import { random } from "../../../test-support/random.ts";
import { grid } from "../mesh/grid.ts";

/** The unit of length, the distance from the origin in that unit, and a rotation. */
interface Placement {
  readonly L: number;
  readonly far: number;
  readonly angle: number;
}

const next = random(20_000);
const PLACEMENTS: Placement[] = [
  { L: 1, far: 0, angle: 0 },
  { L: 1e-12, far: next(), angle: 6 * next() },
  { L: 1e12, far: next(), angle: 6 * next() },
  { L: 10 ** (24 * next() - 12), far: 1e8 * (1 + next()), angle: 6 * next() },
];

/** `a` and `b` are the coordinates before `placed` has moved a mesh, and `X` and `Y` those of a box that is not turned. */
function opening({ L, far, angle }: Placement): string {
  return `L = ${L}
o = L*[${far}, ${-0.7 * far}]
ea = [cos(${angle}), sin(${angle})]
eb = [-ea[1], ea[0]]
point(p, q) = o + L*(p*ea + q*eb)
placed(m) = transform(m, point(x, y))
a = dot([x, y] - o, ea)/L
b = dot([x, y] - o, eb)/L
at(e, p, q) = e(point(p, q)[0], point(p, q)[1])
X(p, q) = [o[0] + L*p, o[0] + L*q]
Y(p, q) = [o[1] + L*p, o[1] + L*q]
`;
}

/** The reports are free of units. Each has its value from theory, or else must be as it is on the unit square. */
const PROBLEMS: Record<string, [string, Record<string, number>]> = {
  "values at points, on sides and at corners": [
    `u = interpolate(space(placed(ugrid("triangle", 1)), "P2"), a*b)
    w = interpolate(space(placed(transform(grid("quadrangle", 3), [x*(1 + y), y])), "P2"), a*b)
    report corner = at(u, 1, 1)
    report side = at(w, 0.5, 1/3)
    report slope = L*dot(at(grad(w), 0.3, 1), ea)`,
    { corner: 1, side: 1 / 6, slope: 1 },
  ],
  "the rule on parallelograms": [
    `omega = placed(grid("quadrangle", 2))
    report wave = integrate(omega, sin(9*a*b))/L^2`,
    {},
  ],
  "a field on another mesh": [
    `omega = placed(grid("triangle", 2))
    k = interpolate(space(omega, "P0"), if(a < 0.5, 1, 3))
    report total = integrate(interpolate(space(refine(omega), "P1d"), k))/L^2`,
    { total: 2 },
  ],
  "characteristics along walls and through vertices": [
    `for cell in ["triangle", "quadrangle"] {
      V = space(placed(grid(cell, 8)), "P1")
      u = interpolate(V, a)
      carried = interpolate(V, compose(u, characteristic(0.375*L*ea)))
      report miss = max(interpolate(V, abs(carried - min(a + 0.375, 1))))
      carried = interpolate(V, compose(u, characteristic(0.25*L*(ea + eb))))
      report oblique = max(interpolate(V, abs(carried - a - min(0.25, 1 - max(a, b)))))
      if miss + oblique > 1e-4 { break }
    }`,
    { miss: 0, oblique: 0 },
  ],
  "a periodic channel": [
    `omega = placed(grid("triangle", 3, periodic = "x"))
    solve u in space(omega, "P2") for v {
      integrate(L^2*dot(grad(u), grad(v))) = integrate(v)
      u = 0 on "boundary"
    }
    report middle = at(u, 0, 0.5)
    report round = at(compose(interpolate(space(omega, "P1"), a), characteristic(0.5*L*ea)), 0.75, 0)`,
    { middle: 1 / 8, round: 0.25 },
  ],
  "glued boxes": [
    `low = grid("quadrangle", 3, x = X(0, 1), y = Y(0, 0.3))
    high = transform(grid("quadrangle", 3), [o[0] + L*x/3*3, o[1] + L*0.1 + L*(0.2 + 0.7*y)])
    report walls = measure(glue([low, high], periodic = "x")["boundary"])/L`,
    { walls: 2 },
  ],
  "a slip wall": [
    `solve u in space(placed(grid("triangle", 2)), "P2", "vector") for v {
      integrate(dot(u, v)) = integrate(dot(ea + eb, v))
      dot(u, normal()) = 0 on "top"
    }
    report along = dot(at(u, 0.4, 1), ea)
    report through = dot(at(u, 0.4, 1), eb)`,
    { along: 1, through: 0 },
  ],
  "sizes of cells": [
    `omega = placed(grid("triangle", 2))
    report size = integrate(omega, h_local()^2)/L^4
    report weight = integrate(omega["left"], penalty())`,
    { size: 1 / 8, weight: 8 + 4 * Math.SQRT2 },
  ],
  "a triangulated figure": [
    `roof(t) = point(cos(t), sin(t))
    omega = triangulate([polyline([point(-1, 0), point(1, 0)]), curve(roof, [0, pi])], holes = circle(point(0, 0.6), 0.2*L),
      regions = polygon([point(-0.3, 0), point(0.3, 0), point(0, 0.2)], "wedge"), size = 0.3*L, order = 4)
    report area = measure(omega)/L^2
    report wedge = measure(omega["wedge"])/L^2`,
    { area: 0.46 * Math.PI, wedge: 0.06 },
  ],
  "boxes and balls": [
    `report box = measure(ugrid("tetrahedron", 2, x = X(0, 1), y = Y(0, 1), z = X(0, 2), region = true, corner = true)["west"])/L^3
    report disc = measure(ball("quadrangle", 4, 6, x = X(0, 2), y = Y(0, 2)))/L^2
    report layers = hmin(grid("edge", 5, x = X(0, 1), first = 0.01*L))/L`,
    { box: 1, disc: Math.PI, layers: 0.01 },
  ],
  "adaptation and level sets": [
    `u = interpolate(space(placed(grid("triangle", 4)), "P2"), a^2)
    adapted = adapt(u, hmax = 0.3*L)
    report area = measure(adapted)/L^2
    report follows = integrate((interpolate(space(adapted, "P1"), a^2) - a^2)^2)/L^2 < 0.02^2
    report halved = cells(bisect(mesh(u), exp(a + b/3)))
    report line = measure(level_set(interpolate(space(mesh(u), "P1"), a - b)))/L`,
    { area: 1, follows: 1, line: Math.SQRT2 },
  ],
  "a shock tube": [
    `omega = placed(grid("quadrangle", 8, 1))
    V = space(omega, "P2d")
    rho = if(a < 0.5, 1, 0.125)
    m = [0, 0]
    E = if(a < 0.5, 2.5, 0.25)
    evolve rho in V, m in space(omega, "P2d", "vector"), E in V for t (until = 0.1*L) {
      euler(rho, m, E) = 0
      capture_shocks()
      keep_positive()
      wall() on "boundary"
    }
    report mass = integrate(rho)/L^2
    report behind = at(rho, 0.55, 0.5)`,
    { mass: 0.5625 },
  ],
  "a dam break": [
    `omega = grid("edge", 8, x = X(0, 1))
    V = space(omega, "P2d")
    h = L*if(x < o[0] + L/2, 1, 0)
    q = 0
    evolve h in V, q in V for t (until = 0.05) {
      shallow_water(h, q, g = 9.81*L, dry = 1e-6*L) = 0
      wall() on "boundary"
    }
    report water = integrate(h)/L^2
    report depth = h(o[0] + 0.45*L)/L`,
    { water: 0.5 },
  ],
  "an inflow into nothing": [
    `u = 0
    evolve u in space(grid("edge", 4, x = X(0, 1)), "P1d") for t (until = 20) {
      advection(u, L) = 0
      u = L^2 on "left"
      outflow() on "right"
    }
    report filled = integrate(u)/L^3`,
    { filled: 1 },
  ],
  tracers: [
    `omega = placed(grid("triangle", 4))
    p = particles(omega, 5, value = a, where = abs(a - 0.2) < 0.1)
    evolve p in omega for t (until = 0.5) { tracers(p, L*ea) }
    report gone = particle_mean(p, a - p)`,
    { gone: 0.5 },
  ],
  "the hoop strain on an axis that rounding has missed": [
    `omega = transform(grid("triangle", 2, coordinates = "rz", x = [1, 2]), L*x*[cos(pi*y/2), sin(pi*y/2)])
    u = interpolate(space(omega, "P1", "vector"), [if(x < 1e-9*L, 0, x), 0])
    report least = min(interpolate(space(omega, "P1d"), div(u)))
    report hoop = D(u)(0, 1.3*L)[2][2]`,
    { least: 2, hoop: 1 },
  ],
};

describe.each(Object.entries(PROBLEMS))("%s", (_, [text, known]) => {
  test.each(PLACEMENTS)("in the unit $L, at the distance $far", async (placement) => {
    const expected = { ...(await reportsOf(opening(PLACEMENTS[0]) + text)), ...known };
    const warn = (message: string): void => expect.unreachable(message);
    const { reports } = await runText(opening(placement) + text, { warn });
    for (const [name, value] of Object.entries(expected)) expect(reports[name], name).toBeCloseTo(value, 5);
  });
});

test("water that is shallower than the default dry depth gets a warning", async () => {
  const warnings: string[] = [];
  const text = `V = space(grid("edge", 4, x = [0, 1e-6], periodic = "x"), "P1d")
    h = 1e-7
    q = 0
    evolve h in V, q in V for t (until = 1e-4) { shallow_water(h, q) = 0 }`;
  await runText(text, { warn: (message: string) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining("smaller dry")]);
});

test("boundary layers that are thinner than the tolerance of glue() are joined vertex to vertex", async () => {
  const text = `layer(low) = grid("quadrangle", 1, 30, x = [low, low + 1], first = [0, 1e-10])
    report walls = measure(glue([layer(0), layer(1)])["boundary"])`;
  expect((await reportsOf(text)).walls).toBeCloseTo(6, 12);
});

test("diffusion across a flow that runs along the sides does not depend on rounding", async () => {
  const text = `u = exp(-20*(b - 0.4)^2)
    evolve u in space(placed(grid("quadrangle", 2, 6, periodic = ["x", "y"])), "P1d") for t (until = 0.1) {
      advection(u, L*ea, 0.1*L^2) = 0
    }
    report value = at(u, 0.3, 0.45)`;
  // The angles are small, since the side from which the scheme takes a viscous flux follows a fixed direction.
  const [straight, turned] = [0, 0.3].map((angle) => opening({ L: 3, far: 1, angle }) + text);
  expect((await reportsOf(turned)).value).toBeCloseTo((await reportsOf(straight)).value, 10);
});

describe.each(["tetrahedron", "prism", "hexahedron"] as const)("a renumbered and mirrored box of the %s", (cell) => {
  test.each(PLACEMENTS.slice(1))("in the unit $L, at the distance $far", async (placement) => {
    const text = `R = [[2, -1, 2], [2, 2, -1], [1, -2, -2]]/3
      omega = transform(load("box"), L*R*[x, y, z] + [o[0], o[1], 0])
      s = trans(R)*[x - o[0], y - o[1], z]/L
      solve u in space(omega["west"], "P3") for v {
        integrate(L^2*dot(grad(u), grad(v))) = integrate(v)
        u = 0 on "back"
      }
      k = interpolate(space(omega, "P0"), if(s[0] < 0.5, 1, 7))
      g = interpolate(space(omega["interface"], "P1"), 1)
      report walls = measure(omega["boundary"])/L^2
      report end = integrate("interface", u)/L^2
      report across = integrate(g*k*dot(normal(), R*[1, 0, 0]))/L^2
      report step = integrate(g*jump(k))/L^2`;
    const mesh = renumbered(grid({ cell, counts: [2, 2, 2], region: true, periodic: [1] }), next);
    const { reports } = await runText(opening(placement) + text, { load: async () => ({ kind: "mesh", mesh }) });
    for (const [name, value] of Object.entries({ walls: 4, end: 1 / 8, across: 1, step: -6 }))
      expect(reports[name], name).toBeCloseTo(value, 5);
  });
});
