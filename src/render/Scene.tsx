import { useFrame, useThree } from "@react-three/fiber";
import { type ReactNode, useLayoutEffect } from "react";
import { OrthographicCamera, type Scene as ThreeScene, Vector3, type WebGLRenderer } from "three";
import { addScaled, boxCentre, boxDiagonal, distance, normalize } from "../core/base/vector.ts";
import type { Theme } from "../core/figure/colour-maps.ts";
import type { Rectangle } from "../core/figure/shapes.ts";
import type { Projection } from "../core/scene/camera.ts";
import type { Picture } from "../core/scene/picture.ts";
import { rowBitsFor } from "./batches.ts";
import { exceededLimit, monitorOf, provokeFirstVertex } from "./graphics-monitor.ts";
import { PatchMesh } from "./PatchMesh.tsx";
import { colourMapTexture, colourVector, useResource } from "./resources.ts";
import { VolumeMesh } from "./VolumeMesh.tsx";

export interface SceneProps {
  readonly picture: Picture;
  readonly projection: Projection;
  /** The pixels of the figure that the canvas shows. */
  readonly window: Rectangle;
  readonly theme: Theme;
  readonly ratio: number;
}

/** Half the angle between the two eyes' lines of sight, in radians. */
const EYE_ANGLE = 0.025;

/** `turn` swings the camera about its target, for one eye of a stereo pair. */
export function cameraFor(
  { picture: { placement }, projection, window }: Pick<SceneProps, "picture" | "projection" | "window">,
  turn: number = 0,
): OrthographicCamera {
  const { centre, pixelsPerUnit, target, toward, right, up } = projection;
  const depth = 2 * boxDiagonal(placement.box) + distance(target, boxCentre(placement.box)) + 50 / pixelsPerUnit;
  const [left, top] = [(window.left - centre[0]) / pixelsPerUnit, (centre[1] - window.top) / pixelsPerUnit];
  const camera = new OrthographicCamera(
    left,
    left + window.width / pixelsPerUnit,
    top,
    top - window.height / pixelsPerUnit,
    -depth,
    depth,
  );
  camera.up.set(...up);
  camera.lookAt(new Vector3(...normalize(addScaled(toward, right, turn))).negate());
  camera.position.set(...target);
  camera.updateMatrixWorld();
  return camera;
}

function draw(renderer: WebGLRenderer, scene: ThreeScene, props: SceneProps): void {
  const { context } = monitorOf(renderer);
  // A restored context has forgotten it.
  provokeFirstVertex(context);
  // A browser that is short of memory gives fewer pixels than the canvas asks for, and stretches them.
  const [width, height] = [context.drawingBufferWidth, context.drawingBufferHeight];
  renderer.setViewport(0, 0, width / renderer.getPixelRatio(), height / renderer.getPixelRatio());
  const { color } = renderer.state.buffers;
  const { x, y, z } = colourVector(props.theme.background);
  renderer.autoClear = false;
  renderer.setRenderTarget(null);
  color.setClear(x, y, z, 1, false);
  renderer.clear();
  if (!props.picture.view.stereo) {
    renderer.render(scene, cameraFor(props));
    return;
  }
  color.setLocked(true);
  for (const isLeft of [true, false]) {
    context.colorMask(isLeft, !isLeft, !isLeft, true);
    renderer.clearDepth();
    renderer.render(scene, cameraFor(props, isLeft ? -EYE_ANGLE : EYE_ANGLE));
  }
  context.colorMask(true, true, true, true);
  color.setLocked(false);
}

/** A picture's layers inside a canvas. It draws only when something has changed, and then reports any fault. */
export function Scene({ onDrawn, ...props }: SceneProps & { onDrawn(fault: string | undefined): void }): ReactNode {
  const { picture, projection, theme, ratio } = props;
  const colourMap = useResource(colourMapTexture, picture.view.colourMap);
  const invalidate = useThree((state) => state.invalidate);
  const monitor = monitorOf(useThree((state) => state.gl));
  useLayoutEffect(() => invalidate());
  useFrame(({ gl, scene }) => {
    draw(gl, scene, props);
    onDrawn(monitor.faultAfter(picture, scene));
  }, 1);
  if (exceededLimit(picture, monitor.limits)) return null;
  const context = { picture, projection, theme, ratio, colourMap, rowBits: rowBitsFor(monitor.limits) };
  return (
    <>
      {picture.layers[0].drawables.map((layer, order) => (
        <PatchMesh key={layer.id} layer={layer} order={order} context={context} />
      ))}
      {picture.layers[0].volume && <VolumeMesh volume={picture.layers[0].volume} context={context} />}
    </>
  );
}
