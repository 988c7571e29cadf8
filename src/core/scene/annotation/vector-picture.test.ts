import { expect, test } from "vitest";
import { ORIGINAL, pointsOf } from "../../../../test-support/figures.ts";
import { fieldOf, paint } from "../../../../test-support/painting.ts";
import { inThreeChannels } from "../../analysis/displacement.ts";
import { colourAt, colourText, THEMES } from "../../figure/colour-maps.ts";
import { FITTED_CAMERA, unprojectPixel } from "../camera.ts";
import { Painter } from "../paint/painter.ts";
import { fromScene, toScene } from "../picture.ts";
import { layoutOf, viewRegionFor } from "./layout.ts";
import { vectorDrawing } from "./vector-picture.ts";

const SIZE = { width: 900, height: 700 };
const CAMERA = { ...FITTED_CAMERA, zoom: 0.3 };
const ramp = await fieldOf('grid("triangle", 3)', '"P1"', "x");
const viridis = (fraction) => colourText(colourAt("viridis", fraction));

/** The paths of a picture, each with its least and greatest x in the mesh. */
function pathsOf(picture) {
  const { projection } = layoutOf(picture, CAMERA, SIZE);
  const { shapes } = vectorDrawing(picture, CAMERA, SIZE, THEMES.light).find(({ kind }) => kind === "clipped");
  return shapes.map((shape) => {
    const xs = pointsOf(shape).map((pixel) => fromScene(picture.placement, unprojectPixel(projection, pixel))[0]);
    return { ...shape, extent: [Math.min(...xs), Math.max(...xs)] };
  });
}

const near = (...values) => values.map((value) => expect.closeTo(value, 3));
const areasOf = (picture) => pathsOf(picture).filter(({ fill }) => fill);
const restyled = (layer, style, more) => ({
  ...layer,
  drawables: layer.drawables.map((drawable) => ({ ...drawable, style: { ...drawable.style, ...style } })),
  ...more,
});

test("translucent bands of a reversed map meet exactly at their levels", () => {
  const picture = paint(ramp, "-bands -n-iso 3 -reverse");
  const areas = areasOf({ ...picture, layers: [restyled(picture.layers[0], { opacity: 0.4 })] });
  expect(areas.map(({ fill, opacity, extent }) => [fill, opacity, extent])).toEqual(
    [0, 1, 2, 3].map((band) => [viridis(1 - (band + 0.5) / 4), 0.4, near(band / 4, (band + 1) / 4)]),
  );
});

test("a second layer's isolines have their own levels, and a halo, over the first layer", () => {
  const picture = paint(ramp, "-n-iso 0");
  const lines = restyled(paint(ramp, "-nofill -n-iso 1 -umax 0.6").layers[0], { halo: true, colour: "ink" });
  const paths = pathsOf({ ...picture, layers: [...picture.layers, lines] });
  const halo = paths.findIndex(({ stroke, extent }) => stroke === THEMES.light.background && extent[0] > 0.1);
  expect(halo).toBeGreaterThan(paths.findLastIndex(({ fill }) => fill));
  expect(paths.slice(halo, halo + 2)).toMatchObject([
    { width: 3.9, opacity: 0.55, extent: near(0.3, 0.3) },
    { width: 1.5, stroke: THEMES.light.ink, extent: near(0.3, 0.3) },
  ]);
});

test("an odd field has the opposite sign in its mirror image", () => {
  const picture = paint(ramp, "-bands -n-iso 1 -umin -1 -umax 1");
  const [side] = toScene(picture.placement, [0, 0, 0]);
  const transform = { origin: [2 * side, 0, 0], axes: ORIGINAL.transform.axes.with(0, [-1, 0, 0]) };
  const placement = { ...picture.placement, copies: [ORIGINAL, { transform, reflections: [0] }] };
  const layers = [restyled(picture.layers[0], { opacity: 0.5 }, { oddAxes: [0] })];
  expect(areasOf({ ...picture, placement, layers })).toMatchObject([
    { fill: viridis(0.25), extent: near(-1, 0) },
    { fill: viridis(0.75), extent: near(0, 1) },
  ]);
});

test("a plane clips areas and lines", () => {
  const picture = paint(ramp, "-edges");
  const plane = { origin: [0.45, 0, 0], normal: [1, 0, 0] };
  const paths = pathsOf({ ...picture, layers: [restyled(picture.layers[0], { clipped: true }, { plane })] });
  expect(Math.max(...paths.map(({ extent }) => extent[1]))).toBeCloseTo(0.45, 3);
});

test("a mode is drawn at its present swing", async () => {
  const displacement = inThreeChannels(await fieldOf('grid("triangle", 3)', '"P1", "vector"', "[x/10, 0]"));
  const {
    subject,
    view,
    layers: [{ range }],
  } = paint(ramp, "");
  const input = {
    layers: [{ subject, view, range, parts: [{ mesh: ramp.space.mesh, field: ramp, displacement }] }],
    displacements: { components: [{ min: 0, max: 0.1 }], largest: 0.1 },
    probes: [],
  };
  const picture = new Painter().paint(input, (empty) => viewRegionFor(empty, CAMERA, SIZE));
  const areas = areasOf({ ...picture, placement: { ...picture.placement, swing: -0.5 } });
  expect(Math.max(...areas.map(({ extent }) => extent[1]))).toBeCloseTo(0.95, 3);
});
