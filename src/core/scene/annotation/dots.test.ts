import { expect, test } from "vitest";
import { FITTED_CAMERA, projectionOf } from "../camera.ts";
import { placedDots } from "./dots.ts";

test("a wall of an elevation hides the nodes behind it, but for those that show through", () => {
  const area = { left: 0, top: 0, width: 400, height: 400 };
  const placement = { box: { min: [-1, -1, -1], max: [1, 1, 1] }, span: 3, isFlat: false };
  const fromTheSouth = projectionOf(placement, { ...FITTED_CAMERA, azimuth: 0, tilt: 0 }, area);
  const wall = [
    [-1, 0, -0.5],
    [1, 0, -0.5],
    [0, 0, 1],
  ];
  const dots = [
    { node: 0, position: [0, -0.5, 0] },
    { node: 1, position: [0, 0.5, 0] },
    { node: 2, position: [0, 0.5, 0], showsThrough: true },
    { node: 3, position: [0.9, 0.5, 0.5] },
  ];
  const placed = placedDots({ dots, relief: { triangles: [wall], slack: 0.1 } }, fromTheSouth, area);
  expect(placed.map(({ node, isBehind }) => [node, isBehind])).toEqual([
    [0, false],
    [2, true],
    [3, false],
  ]);
});
