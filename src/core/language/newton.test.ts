import { describe, expect, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { expectValue, outcomeOf, runText } from "../../../test-support/problems.ts";

const LAPLACE = "dot(grad(u), grad(v))";
const SQUARE = 'space(grid("triangle", 12), "P2")';
const BLOCK = 'space(grid("quadrangle", 12), "P2", "vector")';
const MATERIALS = `F(u) = I + grad(u)
  rubber(u) = F(u) + (2*log(det(F(u))) - 1)*trans(inv(F(u)))
  E(u) = (trans(F(u))*F(u) - I)/2
  kirchhoff(u) = F(u)*(2*E(u) + tr(E(u))*I)`;

const problem = (space, lines, report, { before = "", options = "" } = {}) =>
  `${before}\nsolve u in ${space} for v ${options} {\n${lines.join("\n")}\n}\nreport value = ${report}`;

describe("the start", () => {
  const squeezed = (material, by, before = "") =>
    problem(
      BLOCK,
      [
        `integrate(ddot(${material}(u), grad(v))) = 0`,
        'u[0] = 0 on "left"',
        'u[1] = 0 on "bottom"',
        `u[0] = ${by} on "right"`,
      ],
      "u(0.5, 0.5)[0]",
      { before: `${MATERIALS}\n${before}` },
    );

  // The strain is uniform. From a start that jumps at the wall, St Venant-Kirchhoff finds a state with inverted cells.
  test.each([
    ["rubber", -0.05, ""],
    ["rubber", -0.6, ""],
    ["rubber", 2, ""],
    ["rubber", 1e-13, ""],
    ["rubber", -0.3, "u = [0, 0]"],
    ["rubber", -0.3, "u = [0.001*x, 0]"],
    ["kirchhoff", -0.1, ""],
  ])("%s takes a prescribed displacement of %d %s", (material, by, before) =>
    expectValue(squeezed(material, by, before), by / 2, 1e-10),
  );

  test("each load step carries its boundary values into the last solution", () =>
    expectValue(`for i in 1..2 {\n${squeezed("kirchhoff", "-0.1*i")}\n}`, -0.1, 1e-10));

  test("a quarter turn of one end turns the middle half as far", () =>
    expectValue(
      problem(
        'space(grid("hexahedron", 6, 4, 4, x = [0, 2], y = [-0.5, 0.5], z = [-0.5, 0.5]), "P1", "vector")',
        ["integrate(ddot(rubber(u), grad(v))) = 0", 'u = 0 on "back"', 'u = [0, -z - y, y - z] on "front"'],
        "atan2(u(1, 0.5, 0)[2], 0.5 + u(1, 0.5, 0)[1])",
        { before: MATERIALS },
      ),
      Math.PI / 4,
      1e-9,
    ));

  // u = 2 log(cosh(θ/4) / cosh(θ(x - 1/2)/2)), where θ = 2 cosh(θ/4) has two roots.
  test.each([
    ["", 2.357551053877402],
    ["u = 3", 8.507199570713027],
  ])("Bratu's problem gives the solution near its start %s", (before, theta) => {
    const lines = [`integrate(${LAPLACE}) = integrate(2*exp(u)*v)`, 'u = 0 on "boundary"'];
    const text = problem('space(grid("edge", 32), "P3")', lines, "u(0.5)", { before });
    return expectValue(text, 2 * Math.log(Math.cosh(theta / 4)), 1e-7);
  });

  test.each([
    ["a conductivity that is 0 there", [`integrate(u*${LAPLACE}) = 0`, 'u = 1 + x on "left", "right"'], 2.5 ** 0.5],
    ["a logarithm", [`integrate(${LAPLACE} + log(u/300)*v) = 0`, 'u = 300 on "boundary"'], 300],
    [
      "radiation, which also has a negative solution",
      [`integrate(50*${LAPLACE}) + integrate("left", 5.67e-8*u^4*v) = integrate("right", 5670*v)`],
      1e11 ** 0.25 + 5670 / 50 / 2,
    ],
  ])("where zero will not do, a constant does: %s", (_name, lines, expected) =>
    expectValue(problem(SQUARE, lines, "u(0.5, 0.5)"), expected, 1e-6),
  );
});

describe("convergence", () => {
  test("a micromolar reaction is solved beside heat in SI units", () =>
    expectValue(
      `V = space(grid("edge", 64, x = [0, 1e-3]), "P2")
      T = 300
      solve T in V, c in V for s, w {
        integrate(0.6*dot(grad(T), grad(s))) = 0
        integrate(1e-9*dot(grad(c), grad(w)) + 600*c^2*w) = 0
        T = 300 on "boundary"
        c = 1e-3 on "left"
        c = 1e-3/121 on "right"
      }
      report value = c(5e-4)`,
      1e-3 / 36,
      2e-5,
    ));

  test("Joule heating meets Kohlrausch's relation", () =>
    expectValue(
      `V = space(grid("edge", 32, x = [0, 0.01]), "P2")
      sigma(T) = 6e7*293/T
      T = 293
      solve phi in V, T in V for q, s {
        integrate(sigma(T)*dot(grad(phi), grad(q))) = 0
        integrate(2.44e-8*T*sigma(T)*dot(grad(T), grad(s)) - sigma(T)*dot(grad(phi), grad(phi))*s) = 0
        phi = 10*x on "boundary"
        T = 293 on "boundary"
      }
      report value = T(0.005)`,
      Math.sqrt(293 ** 2 + 0.01 / 4 / 2.44e-8),
      1e-7,
    ));

  test("smoothed total variation needs no more iterations than the 42 of plain halving", async () => {
    const { balance, iterations, warnings } = await outcomeOf(`
      V = space(grid("triangle", 64), "P1")
      m = interpolate(V, norm([x - 0.4, y - 0.4]) > 0.035)
      f = interpolate(V, m*interpolate(V, abs(x - 0.5) < 0.3 and abs(y - 0.5) < 0.3))
      u = f
      solve u in V for v (iterations = 42, tolerance = 1e-8) {
        integrate(m*(u - f)*v + 0.003*${LAPLACE}/sqrt(dot(grad(u), grad(u)) + 1e-8)) = 0
      }
      report balance = integrate(m*(u - f))`);
    expect(warnings).toEqual([]);
    expect(Math.abs(balance)).toBeLessThan(1e-10);
    expect(iterations).toBeLessThanOrEqual(42);
  });

  test("a steep but smooth term is not taken for rounding noise", () => {
    const lines = [`integrate(0.01*${LAPLACE} + (u + 3*tanh(u/1e-4))*v, order = 6) = integrate(8*(x - 0.4)*v)`];
    // The test function 1 gives the balance.
    const balance = "integrate(u + 3*tanh(u/1e-4), order = 6)";
    return expectValue(problem('space(grid("edge", 48), "P2")', lines, balance, { before: "u = 2" }), 0.8, 1e-9);
  });

  test("a contact whose active set no damped step can move", async () => {
    const lines = [
      'integrate(2*ddot(D(u), D(v))) + 1e10*integrate("bottom", min(u[1] + 0.01, 0)*v[1]) = 0',
      'u = [0, -0.03] on "top"',
    ];
    await expectValue(problem(BLOCK, lines, "u(0.5, 0.5)[1]"), -0.02, 1e-8);
  });

  // Ghia, Ghia and Shin give -0.3829 at this point; the mesh is coarse.
  test("the cavity at Re 1000 needs no loop over the Reynolds number", () =>
    expectValue(
      `omega = grid("quadrangle", 20)
      solve u in space(omega, "P2", "vector"), p in space(omega, "P1") for v, q {
        integrate(ddot(grad(u), grad(v))/1000 + dot(grad(u)*u, v) - p*div(v) - q*div(u)) = 0
        u = [1, 0] on "top"
        u = 0 on "left", "right", "bottom"
        mean(p) = 0
      }
      report value = u(0.5, 0.1719)[0]`,
      -0.3829,
      0.04,
    ));

  test("a solution that decays is followed down to underflow", async () => {
    const { tiny, warnings } = await outcomeOf(`
      V = space(grid("edge", 2), "P1")
      u = interpolate(V, 1e-20)
      for i in 1..40 {
        old = u
        solve u in V for v { integrate((1e10 + u^2)*u*v) = integrate(old*v) }
        if i == 20 { report tiny = u(0.5) }
      }`);
    expect(warnings).toEqual([]);
    expect(tiny / 1e-220).toBeCloseTo(1, 9);
  });

  test("a load whose stress is lost in rounding gets a warning with its digits", async () => {
    const lines = [
      'integrate(ddot(rubber(u), grad(v))) = integrate("right", 1e-13*v[0])',
      'u[0] = 0 on "left"',
      'u[1] = 0 on "bottom"',
    ];
    const { value, warnings } = await outcomeOf(problem(BLOCK, lines, "u(1, 1)[0]", { before: MATERIALS }));
    const [, digits] = /only about (\d) digits? of u/.exec(warnings.join());
    // With Lamé's constants 2 and 1, the modulus in plane strain is 3.
    expect(Math.abs(value / (1e-13 / 3) - 1)).toBeLessThan(10 ** (1 - digits));
  });
});

describe("failure", () => {
  const bratu = (load, options) =>
    problem(SQUARE, [`integrate(${LAPLACE}) = integrate(${load}*exp(u)*v)`, 'u = 0 on "boundary"'], "0", { options });

  test("past a fold, the message says how far the data could be raised", async () => {
    expect((await errorFrom(runText(bratu(10)))).message).toMatch(/Newton's method failed.*reached \d\d %/);
  });

  test("a lower limit on the iterations is kept", async () => {
    expect((await errorFrom(runText(bratu(6.7, "(iterations = 2)")))).message).toMatch(/after 2 iterations/);
  });

  test("a constant that nothing fixes is named", async () => {
    const text = problem(SQUARE, [`integrate((1 + u^2)*${LAPLACE}) = integrate((x - 0.5)*v)`], "0");
    expect((await errorFrom(runText(text))).message).toMatch(/no boundary condition fixes u/);
  });
});
