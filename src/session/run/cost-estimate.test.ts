import { expect, test } from "vitest";
import { estimateCost } from "./cost-estimate.ts";

const SQUARE = 'param n = 16\nparam k = 1\nV = space(grid("triangle", 2*n), "P{k}")\n';

test.each([
  [SQUARE, {}, undefined],
  [SQUARE, { n: 500 }, "It has about 1 000 000 nodes."],
  [SQUARE, { n: 100, k: 5 }, "It has about 1 000 000 nodes."],
  ['m = grid("hexahedron", 100, 100, 2)', {}, undefined],
  ['m = grid("tetrahedron", 100)', {}, "It has about 1 000 000 nodes."],
  ['for level in 1..10 { m = grid("triangle", 2^level) }', {}, "It has about 1 000 000 nodes."],
  [`${SQUARE}for i in 1..1000 { for j in 1..1000 { a = 1 } }`, {}, "It takes about 1 000 000 steps."],
  [`${SQUARE}for i in 1..9000 { a = 1 }`, { n: 100 }, "It takes about 9000 steps on about 40 000 nodes."],
  ["while true { a = 1 }", {}, "It has a loop that never ends."],
  ["while true { if 1 > 0 { break } }", {}, undefined],
  ["not a problem (", {}, undefined],
])("the cost of %j with %j", (text, settings, reason) => {
  expect(estimateCost(text, [{}, settings])?.replaceAll("\u202f", " ")).toBe(reason);
});
