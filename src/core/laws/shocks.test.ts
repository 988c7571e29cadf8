import { expect, test } from "vitest";
import { drift, follow, spaces } from "../../../test-support/evolve.ts";
import { expectSubset } from "../../../test-support/expectations.ts";

const tube = (left, right, options, reports) => `${spaces('grid("edge", 100)', 3)}
  side(k) = if(x < 0.5, ${left}[k], ${right}[k])
  rho = side(0)
  m = rho*side(1)
  E = side(2)/0.4 + m^2/(2*rho)
  evolve rho in V, m in V, E in V for t (${options}) {
    euler(rho, m, E) = 0
    outflow() on "boundary"
    capture_shocks()
    keep_positive()
    each frame {
      report least = min(minimum(rho), minimum(pressure()))
    }
  }
  ${reports}`;

test.each(["lax_friedrichs", "hll"])(
  "Sod's shock and contact are within a cell of their places, with %s",
  async (flux) => {
    // Toro's solution: the densities beside the contact, and the speeds of the contact and the shock.
    const [behind, ahead, contact, shock] = [0.42632, 0.26557, 0.92745, 1.75216];
    const { reports } = await follow(
      tube(
        "[1, 0, 1]",
        "[0.125, 0, 0.1]",
        `until = 0.2, frames = 2, flux = "${flux}"`,
        `report contact = integrate(rho > ${(behind + ahead) / 2}, order = 60)
      report shock = integrate(rho > ${(ahead + 0.125) / 2}, order = 60)
      report p = pressure()(0.77)
      report u = velocity()(0.6)
      report Mach = mach()(0.6)
      report at_shock = blending()(0.855)
      report in_fan = blending()(0.4)`,
      ),
    );
    expect(Math.abs(reports.contact - (0.5 + 0.2 * contact))).toBeLessThan(0.01);
    expect(Math.abs(reports.shock - (0.5 + 0.2 * shock))).toBeLessThan(0.01);
    const plateau = { p: 0.30313, u: contact, Mach: contact / Math.sqrt((1.4 * 0.30313) / behind) };
    expectSubset(reports, plateau, {}, 0.003);
    expect(reports.at_shock).toBeGreaterThan(0.1);
    expect(reports.in_fan).toBe(0);
  },
);

test.each([
  ["two fans that leave a vacuum", "[1, -4, 0.4]", "[1, 4, 0.4]", 0.08, "rho(0.5)", 0, 0.002],
  ["a pressure ratio of 100 000", "[1, 0, 1000]", "[1, 0, 0.01]", 0.012, "pressure()(0.6)", 460.894, 2],
])("density and pressure stay positive through %s", async (_, left, right, until, probe, exact, margin) => {
  const { reports, histories } = await follow(
    tube(left, right, `until = ${until}, frames = 12`, `report probe = ${probe}`),
  );
  expect(Math.min(...histories.least)).toBeGreaterThan(0);
  expect(Math.abs(reports.probe - exact)).toBeLessThan(margin);
});

test("the limiter keeps a user's own quantity positive, and its total", async () => {
  const text = (line) => `${spaces('grid("edge", 10, periodic = "x")', 3)}
    u = 1e-9 + (abs(x - 0.5) < 0.2)
    evolve u in V for t (until = 0.33) {
      ddt(u) + div([u]) = 0
      ${line}
    }
    report least = minimum(u)
    report total = integrate(u)`;
  const { reports } = await follow(text("keep_positive(u)"));
  expect(reports.least).toBeGreaterThan(0);
  expect(reports.total).toBeCloseTo(0.4 + 1e-9, 12);
  expect((await follow(text(""))).reports.least).toBeLessThan(-0.01);
});

test("a dam breaks over dry ground as Ritter says", async () => {
  const { reports, histories } = await follow(`${spaces('grid("edge", 100, x = [-2, 3])', 3)}
    h = x < 0
    q = 0
    evolve h in V, q in V for t (until = 1, frames = 10, flux = "hll") {
      shallow_water(h, q, g = 1) = 0
      wall() on "boundary"
      capture_shocks()
      each frame {
        report volume = integrate(h)
        report least = minimum(h)
      }
    }
    report error = integrate(abs(h - min(1, max(0, 2 - x)^2/9)))
    report ahead = h(2.3)`);
  expect(reports.error).toBeLessThan(0.015);
  expect(reports.ahead).toBeLessThan(1e-9);
  expect(drift(histories.volume)).toBeLessThan(1e-12);
  expect(Math.min(...histories.least)).toBeGreaterThan(-1e-15);
});

test("water sloshes in a parabolic bowl as Thacker says, wetting and drying its sides", async () => {
  const { reports } = await follow(`${spaces('grid("edge", 80, x = [-2, 2])', 3)}
    depth(t) = max(0, 1 - (x - 0.3*cos(sqrt(2)*t))^2)
    h = depth(0)
    q = 0
    evolve h in V, q in V for t (until = pi/sqrt(2)) {
      shallow_water(h, q, x^2, g = 1) = 0
      wall() on "boundary"
    }
    report error = integrate(abs(h - depth(t)))/integrate(h)
    report volume = integrate(h)`);
  expect(reports.error).toBeLessThan(0.01);
  expect(reports.volume).toBeCloseTo(4 / 3, 12);
});

test("what flows into a state at rest sets the step", async () => {
  const { reports } = await follow(`${spaces('grid("edge", 50)', 2)}
    u = 0
    evolve u in V for t (until = 0.5) {
      burgers(u) = 0
      u = 2 on "left"
      outflow() on "right"
      capture_shocks()
    }
    report shock = integrate(u > 1, order = 60)`);
  expect(Math.abs(reports.shock - 0.5)).toBeLessThan(0.02);
});
