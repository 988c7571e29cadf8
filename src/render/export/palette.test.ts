import { interpolateTurbo } from "d3-scale-chromatic";
import { expect, test } from "vitest";
import { indices } from "../../core/base/arrays.ts";
import { paletteOf } from "./palette.ts";

const pixelsOf = (colours) => Uint8ClampedArray.from(colours.flatMap((colour) => [...colour, 255]));

test("a few flat colours are kept exactly", () => {
  const colours = [
    [255, 255, 255],
    [17, 20, 29],
    [200, 31, 7],
  ];
  expect(paletteOf(pixelsOf(colours), 256).toSorted()).toEqual(colours.toSorted());
});

test("a shaded colour map on a white page keeps its white, and no colour moves by a tenth of the range", () => {
  const map = indices(300).map((step) => interpolateTurbo(step / 299).match(/\d+/g));
  const shaded = indices(10).flatMap((shade) => map.map((colour) => colour.map((value) => value * (1 - 0.03 * shade))));
  const palette = paletteOf(pixelsOf([...shaded, ...indices(5000).map(() => [255, 255, 255])]), 256);
  const distance = (a, b) => Math.hypot(...a.map((value, channel) => value - b[channel]));
  const errors = shaded.map((colour) => Math.min(...palette.map((entry) => distance(colour, entry))));
  expect(palette).toHaveLength(256);
  expect(palette).toContainEqual([255, 255, 255]);
  expect(Math.max(...errors)).toBeLessThan(25);
});
