import { expect, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { outcomeOf, reportsOf, runText, shownBy } from "../../../test-support/problems.ts";
import { valueAt } from "../field/field.ts";

// Problems in the Crouzeix-Raviart element.

const poisson = (options = "") => `
param cell = "triangle"
param n = 4
omega = grid(cell, n)
exact = sin(1.5*x + 0.4)*exp(0.8*y)*cos(1.2*z - 0.3)
solve u in space(omega, "CR") for v ${options} {
  integrate(dot(grad(u), grad(v))) = integrate(-div(grad(exact))*v, order = 4)
  u = exact on "boundary"
}
report l2 = sqrt(integrate((u - exact)^2, order = 5))
report h1 = sqrt(integrate(norm(grad(u - exact))^2, order = 5))`;

test("Poisson's problem has the discrete solution that FreeFEM 4.11 finds with P1nc", async () => {
  const { square } = await reportsOf(`solve u in space(grid("triangle", 6), "CR") for v {
      integrate(dot(grad(u), grad(v))) = integrate((1 + x)*v)
      u = 0 on "boundary"
    }
    report square = integrate(u^2)`);
  expect(square).toBeCloseTo(0.003920069954864, 12);
});

test.each([
  ["edge", 8],
  ["triangle", 8],
  ["tetrahedron", 4],
])("%s: the orders are 2 in L2 and 1 in the broken H1 norm", async (cell, n) => {
  const [coarse, fine] = [await reportsOf(poisson(), { cell, n }), await reportsOf(poisson(), { cell, n: 2 * n })];
  expect(Math.abs(Math.log2(coarse.l2 / fine.l2) - 2)).toBeLessThan(0.1);
  expect(Math.abs(Math.log2(coarse.h1 / fine.h1) - 1)).toBeLessThan(0.1);
});

test("multigrid and the direct solver agree", async () => {
  const errorBy = async (solver) => (await reportsOf(poisson(`(solver = "${solver}")`), { n: 40 })).l2;
  expect((await errorBy("cg")) / (await errorBy("direct"))).toBeCloseTo(1, 4);
});

test("with a P0 pressure, a flow between slip walls has no divergence in any cell", async () => {
  const { divergence, error } = await reportsOf(`omega = grid("triangle", 24)
    exact = curl(sin(pi*x)*sin(pi*y))
    solve u in space(omega, "CR", "vector"), p in space(omega, "P0") for v, q {
      integrate(ddot(grad(u), grad(v)) - p*div(v) - q*div(u)) = integrate(2*pi^2*dot(exact, v))
      dot(u, normal()) = 0 on "boundary"
      mean(p) = 0
    }
    report divergence = sqrt(integrate(div(u)^2))
    report error = sqrt(integrate(norm(u - exact)^2)/integrate(omega, norm(exact)^2, order = 6))`);
  expect(divergence).toBeLessThan(1e-9);
  expect(error).toBeLessThan(0.01);
});

test("on a periodic mesh, the eigenvalues of the Laplacian approach 0 and 4π²", async () => {
  const { first, second } = await reportsOf(`omega = grid("triangle", 24, periodic = ["x", "y"])
    eigen lambda, u in space(omega, "CR") for v (count = 2) {
      integrate(dot(grad(u), grad(v))) = lambda*integrate(u*v)
    }
    report first = lambda[0]
    report second = lambda[1]/(4*pi^2)`);
  expect([first, second]).toEqual([expect.closeTo(0, 8), expect.closeTo(1, 2)]);
});

test("an interpolant takes the values at the midpoints, and is drawn with its jumps", async () => {
  const field = await shownBy('u = interpolate(space(grid("triangle", 1), "CR"), x*y*y)\nshow u');
  // The midpoints of the lower triangle have 0, 1/4 and 1/8, and those of the upper one 0, 1/2 and 1/8.
  expect(valueAt(field, [1, 0.5, 0])).toBeCloseTo(1 / 4, 12);
  expect(valueAt(field, [1, 1 - 1e-6, 0])).toBeCloseTo(3 / 8, 5);
  expect(valueAt(field, [1 - 1e-6, 1, 0])).toBeCloseTo(5 / 8, 5);
});

const elasticity = (approximation, penalty) => `
solve u in space(grid("triangle", 32), "${approximation}", "vector") for v {
  integrate(2*ddot(D(u), D(v)) + div(u)*div(v)) ${penalty} = integrate(-v[1])
  u = [0, 0] on "left", "bottom", "top"
}
report work = integrate(-u[1])`;

test("elasticity gets a warning, and with the penalty that it names agrees with P2", async () => {
  expect((await outcomeOf(elasticity("CR", ""))).warnings).toEqual([expect.stringMatching(/Korn's inequality/)]);
  const penalised = await outcomeOf(elasticity("CR", '+ integrate("internal_sides", penalty()*dot(jump(u), jump(v)))'));
  expect(penalised.warnings).toEqual([]);
  expect(penalised.work / (await reportsOf(elasticity("P2", ""))).work).toBeCloseTo(1, 1.7);
});

const vectorProblem = (terms, mesh = 'grid("triangle", 4)') => `param mu = 0
solve u in space(${mesh}, "CR", "vector") for v {
  ${terms} + integrate(dot(u, v)) = integrate(v[0])
  u = [0, 0] on "boundary"
}`;

test.each([
  "integrate(ddot(grad(u), D(v)))",
  "integrate(grad(u[0])[0]*grad(v[0])[0] + grad(u[1])[1]*grad(v[1])[1])",
  "integrate(div(u)*div(v) + curl(u)*curl(v))",
  'integrate(ddot(D(u), D(v))) + integrate("internal_sides", mu*dot(jump(u), jump(v)))',
])("%s does not control the gradient, and gets the warning", async (terms) => {
  expect((await outcomeOf(vectorProblem(terms))).warnings).toEqual([expect.stringMatching(/Korn's inequality/)]);
});

test.each([
  "integrate(ddot(grad(u), grad(v))) + integrate(1e6*div(u)*div(v))",
  "integrate(-1e-9*ddot(grad(u), grad(v)))",
  "integrate(ddot(grad(u), grad(v)) + dot(trans(grad(u))*u, v))",
  "integrate(x*dot(u, v))",
])("%s needs no warning", async (terms) => {
  expect((await outcomeOf(vectorProblem(terms))).warnings).toEqual([]);
});

test.each(['grid("triangle", 4, coordinates = "rz")', 'ball("triangle", 4, order = 2)'])(
  "a vector on %s gets a warning that pressure moves it",
  async (mesh) => {
    const { warnings } = await outcomeOf(vectorProblem("integrate(ddot(grad(u), grad(v)))", mesh));
    expect(warnings).toEqual([expect.stringMatching(/a constant pressure then moves u/)]);
  },
);

test.each([
  ['space(grid("quadrangle", 2), "CR")', /does not exist on quadrangles. It needs edges, triangles or tetrahedra/],
  [
    `solve u in space(grid("triangle", 2, corner = true), "CR") for v {
      integrate(dot(grad(u), grad(v))) = 0
      u = 1 on "left_bottom"
    }`,
    /no degree of freedom on "left_bottom"/,
  ],
])("%s is refused", async (text, message) => {
  expect((await errorFrom(runText(text.startsWith("space") ? `V = ${text}` : text))).message).toMatch(message);
});
