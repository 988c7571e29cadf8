import { describe, expect, test } from "vitest";
import { layerOf, pictureOf, pointsOf, textsOf } from "../../../../test-support/figures.ts";
import { indices } from "../../base/arrays.ts";
import { addScaled, boxAround, normalize } from "../../base/vector.ts";
import { colourAt, colourText, THEMES } from "../../figure/colour-maps.ts";
import { overlap, textBounds } from "../../figure/text-layout.ts";
import { FITTED_CAMERA, projectPoint } from "../camera.ts";
import { toScene } from "../picture.ts";
import { figureDrawing } from "./figure.ts";
import { layoutOf, viewRegionFor } from "./layout.ts";

const PANE = { width: 890, height: 520 };
const PHONE = { width: 390, height: 600 };
const CHANNEL = [2.2, 0.41];
const draw = (picture, size = PANE, camera = FITTED_CAMERA) => figureDrawing(picture, camera, size, THEMES.light);
const words = (...given) => textsOf(draw(...given)).map(({ text }) => text);
const bars = (count, flags = "") =>
  indices(count).map((at) => layerOf(`field ${at}`, [-0.0123 * 10 ** at, 0.456 * 10 ** at], flags));
const pixelOf = (picture, point, size = PANE, camera = FITTED_CAMERA) =>
  projectPoint(layoutOf(picture, camera, size).projection, toScene(picture.placement, point));
const categories = (count) =>
  layerOf("material", [0, count], "-categories", {
    hasColourBar: false,
    legend: indices(count).map((at) => ({ label: String(at), colour: "#0077bb", shape: "area", isExact: true })),
  });

describe("layout", () => {
  test.each([1, 2, 3])("a wide mesh gets 780 pixels, with %i bars close under it", (count) => {
    const picture = pictureOf(CHANNEL, bars(count));
    const [[left, bottom], [right]] = [pixelOf(picture, [0, 0, 0]), pixelOf(picture, [2.2, 0, 0])];
    expect(right - left).toBeGreaterThanOrEqual(780);
    const { key } = layoutOf(picture, FITTED_CAMERA, PANE);
    expect(key.bars.map(({ top }) => top > bottom && top < bottom + 60)).toEqual(Array(count).fill(true));
  });

  test("a square has its bar beside it, but under it on a phone", () => {
    const isBelow = (size) => layoutOf(pictureOf([1, 1], bars(1)), FITTED_CAMERA, size).key.isBelow;
    expect([PANE, PHONE].map(isBelow)).toEqual([false, true]);
  });

  test("turning a solid does not move its key", () => {
    const picture = pictureOf([10, 1, 1], bars(2));
    const keyAt = (azimuth, tilt) => layoutOf(picture, { ...FITTED_CAMERA, azimuth, tilt }, PHONE).key;
    expect([keyAt(90, 0), keyAt(200, 80)]).toEqual([keyAt(38, 26), keyAt(38, 26)]);
  });

  test("the view is the same before and after the legend and the notes are known", () => {
    const layer = categories(300);
    const regionOf = (picture) => viewRegionFor(picture, { ...FITTED_CAMERA, zoom: 9 }, PANE);
    expect(regionOf(pictureOf(CHANNEL, [layer], { notes: ["A note"] }))).toEqual(
      regionOf(pictureOf(CHANNEL, [{ ...layer, legend: [] }])),
    );
  });

  const frame = { index: 2.5, parameter: "t", value: 0.35 };
  const notes = ["Deformation × 2000", "Too many cells to draw their bends exactly"];
  const TITLE = `-title "${"Flow past a cylinder at a Reynolds number of 100. ".repeat(2)}" -units MPa`;
  const cases = [PANE, PHONE, { width: 480, height: 360 }, { width: 1500, height: 950 }].flatMap((size) =>
    [CHANNEL, [1, 1], [0.0004, 0.0009], [3, 1, 2]].map((corner) => [size, corner]),
  );
  test.each(cases)("no text covers another or leaves a pane of %j, with a mesh of %j", (size, corner) => {
    const sets = [bars(1), bars(2, TITLE), bars(3, "-bands"), [...bars(1), categories(300)], [categories(40)]];
    for (const layers of size.height > 400 ? [...sets, bars(8)] : sets) {
      const texts = textsOf(draw(pictureOf(corner, layers, { frame, notes }), size));
      const bounds = texts.map(textBounds);
      const covered = texts.filter((_, at) => bounds.slice(0, at).some((other) => overlap(bounds[at], other)));
      const outside = texts.filter((_, at) => {
        const { left, top, width, height } = bounds[at];
        return left < -1 || top < -1 || left + width > size.width + 1 || top + height > size.height + 1;
      });
      expect(
        [...covered, ...outside].map(({ text }) => text),
        `${layers.length} layers`,
      ).toEqual([]);
      expect(texts.map(({ text }) => text)).toEqual(expect.arrayContaining(["x", "y"]));
    }
  });
});

