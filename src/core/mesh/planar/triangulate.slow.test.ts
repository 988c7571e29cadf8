import fc from "fast-check";
import { expect, test } from "vitest";
import { expectSound, measureOf, smallestAngles } from "../../../../test-support/meshes.ts";
import { edgeLengths } from "../geometry.ts";
import { measure } from "../integration.ts";
import { ellipseArc, rectangleArcs, straightArc } from "./outline.ts";
import { triangulate } from "./triangulate.ts";

const { PI, cos, sin, hypot, atan2, abs } = Math;
const SEEDED = { seed: 7, numRuns: 40, endOnFailure: true };

const after = (points, at) => points[(at + 1) % points.length];
const polygon = (points, options) => points.map((point, at) => straightArc(point, after(points, at), options));
const total = (terms) => terms.reduce((a, b) => a + b, 0);
const shoelace = (points) =>
  abs(total(points.map(([x, y], at) => x * after(points, at)[1] - y * after(points, at)[0]))) / 2;
const perimeter = (points) =>
  total(points.map(([x, y], at) => hypot(after(points, at)[0] - x, after(points, at)[1] - y)));

/** In degrees, on the left of an anticlockwise chain. */
function innerAngles(points) {
  return points.map(([x, y], at) => {
    const [ahead, behind] = [after(points, at), points.at(at - 1)].map((other) => atan2(other[1] - y, other[0] - x));
    return (((behind - ahead + 2 * PI) % (2 * PI)) * 180) / PI;
  });
}

const unit = fc.integer({ min: 0, max: 1000 }).map((count) => count / 1000);
/** Polygons around the origin that stay outside the circle of radius 0.2. */
const stars = fc.array(fc.tuple(unit, unit), { minLength: 6, maxLength: 30, size: "max" }).map((pairs) =>
  pairs.map(([turn, reach], at) => {
    const angle = (2 * PI * (at + 0.8 * turn)) / pairs.length;
    return [(0.4 + reach) * cos(angle), (0.4 + reach) * sin(angle)];
  }),
);

test("a random outline with a hole is filled exactly, with no angle under 25° but in its sharp corners", () => {
  const hole = [
    [-0.1, -0.05],
    [0.1, -0.1],
    [0.02, 0.12],
  ];
  const property = fc.property(stars, unit, fc.boolean(), (points, coarseness, isClockwise) => {
    const outline = polygon(isClockwise ? points.toReversed() : points);
    const mesh = triangulate({ outline, holes: polygon(hole), size: 0.08 + coarseness });
    expectSound(mesh, 0);
    expect(measure(mesh)).toBeCloseTo(shoelace(points) - shoelace(hole), 11);
    expect(measureOf(mesh, "outer")).toBeCloseTo(perimeter(points), 11);
    expect(measureOf(mesh, "hole")).toBeCloseTo(perimeter(hole), 11);
    const tips = points.filter((_, at) => innerAngles(points)[at] < 25.5).map(String);
    const isInTip = ({ corners }) => corners.some(([x, y]) => tips.includes(`${x},${y}`));
    expect(smallestAngles(mesh).filter((cell) => cell.angle < 25 && !isInTip(cell))).toEqual([]);
  });
  fc.assert(property, SEEDED);
});

test("a random smooth curve gives curved cells with its area", () => {
  const property = fc.property(unit, fc.integer({ min: 2, max: 9 }), unit, (depth, lobes, coarseness) => {
    const at = (t) => [cos, sin].map((wave) => (1 + 0.6 * depth * cos(2 * PI * lobes * t)) * wave(2 * PI * t));
    const mesh = triangulate({ outline: [{ at, isStraight: false }], size: 0.2 + coarseness, order: 4 });
    expectSound(mesh);
    expect(measure(mesh)).toBeCloseTo(PI * (1 + (0.6 * depth) ** 2 / 2), 5);
    expect(Math.min(...smallestAngles(mesh).map(({ angle }) => angle))).toBeGreaterThan(25);
  });
  fc.assert(property, { ...SEEDED, numRuns: 8 });
});

test("edges follow a size that varies", () => {
  const size = (x) => 0.01 + 0.1 * x;
  const mesh = triangulate({ outline: rectangleArcs([0, 1], [0, 1]), size });
  for (const { corners } of smallestAngles(mesh)) {
    const share = perimeter(corners) / 3 / size(total(corners.map(([x]) => x)) / 3);
    expect(share > 0.55 && share < 1.4, String(share)).toBe(true);
  }
});

test("regions may share sides with the outline and with each other", () => {
  const named = (arcs, name) => arcs.map((arc) => ({ ...arc, name }));
  const regions = [
    ...named(rectangleArcs([0, 1], [0, 0.5]), "low"),
    ...named(rectangleArcs([1, 2], [0.25, 1]), "high"),
    ellipseArc([0.5, 0.75], [0.2, 0.1]),
  ];
  const mesh = triangulate({ outline: rectangleArcs([0, 2], [0, 1]), regions, size: 0.1, order: 3 });
  expectSound(mesh);
  const expected = { low: 0.5, high: 0.75, region3: 0.02 * PI, rest: 0.75 - 0.02 * PI, low_boundary: 3, bottom: 2 };
  for (const [name, value] of Object.entries(expected)) expect(measureOf(mesh, name), name).toBeCloseTo(value, 5);
});

test("a small figure far from the origin is meshed as it is there", () => {
  const mesh = triangulate({
    outline: rectangleArcs([5e6, 5e6 + 1], [7e6, 7e6 + 1]),
    holes: [ellipseArc([5e6 + 0.5, 7e6 + 0.5], [0.2, 0.2])],
    size: 0.1,
  });
  expectSound(mesh, 0);
  expect(edgeLengths(mesh).shortest).toBeGreaterThan(0.03);
});

test.each([
  [
    {
      outline: polygon([
        [0, 0],
        [2, 2],
        [2, 0],
        [0, 2],
      ]),
    },
    "cross or touch at (1, 1)",
  ],
  [
    {
      outline: polygon([
        [0, 0],
        [1, 0],
        [1, 1],
      ]).slice(0, 2),
    },
    "starts at (0, 0), and stops at (1, 1)",
  ],
  [{ outline: rectangleArcs([0, 1], [0, 1]), holes: [ellipseArc([3, 3], [1, 1])] }, "(4, 3) is not inside"],
  [
    { outline: rectangleArcs([0, 1], [0, 1]), holes: rectangleArcs([0.5, 2], [0.25, 0.75]) },
    /cross or touch at \(1, 0.[27]5\)/,
  ],
  [
    { outline: [{ isStraight: false, at: (t) => [1 + cos(2 * PI * t), 2 + sin(4 * PI * t)] }] },
    "cross or touch at (1, 2)",
  ],
  [
    {
      outline: polygon([
        [0, 0],
        [1, 1],
        [2, 2],
      ]),
    },
    "encloses no area",
  ],
  [{ outline: rectangleArcs([0, 1], [0, 1]), size: 1e-4 }, "too large"],
  [{ outline: rectangleArcs([0, 1], [0, 1]), size: (x) => x - 0.5 }, "size must be above 0"],
])("figure %# is refused with the place or the cause", (geometry, message) => {
  expect(() => triangulate(geometry)).toThrow(message);
});
