import { existsSync, readdirSync } from "node:fs";
import katex from "katex";
import { expect, test } from "vitest";
import { expectSubset } from "../../../test-support/expectations.ts";
import { fixture } from "../../../test-support/files.ts";
import { runText } from "../../../test-support/problems.ts";
import { noteOf } from "./note.ts";
import { loadsOf, outlineOf } from "./outline.ts";
import { parseProgram } from "./syntax/parse.ts";
import { typesetProblems } from "./typeset.ts";

const { PI, cosh, sin, tanh } = Math;
const FOLDER = "public/gallery";

/** Σ term(m) over odd m. */
const overOdd = (term) => Array.from({ length: 150 }, (_, index) => term(2 * index + 1)).reduce((a, b) => a + b);
const alternating = (m) => sin((m * PI) / 2);

/** Fourier series for -Δu = 1 on the unit square and cube. */
const SQUARE_CENTRE = 1 / 8 - overOdd((m) => (4 * alternating(m)) / ((m * PI) ** 3 * cosh((m * PI) / 2)));
const SQUARE_VOLUME = 1 / 12 - overOdd((m) => (16 * tanh((m * PI) / 2)) / (m * PI) ** 5);
const CUBE_CENTRE =
  SQUARE_CENTRE -
  overOdd((m) =>
    overOdd(
      (n) =>
        (16 * alternating(m) * alternating(n)) /
        (PI ** 4 * m * n * (m * m + n * n) * cosh((PI * Math.hypot(m, n)) / 2)),
    ),
  );

/** For each example: reports, their relative tolerance or one for each, and where the values come from. */
const PINS = {
  "poisson-1d": [{ middle: -0.5 }, 1e-9, "in one dimension the solution is exact at the vertices"],
  "poisson-2d": [{ centre: SQUARE_CENTRE }, 1e-5, "Fourier's series"],
  "poisson-3d": [{ centre: CUBE_CENTRE }, 2e-4, "Fourier's series"],
  "neumann-robin": [{ heat_lost: 1 }, 1e-9, "what enters must leave"],
  "two-materials": [{ on_interface: 10 / (11 * cosh(PI / 2)) }, 1e-4, "separation of variables"],
  charges: [{ peak: 1 }, 0.02, "the charge is an eigenfunction"],
  vessel: [{ swelling: ((100 * 0.6 ** 3) / (1 - 0.6 ** 3)) * (1 / 525e3 + 1 / 324e3) }, 1e-4, "Lamé's solution"],
  "heated-cavity": [{ nusselt: 2.243 }, 2e-3, "de Vahl Davis"],
  heat: [
    { slowest_mode: (1 + (2 * PI ** 2 * 0.02) / 50) ** -50 },
    1e-5,
    "the implicit Euler factor of the slowest mode",
  ],
  waves: [{ energy: PI / 2 }, 2e-3, "the energy of the first Gaussian"],
  "rotating-hill": [{ height: 0.04 / (0.04 + 4e-3 * 2 * PI) }, 0.01, "a Gaussian that diffuses for one turn"],
  sphere: [{ first_harmonic: (1 + 2 * 0.0025) ** -40 }, 1e-5, "z is an eigenfunction with eigenvalue 2"],
  turing: [{ mean_u: 1 }, 2e-3, "at a steady state the mean of u is a + b"],
  embankment: [{ mean_vertical_stress: -0.5 }, 1e-9, "the weak form tested with (0, y)"],
  beam: [{ deflection: 1e-4 * (4 * 6 ** 3 + (6 * 2.6 * 6) / 5) }, 0.02, "Timoshenko's beam"],
  locking: [{ share_with_pressure: 1 }, 1e-3, "the manufactured solution"],
  drum: [{ lowest: 2.404825557695773 ** 2 }, 1e-5, "the first zero of Bessel's J₀"],
  "stokes-cavity": [{ vortex: -0.100075953 }, 2e-5, "FreeFEM 4.11, P2-P1 on a 128 × 128 grid"],
  "navier-stokes-cavity": [{ backflow: -0.2140424 }, 2e-4, "Botella and Peyret"],
  contraction: [{ outlet_speed: 16 }, 1e-7, "Poiseuille's flow with the same flux"],
  bingham: [{ plug_speed: (1 - 0.4) ** 2 / 2 }, 2e-3, "Buckingham's solution"],
  "convection-diffusion": [{ centre: 0.5 }, 1e-8, "away from the layers the solution is x"],
  bratu: [{ critical: 6.808124423 }, 1e-5, "the published turning point"],
  "p-laplacian": [{ height: 0.75 * 0.5 ** (1 / 3) }, 0.01, "the radial solution"],
  "mixed-poisson": [{ outflow: 0.5 }, 1e-3, "the divergence theorem"],
  "dg-transport": [{ outflow: 0.24 }, 1e-9, "what enters must leave"],
  manufactured: [{ centre: sin(1) }, 5e-3, "the manufactured solution"],
  "l-shape": [
    { eigenvalue: 9.639723844, rate: 2 },
    { eigenvalue: 1e-6, rate: 0.02 },
    "the published eigenvalue, at the optimal rate of P2",
  ],
  "boundary-layer": [{ deficit: 2 - (4 * 0.02) / PI }, 5e-3, "two layers, less their common corner"],
  kirsch: [{ concentration: 3 }, 0.01, "Kirsch's solution"],
  cylinder: [
    { drag: 5.57953523, pressure_drop: 0.11752017, lift: 0.01061895 },
    { drag: 1e-4, pressure_drop: 5e-4, lift: 2e-3 },
    "Schäfer and Turek",
  ],
  "vortex-street": [{ strouhal: 0.3 }, 0.03, "Schäfer and Turek"],
  torus: [{ area: 4 * PI ** 2 * 0.4, kept: 1 }, { area: 0.005, kept: 1e-9 }, "Pappus's theorem, and no heat is lost"],
  "interior-penalty": [{ volume: SQUARE_VOLUME }, 0.03, "Fourier's series"],
};