describe("colour bars and legends", () => {
  test.each([[[1, 1]], [CHANNEL]])("reversed bands end at their ticks, with a mesh of %j", (corner) => {
    const drawing = draw(pictureOf(corner, [layerOf("p", [100, 140], "-bands -n-iso 3 -reverse -units Pa -noaxes")]));
    const axis = corner === CHANNEL ? 0 : 1;
    for (const band of [0, 1, 2, 3]) {
      const step = drawing.find(({ fill }) => fill === colourText(colourAt("viridis", 1 - (band + 0.5) / 4)));
      const tick = drawing.find(({ text }) => text === String(100 + 10 * band));
      expect(pointsOf(step)[0][axis]).toBeCloseTo(tick.at[axis], 1);
    }
    expect(textsOf(drawing).map(({ text }) => text)).toContain("p [Pa]");
  });

  test.each([[[1, 1]], [CHANNEL]])("a long legend counts what it leaves out, with a mesh of %j", (corner) => {
    const layer = categories(300);
    const drawing = draw(pictureOf(corner, [layer]));
    const shown = drawing.filter(({ fill }) => fill === "#0077bb").length;
    expect(shown).toBeGreaterThan(30);
    expect(textsOf(drawing).map(({ text }) => text)).toContain(`and ${300 - shown} more`);
  });

  test("a layer of plain lines is listed in the theme's ink", () => {
    const legend = [{ label: "psi", colour: "ink", shape: "line" }];
    const picture = pictureOf(
      [1, 1],
      [...bars(1), layerOf("psi", [0, 1], "-colormap bw", { hasColourBar: false, legend })],
    );
    const drawing = figureDrawing(picture, FITTED_CAMERA, PANE, THEMES.dark);
    expect(drawing[drawing.findIndex(({ text }) => text === "psi") - 1].fill).toBe(THEMES.dark.ink);
  });
});

