import { expect, onTestFinished, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { openFixture } from "../../../test-support/files.ts";
import { withPermutedVertices } from "../../../test-support/meshes.ts";
import { runText } from "../../../test-support/problems.ts";
import { random } from "../../../test-support/random.ts";
import { whitneyElement } from "../../../test-support/whitney.ts";
import { memo } from "../base/memo.ts";
import { Task } from "../base/task.ts";
import { FAMILIES } from "../element/families.ts";
import { valueAt } from "../field/field.ts";
import { spaceOn } from "../field/space.ts";
import { Context, RunCache } from "../language/context.ts";
import { Interpreter } from "../language/interpreter.ts";
import { parseProgram } from "../language/syntax/parse.ts";
import { findDomain } from "../mesh/domains.ts";
import { grid } from "../mesh/grid.ts";
import { sidesDomain } from "./assembly/groups.ts";

/** Runs a problem on the mesh `omega`, with spaces that the language has no way to write: [family, degree, support]. */
async function runWith(mesh, spaces, text) {
  const context = new Context({ task: new Task(), settings: {} }, new RunCache());
  const interpreter = new Interpreter(context, text);
  context.variables.set("omega", { kind: "mesh", mesh });
  for (const [name, [family, degree, support, valued = "scalar"]] of Object.entries(spaces)) {
    context.variables.set(name, { kind: "space", space: spaceOn(mesh, { family, degree }, valued, support) });
  }
  await interpreter.run(parseProgram(text));
  return { ...Object.fromEntries(interpreter.reports), shown: interpreter.shown[0]?.subject };
}

const square = grid({ cell: "triangle", counts: [4, 4], region: true });

test.each(["direct", "gmres"])(
  "by %s, a multiplier on one side gives u = x(2 - x) and its reaction",
  async (solver) => {
    const { end, reaction, shown } = await runWith(
      square,
      { L: ["lagrange", 2, findDomain(square, "left")] },
      `solve u in space(omega, "P2"), l in L for v, m (solver = "${solver}") {
      integrate(dot(grad(u), grad(v))) + integrate("left", l*v + u*m) = integrate(2*v)
    }
    report end = u(1, 0.5)
    report reaction = integrate("left", l)
    show l`,
    );
    expect([end, reaction, valueAt(shown, [0, 0.3, 0])]).toEqual([1, 2, 2].map((exact) => expect.closeTo(exact, 7)));
    expect(shown.values).toHaveLength(9);
  },
);

test("two bodies with a contact resistance have a jump of 1/4, however the sides between them are oriented", async () => {
  const between = findDomain(square, "interface");
  const mesh = {
    ...square,
    domains: [...square.domains, { ...between, name: "contact", reversed: between.reversed.map((_, at) => at % 2) }],
  };
  const { gap, shown } = await runWith(
    mesh,
    { A: ["lagrange", 1, findDomain(mesh, "west")], B: ["crouzeix-raviart", 1, findDomain(mesh, "east")] },
    `solve a in A, b in B for v, w {
      integrate("west", dot(grad(a), grad(v))) + integrate("east", dot(grad(b), grad(w))) + integrate("contact", 3*(a - b)*(v - w)) = 0
      a = 0 on "left"
      b = 1 on "right"
    }
    report gap = integrate("contact", b - a)
    show b`,
  );
  expect([gap, valueAt(shown, [0.6, 0.3, 0])]).toEqual([expect.closeTo(0.25, 10), expect.closeTo(0.7, 10)]);
});

test("a flux on a region keeps its signs", async () => {
  const { error } = await runWith(
    square,
    { S: ["raviart-thomas", 1, findDomain(square, "east"), "vector"] },
    `s = project(S, [x + y, 2 - x])
    report error = integrate("east", norm(s - [x + y, 2 - x])^2)`,
  );
  expect(error).toBeLessThan(1e-20);
});

test.each([
  ["G", 12],
  ["G + G^3", 2.1440404325],
])("one number for the whole mesh: a pressure gradient of %s drives a flow rate of 1", async (gradient, exact) => {
  const { value } = await runWith(
    square,
    { R: ["lagrange", 0, "whole"] },
    `solve u in space(omega, "P2"), G in R for v, g {
      integrate(dot(grad(u), grad(v)) - (${gradient})*v) + integrate((u - 1)*g) = 0
      u = 0 on "bottom", "top"
    }
    report value = G(0.3, 0.3)`,
  );
  expect(value).toBeCloseTo(exact, 7);
});

test.each(["mix-t.geo", "mix-tet.geo"])(
  "on %s, a hybrid method on all the sides is exact for a quadratic",
  async (name) => {
    const mesh = withPermutedVertices((await openFixture(name)).mesh, random(5));
    const { inCells, onSides } = await runWith(
      mesh,
      { L: ["discontinuous", 2, sidesDomain(mesh, false)] },
      `exact = x^2 - y^2 + 3*x*y + y*z + x
    hybrid(u, l, v, m, n) = 30*penalty()*(u - l)*(v - m) - dot(grad(u), n)*(v - m) - dot(grad(v), n)*(u - l)
    solve u in space(omega, "P2d"), l in L for v, m {
      integrate(dot(grad(u), grad(v))) + integrate("sides", inner(hybrid(u, l, v, m, normal()))) + integrate("internal_sides", outer(hybrid(u, l, v, m, -normal()))) = 0
      l = exact on "boundary"
    }
    report inCells = integrate((u - exact)^2)
    report onSides = integrate("sides", (l - interpolate(L, exact))^2)`,
    );
    expect(Math.max(inCells, onSides)).toBeLessThan(1e-18);
  },
);

test.each([
  ["west", "integrate(u*v) = integrate(v)", /v exists only on the domain "west"|u exists only on the domain "west"/],
  ["west", 'integrate("west", u*v) + integrate("interface", jump(u)*jump(v)) = 0', /exists only on the domain "west"/],
  ["west", 'integrate("west", u*v) = 0\nu = 1 on "right"', /No part of the domain "right"/],
  ["left", 'integrate("left", dot(grad(u), grad(v))) = 0', /has no gradient/],
])("a space on %s refuses %s", async (domain, equation, message) => {
  const spaces = { V: ["lagrange", 1, findDomain(square, domain)] };
  expect((await errorFrom(runWith(square, spaces, `solve u in V for v {\n${equation}\n}`))).message).toMatch(message);
});

test("an edge element needs only its row: Whitney's holds a rigid motion, on cells in any orientation", async () => {
  FAMILIES.whitney = { spelling: "W", cells: ["tetrahedron"], element: memo(whitneyElement) };
  onTestFinished(() => delete FAMILIES.whitney);
  const mesh = withPermutedVertices((await openFixture("mix-tet.geo")).mesh, random(5));
  const { error, curlError, shown } = await runWith(
    mesh,
    { W: ["whitney", 0, "cells", "vector"] },
    `exact = [1 + 2*z - 3*y, 3*x - z, y - 2*x]
    e = project(W, exact)
    report error = integrate(norm(e - exact)^2)
    report curlError = integrate(norm(curl(e) - [2, 4, 6])^2)
    show e`,
  );
  expect(Math.max(error, curlError)).toBeLessThan(1e-18);
  expect(valueAt(shown, [0.5, 0.4, 0.3])).toEqual([0.4, 1.2, -0.6].map((exact) => expect.closeTo(exact, 9)));
});

async function entriesOf(text) {
  const summaries = [];
  await runText(text, { solved: (summary) => summaries.push(summary) });
  return summaries.at(-1).entries;
}

test("a matrix has room for the blocks of its form and of each unknown with itself, and for nothing else", async () => {
  // On one edge, P2 has 3 nodes and P1d has 2.
  const onOneEdge = (more) =>
    entriesOf(`omega = grid("edge", 1)
    solve u in space(omega, "P2"), p in space(omega, "P1d") for v, q {
      integrate(u*v ${more}) = integrate(v + q)
    }`);
  expect(await onOneEdge("+ p*q")).toBe(9 + 4);
  expect(await onOneEdge("+ p*q + p*v")).toBe(25);
  expect(await onOneEdge("+ p*v + u*q")).toBe(25);
});

test("only the unknowns that a side's integral has are coupled across it", async () => {
  const entries = await entriesOf(`V = space(grid("edge", 5), "P0")
    solve u in V, p in V for v, q {
      integrate(2*u*v + 2*p*q + u*q + p*v) + integrate("internal_sides", jump(u)*jump(v)) = integrate(v)
    }`);
  expect(entries).toBe(4 * 5 + 2 * 4);
});
