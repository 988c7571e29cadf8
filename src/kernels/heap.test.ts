import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { errorFrom } from "../../test-support/expectations.ts";
import { runText } from "../../test-support/problems.ts";
import { RunCache } from "../core/language/context.ts";
import { Arena } from "./arena.ts";
import { cachedInHeap, evictFromHeap } from "./cache.ts";
import { FreeList } from "./free-list.ts";
import { heap } from "./heap.ts";

test("allocated blocks never overlap, and freeing them all leaves one gap", () => {
  const property = fc.property(fc.array(fc.integer({ min: -20, max: 40 }), { maxLength: 80 }), (steps) => {
    const list = new FreeList(0, 500);
    const taken = [];
    for (const step of steps) {
      const block = step > 0 ? list.allocate(step) : undefined;
      if (block) {
        expect(taken.filter(({ start, end }) => start < block.end && block.start < end)).toEqual([]);
        taken.push(block);
      } else if (taken.length > 0) list.free(taken.splice(Math.abs(step) % taken.length, 1)[0]);
    }
    for (const block of taken) list.free(block);
    expect(list.lengths).toEqual([500]);
  });
  fc.assert(property, { seed: 1 });
});

/** Takes all of the heap but so many bytes. Pages that are never written to cost nothing. */
function fillHeap(arena, bytesLeft) {
  arena.floats(Math.floor((Math.max(...heap().freeBlockSizes(Infinity)) - bytesLeft) / 8));
}

const poisson = (solver) => `V = space(grid("triangle", 150), "P1")
solve u in V for v (solver = "${solver}") {
  integrate(dot(grad(u), grad(v))) = integrate(v)
  u = 0 on "boundary"
}
report total = integrate(u)`;

/** From the Fourier series of the torsion of a square. */
const TOTAL = 0.0351443;

test.each(["direct", "cg"])(
  "running out of memory in a %s solve names the place, and spoils nothing",
  async (solver) => {
    const session = new RunCache();
    const ballast = new Arena();
    for (const megabytes of [0.5, 2, 4]) {
      // A newer owner, so that all that earlier runs keep can go first.
      evictFromHeap({}, "");
      fillHeap(ballast, megabytes * 2 ** 20);
      const fault = await errorFrom(runText(poisson(solver), { session }));
      ballast.release();
      expect(fault).toMatchObject({
        line: 2,
        message: expect.stringMatching(/too large.*can have 4 GB.*coarser mesh/),
      });
    }
    expect((await runText(poisson(solver), { session })).reports.total).toBeCloseTo(TOTAL, 4);
  },
);

test("cached matrices are evicted when a solve needs their memory", async () => {
  const owner = {};
  const build = vi.fn((arena) => fillHeap(arena, 2 ** 20));
  const hoard = () => cachedInHeap(owner, "ballast", [], build);
  hoard();
  hoard();
  expect(build).toHaveBeenCalledTimes(1);
  expect((await runText(poisson("direct"))).reports.total).toBeCloseTo(TOTAL, 4);
  hoard();
  expect(build).toHaveBeenCalledTimes(2);
});