describe("captions", () => {
  const at = (index, flags, more) =>
    pictureOf([1, 1], [layerOf("u", [0, 1], flags)], { frame: { index, parameter: "t", value: 0.35 }, ...more });

  test("a title and a blend are written even without the annotations", () => {
    expect(words(at(2, "-noshowlabel"))).toEqual([]);
    expect(words(at(2.5, '-noshowlabel -title "<b>Heat</b>"'))).toEqual([
      "<b>Heat</b>",
      "t = 0.35",
      "blended between frames 3 and 4",
    ]);
  });

  test("a picture of space and time has the parameter upwards, and a line at the present frame", () => {
    const subject = { ...bars(1)[0].subject, ordinate: { name: "t", offset: 0.3, factor: 0.2 } };
    const picture = at(2, "", { subject });
    const drawing = draw(picture);
    const tick = drawing.find(({ text, anchor }) => anchor === "end" && Number(text) === 0.4);
    expect(tick.at[1]).toBeCloseTo(pixelOf(picture, [0, 0.5, 0])[1], 6);
    const line = drawing.find(({ stroke }) => stroke === THEMES.light.ink);
    expect(pointsOf(line)[0][1]).toBeCloseTo(pixelOf(picture, [0, 0.25, 0])[1], 1);
    expect(words(picture).filter((text) => text.startsWith("t"))).toEqual(["t"]);
  });

  test.each([PANE, PHONE])(
    "a plot of 50 frames has their colours, a legend that wraps, and no frame, in %j",
    (size) => {
      const [x, y] = [Float64Array.of(0, 1), Float64Array.of(0, 1)];
      const [curve, ...others] = indices(50).map((at) => ({
        label: `t = ${at / 10}`,
        x,
        y,
        colour: `#0000${10 + at}`,
      }));
      const drawing = draw(
        at(2, "-curves 50 -units K -title Cooling", { plot: { curve, others, abscissa: "x" } }),
        size,
      );
      const texts = textsOf(drawing);
      expect(texts.map(({ text }) => text)).toEqual(expect.arrayContaining(["t = 0", "t = 4.9", "u [K]", "Cooling"]));
      expect(texts.map(({ text }) => text)).not.toContain("t = 0.35");
      expect(texts.map(textBounds).filter(({ left, width }) => left + width > size.width)).toEqual([]);
      expect(drawing.find(({ kind }) => kind === "clipped").shapes.at(-1).stroke).toBe("#000059");
    },
  );
});

describe("axes", () => {
  const inSpace = (flags = "") => {
    const layer = layerOf("u", [70, 80], flags);
    return { ...layer, subject: { ...layer.subject, dimension: 3 } };
  };

  test("a slanted plane has a distance along it, a coordinate where it can, and its equation", () => {
    // The rectangle from (3, 0, 0) to (0, 4, 2), of 5 by 2.
    const frame = [normalize([-3, 4, 0]), [0, 0, 1], normalize([4, 3, 0])];
    const { placement } = pictureOf([3, 4, 2], [inSpace()]);
    const corners = [
      [3, 0, 0],
      [0, 4, 0],
      [0, 4, 2],
      [3, 0, 2],
    ].map((corner) => toScene(placement, corner));
    const picture = pictureOf([3, 4, 2], [inSpace()], {
      placement: { isFlat: true, frame, corners, box: boxAround(corners) },
    });
    const texts = textsOf(draw(picture));
    const tick = (value, side) => texts.find(({ text, anchor }) => anchor === side && Number(text) === value).at;
    const [x, y] = pixelOf(picture, addScaled([3, 0, 1], frame[0], 2));
    expect([tick(2, "middle")[0], tick(1, "end")[1]]).toEqual([expect.closeTo(x, 6), expect.closeTo(y, 6)]);
    expect(words(picture)).toEqual(expect.arrayContaining(["distance", "z", "In the plane x + 0.75 y = 3"]));
  });

  test("in perspective the ticks are at the projected places of their values", () => {
    const picture = pictureOf([10, 1, 1], [inSpace("-perspective")]);
    const texts = textsOf(draw(picture));
    const offsets = [2, 4, 6, 8].map((x) => {
      const { at } = texts.find(({ text }) => text === String(x));
      return pixelOf(picture, [x, 0, 0]).map((part, axis) => at[axis] - part);
    });
    for (const offset of offsets) expect(offset).toEqual(offsets[0].map((part) => expect.closeTo(part, 6)));
  });

  test("the upright axis keeps its name when zooming makes its labels long", () => {
    const camera = { ...FITTED_CAMERA, zoom: 1e6, pan: [0.1234, 0.1234, 0] };
    const texts = textsOf(draw(pictureOf([1, 1], bars(1)), PHONE, camera));
    const upright = texts.filter(({ text, anchor }) => text === "y" || (anchor === "end" && /^0\.\d{6}/.test(text)));
    expect(upright.length).toBeGreaterThan(3);
    expect(upright.map(({ text }) => text)).toContain("y");
    expect(upright.map(textBounds).filter(({ left }) => left < -1)).toEqual([]);
  });
});
