import { expect, test } from "vitest";
import { follow, spaces } from "../../../../test-support/evolve.ts";
import { errorFrom } from "../../../../test-support/expectations.ts";
import { reportsOf } from "../../../../test-support/problems.ts";
import { showing } from "../../../../test-support/session.ts";
import { heap } from "../../../kernels/heap.ts";
import { Cancelled, Task } from "../../base/task.ts";

const RING = spaces('grid("edge", 8, periodic = "x")', 2);
const LINE = spaces('grid("edge", 8)', 2);
const SQUARE = spaces('grid("quadrangle", 2)', 1);

test("evolve and each are still free as names, and a user's names do not reach into a ready-made law", async () => {
  const reports = await reportsOf(`${RING}
    evolve = 2
    each(s) = s*evolve
    div = 0
    average = 0
    u = x*0 + 1
    evolve u in V for t (until = 1) {
      each = each(1)
      advection(u, 1) = each
    }
    report gained = u(0.3)`);
  expect(reports.gained).toBeCloseTo(3, 12);
});

test("frames are equally spaced, definitions follow the unknowns, and break stops at its frame", async () => {
  const { frames, reports } = await follow(`${RING}
    u = 1
    evolve u in V for s (from = 2, until = 3, frames = 10) {
      ddt(u) = 2*s
      gap = u - s^2
      each frame {
        record s: u, gap
        if s > 2.25 { break }
      }
    }
    report end = s
    report last_gap = gap(0.5)`);
  expect(frames.map(({ value }) => value)).toEqual([2, 2.1, 2.2, 2.3]);
  expect(reports.end).toBe(2.3);
  expect(reports.last_gap).toBeCloseTo(-3, 12);
});

test("a probe has a value for every step, and is plotted against the time", async () => {
  const { paint } = await showing(`${RING}u = 0
    evolve u in V for s (from = 1, until = 3, step = 0.5) {
      ddt(u) = 2*s
      each step { report probe = u(0.3) }
    }
    show history(probe)`);
  const { abscissa, curve } = (await paint()).plot;
  expect(abscissa).toBe("s");
  expect([...curve.x]).toEqual([1, 1.5, 2, 2.5, 3]);
  expect([...curve.y]).toEqual([...curve.x].map((time) => expect.closeTo(time * time - 1, 12)));
});

test("a run can be cancelled, and gives its memory back", async () => {
  const text = `${RING}u = sin(2*pi*x)
    evolve u in V for t (until = 1e6, frames = 100000) {
      advection(u, 1) = 0
      each frame { record t: u }
    }`;
  const task = new Task();
  const used = [];
  const record = () => {
    if (used.push(heap().usedBytes) === 3) task.cancel();
  };
  await expect(follow(text, { task, record })).rejects.toBeInstanceOf(Cancelled);
  expect(used[2]).toBe(used[1]);
  expect(heap().usedBytes).toBeLessThan(used[2]);
});

test("a blow-up tells its time, place and cause, and keeps the frames so far", async () => {
  const frames = [];
  const text = `${spaces('grid("edge", 50)', 3)}
    rho = 1
    m = if(x < 0.7, -3, 3)
    E = 5
    evolve rho in V, m in V, E in V for t (until = 0.1, frames = 1000) {
      euler(rho, m, E) = 0
      outflow() on "boundary"
      each frame { record t: rho }
    }`;
  const { message, line } = await errorFrom(follow(text, { record: (frame) => void frames.push(frame) }));
  const [, time, place] = /^The solution blew up at t = (\S+), near x = (\S+), where the \w+ is -/.exec(message);
  expect(message).toMatch(/add capture_shocks\(\) and keep_positive\(\)/);
  expect(line).toBe(8);
  expect(Math.abs(place - 0.7)).toBeLessThan(0.04);
  // Frames are 1e-4 apart.
  expect(time - frames.at(-1).value).toSatisfy((lag) => lag >= 0 && lag <= 1e-4);
});

const scalar = (lines, options = "", opening = RING) =>
  `${opening}u = 1 + sin(2*pi*x)/2\nevolve u in V for t (until = 9${options}) {\n${lines}\n}`;
