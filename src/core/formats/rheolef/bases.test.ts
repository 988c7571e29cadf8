import { expect, test } from "vitest";
import { errorFrom } from "../../../../test-support/expectations.ts";
import { fixture, openData } from "../../../../test-support/files.ts";
import { runText } from "../../../../test-support/problems.ts";

const FOLDER = "fixtures/rheolef/bases";
const WEIGHTS = ["cos(x + 2*y - z)", "sin(x - 2*y + z)", "exp(x - y*z)"];

test.each(JSON.parse(fixture("answers.json", FOLDER)))(
  "$file is the function that Rheolef wrote",
  async ({ file, moment, norm }) => {
    const document = await openData(fixture(file, FOLDER));
    const { valued, mesh } = (await document.field("")).space;
    const weighted =
      valued === "scalar" ? `u*(${WEIGHTS[0]} + x)` : `dot(u, [${WEIGHTS.slice(0, mesh.dimension).join(", ")}])`;
    const { reports } = await runText(
      `u = load("")
      report moment = integrate(${weighted}, order = 14)
      report size = sqrt(integrate(norm(u)^2, order = 14))`,
      { load: async () => document },
    );
    // On cells that are not affine, neither program's quadrature is exact for a Raviart-Thomas field.
    expect(Math.abs(reports.moment - moment) / norm).toBeLessThan(2e-7);
    expect(Math.abs(reports.size - norm) / norm).toBeLessThan(2e-7);
  },
);

test.each([
  ["RT1d", "mix-e", "RT1d is not supported on edges"],
  ["RT2d", "mix-tq", "RT2d is not supported on quadrangles"],
  ["RT1d", "mix-tet", "RT1d is not supported on tetrahedra"],
  ["RT0d", "mix-P", "RT0d is not supported on prisms"],
  ["RT5d", "mix-t", '"RT5d" is too high'],
  ["RT1", "mix-t", '"RT1" is not supported'],
  ["RT2d[warburton]", "mix-t", '"RT2d[warburton]" is not supported'],
  ["S3", "mix-t", '"S3" is not supported'],
])("%s on %s is refused by name", async (basis, mesh, message) => {
  const reading = openData(`field\n1 1\n${mesh}\n${basis}\n0\n`).then((document) => document.field(""));
  expect((await errorFrom(reading)).message).toContain(message);
});
