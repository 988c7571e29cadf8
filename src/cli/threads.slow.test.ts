import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCommand, scratchFolder } from "../../test-support/command.ts";

const SERIES_INTEGRAL = 0.0351442537;

// The repeats give the other threads time to start.
const problem = (solver) => `
V = space(grid("triangle", 100), "P2")
for repeat in 1..3 {
  solve u in V for v (solver = "${solver}") {
    integrate(repeat*dot(grad(u), grad(v))) = integrate(repeat*v)
    u = 0 on "boundary"
  }
}
report integral = integrate(u)
report energy = integrate(dot(grad(u), grad(u)))
`;

test.each(["cg", "direct"])("%s gives the same digits on one thread and on two", async (solver) => {
  const path = join(scratchFolder(), "poisson.wf");
  writeFileSync(path, problem(solver));
  const reportsOn = async (threads) =>
    JSON.parse((await runCommand(["run", path, "--json", "--threads", threads])).out).reports;
  const alone = await reportsOn("1");
  expect(alone.integral).toBeCloseTo(SERIES_INTEGRAL, 8);
  expect(await reportsOn("2")).toEqual(alone);
});
