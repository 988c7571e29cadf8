import { describe, expect, test } from "vitest";
import { layerOf, pictureOf } from "../../test-support/figures.ts";
import { boxCorners } from "../core/base/vector.ts";
import { layoutOf } from "../core/scene/annotation/layout.ts";
import { projectPoint } from "../core/scene/camera.ts";
import { cameraAfterDrag, cameraAfterZoom, cameraAlong } from "./navigation.ts";

const size = { width: 890, height: 520 };
const Y_UPWARDS = [
  [0, 0, 1],
  [1, 0, 0],
  [0, 1, 0],
];
const near = (values) => values.map((value) => expect.closeTo(value, 6));

describe.each([
  ["", undefined],
  ["-perspective", undefined],
  ["-perspective", Y_UPWARDS],
])("with flags %j and the frame %j", (flags, frame) => {
  const picture = pictureOf([5, 1, 2], [layerOf("u", [0, 1], flags)], { placement: { frame } });
  const viewport = { picture, size, camera: { pan: [0.1, -0.2, 0.05], zoom: 3, azimuth: 20, tilt: 35 } };
  const projectionFor = (camera) => layoutOf(picture, camera, size).projection;
  const held = [0.4, -0.09, 0.15];
  const [x, y] = projectPoint(projectionFor(viewport.camera), held);
  const heldPixel = (camera) => projectPoint(projectionFor(camera), held);

  test("the point under the pointer stays there in a turn and a zoom, and follows a pan", () => {
    const turned = cameraAfterDrag(viewport, [150, -40], false, held);
    expect([turned.azimuth, turned.tilt]).toEqual(near([-40, 19]));
    expect(heldPixel(turned)).toEqual(near([x, y]));
    expect(heldPixel(cameraAfterZoom(viewport, 2.5, [x, y], held))).toEqual(near([x, y]));
    expect(heldPixel(cameraAfterDrag(viewport, [30, -70], true, held))).toEqual(near([x + 30, y - 70]));
  });

  test.each([0, 1, 2])("the view along axis %i fits the scene, and a second one is from the other side", (axis) => {
    const first = cameraAlong(viewport, axis);
    const second = cameraAlong({ ...viewport, camera: first }, axis);
    const side = Math.sign(projectionFor(viewport.camera).toward[axis]);
    expect([first, second].map((camera) => projectionFor(camera).toward[axis])).toEqual(near([side, -side]));
    const { area, projection } = layoutOf(picture, first, size);
    const shares = boxCorners(picture.placement.box).flatMap((corner) =>
      projectPoint(projection, corner).map(
        (part, at) => (2 * (part - projection.centre[at])) / [area.width, area.height][at],
      ),
    );
    expect(Math.max(...shares)).toBeGreaterThan(0.8);
    expect(Math.max(...shares)).toBeLessThan(1.000001);
  });
});