const entries = JSON.parse(fixture("index.json", FOLDER)).flatMap((section) => section.entries);

test("the index lists every example", () => {
  const files = readdirSync(FOLDER).filter((name) => name.endsWith(".wf"));
  expect(entries.map(({ name }) => `${name}.wf`).sort()).toEqual(files.sort());
});

/** `evolve/gallery.slow.test.ts` runs the others, on coarser meshes. */
const solved = entries.filter(({ name }) => !/^evolve /m.test(fixture(`${name}.wf`, FOLDER)));

test.each(solved)(
  "$name gives its known value, and has a note, a view and a thumbnail",
  async ({ name, title, needs = [] }) => {
    const text = String(fixture(`${name}.wf`, FOLDER));
    const warnings = [];
    const { reports, shown } = await runText(text, { warn: (message) => warnings.push(message) });
    const [expected, tolerance, source] = PINS[name];
    expectSubset(reports, expected, typeof tolerance === "object" ? tolerance : {}, tolerance, source);
    expect(warnings).toEqual([]);
    expect(shown).not.toHaveLength(0);
    expect(noteOf(text)).toEqual({ title, paragraphs: [expect.any(String)] });
    expect(loadsOf(text).names).toEqual(needs);
    expect(outlineOf(text).params).not.toHaveLength(0);
    expect(existsSync(`${FOLDER}/${name}.webp`)).toBe(true);
    for (const line of typesetProblems(parseProgram(text)).flat()) katex.renderToString(line, { strict: false });
  },
);

test("interior penalty, which is coarse at its own settings, converges to Fourier's series", async () => {
  const { reports } = await runText(String(fixture("interior-penalty.wf", FOLDER)), { settings: { k: 3 } });
  expectSubset(reports, { volume: SQUARE_VOLUME }, {}, 2e-5);
});