const pair = (lines) => `${RING}a = 1\nb = 1\nevolve a in V, b in V for t (until = 1) {\n${lines}\n}`;
const cloud = (header, lines, opening = RING) =>
  `${opening}e = particles(omega, 9)\nevolve e in omega${header} {\n${lines}\n}`;
const ADVECTED = "advection(u, 1) = 0";

test.each([
  [scalar(ADVECTED, ", cfl = 4"), 5, /blew up at t = .*too long: try cfl = 0.6/],
  [scalar("ddt(u) = u^2"), 5, /blew up at t = [01]\..*try a shorter step/],
  [scalar(ADVECTED, ', flux = "roe"'), 5, /flux cannot be "roe"/],
  [scalar(ADVECTED, ", from = 10"), 5, /until cannot be before/],
  [scalar(ADVECTED, ", from = 1e20").replace("= 9", "= 2e20"), 5, /too short to add/],
  [scalar(ADVECTED, "", LINE), 5, /boundary "left" needs a condition/],
  [scalar(`${ADVECTED}\nu = 0 on "left"`), 7, /left is not on the boundary, or it is periodic/],
  [scalar(`${ADVECTED}\nwall() on "boundary"`, "", LINE), 5, /there is none/],
  [scalar(`${ADVECTED}\nwall()`), 7, /needs its place/],
  [scalar(`${ADVECTED}\nkeep_positive()`), 5, /Name it/],
  [scalar(`${ADVECTED}\nddt(u) = 1`), 7, /"u" has an equation already/],
  [scalar(`${ADVECTED}\neach time { }`), 7, /Expected "frame" or "step"/],
  [scalar("advection(u, 1)"), 6, /needs its sources/],
  [scalar("advection(2*u, 1) = 0"), 6, /must be one of the unknowns/],
  [scalar("advection(u, 1) = 0", "", SQUARE), 6, /must be a vector/],
  [scalar("advection(u, [1, 2]) = 0"), 6, /do not fit/],
  [scalar("div([u]) = 0"), 6, /time derivative of exactly one/],
  [scalar("ddt(u) + norm(grad(u)) = 0"), 6, /must be linear/],
  [scalar("ddt(u) = u*div(grad(u))"), 6, /div\(k\*grad\(u\)\)/],
  [scalar("ddt(u) = div(grad(div(grad(u))))"), 6, /not third/],
  [scalar("ddt(u) = pressure()"), 6, /only after a ready-made law/],
  [scalar(ADVECTED).replace('"P2d"', '"P2"'), 5, /discontinuous space.*"P2d"/],
  [scalar(ADVECTED).replace("u = 1 +", "w = 1 +"), 5, /u needs its initial value/],
  [scalar(ADVECTED).replace("u = 1 +", "u = sqrt(x - 0.5) +"), 5, /initial state cannot be used: near x = 0.0625/],
  [scalar("ddt(u) = 0", "", spaces('grid("triangle", 2)', 1)), 5, /but the mesh .* has triangles/],
  [pair("ddt(a) = 0"), 6, /"b" has no equation/],
  [pair("ddt(a) + div([b]) = 0\nddt(b) + div([a]) = 0"), 6, /Add a line waves/],
  [pair("shallow_water(a, b) = [1, 2, 3]"), 7, /a list of 2 sources/],
  [pair("shallow_water(a, b, bottom = t) = 0"), 7, /bottom cannot depend/],
  [pair("shallow_water(a, b) = 0").replace("a = 1", "a = x - 0.5"), 6, /the depth is -0.5/],
  [cloud(" for t (until = 1)", ""), 5, /Nothing moves e/],
  [cloud(" for t (until = 1)", "species(e)"), 5, /one potential/],
  [cloud(", phi in V for t (until = 1)", "species(e)"), 5, /"P1"/],
  [cloud(', phi in space(omega, "P1") for t (until = 1)', "species(e)", LINE), 5, /periodic line/],
  [cloud(', phi in space(omega, "P1") for t (until = 9, step = 3)', "species(e)"), 5, /unstable at this step/],
  [`${RING}e = particles(omega, 9, where = x > 2)`, 4, /no room/],
  [`${RING}report a = 1\nshow history(a)`, 5, /needs the name of a report/],
])("mistake %#", async (text, line, message) => {
  expect(await errorFrom(reportsOf(text))).toMatchObject({ line, message: expect.stringMatching(message) });
});
