import { useFrame, useThree } from "@react-three/fiber";
import { type ReactNode, useLayoutEffect } from "react";
import type { Scene as ThreeScene, WebGLRenderer } from "three";
import type { Theme } from "../core/figure/colour-maps.ts";
import { type Drawable, drawablesOf, HALO } from "../core/scene/picture.ts";
import { rowBitsFor } from "./batches.ts";
import type { Viewing } from "./camera.ts";
import { Compositor } from "./compositor.ts";
import { exceededLimit, monitorOf } from "./graphics-monitor.ts";
import { PatchMesh } from "./PatchMesh.tsx";
import type { DrawContext } from "./patch-uniforms.ts";
import { colourMapTexture, useResource } from "./resources.ts";
import { VolumeMesh } from "./VolumeMesh.tsx";

export interface SceneProps extends Viewing {
  readonly theme: Theme;
  readonly ratio: number;
}

/** A layer's drawables are ordered after those of the layers before it. */
const ORDERS_PER_LAYER = 1000;

/** The halo of a ribbon is a wider one under it. */
function withHalo(drawable: Drawable, theme: Theme): Drawable[] {
  const { id, geometry, style } = drawable;
  if (!style.halo || !geometry.others) return [drawable];
  const width = (style.width ?? 1) + 2 * HALO.width;
  const colour = theme.background as `#${string}`;
  return [
    {
      ...drawable,
      id: `halo of ${id}`,
      style: { ...style, colour, width, opacity: HALO.opacity, isHalo: true, pickable: false },
    },
    drawable,
  ];
}

function LayerMeshes(props: Omit<DrawContext, "colourMap">): ReactNode {
  const { layer, layerIndex, theme } = props;
  const context = { ...props, colourMap: useResource(colourMapTexture, layer.view.colourMap) };
  const drawables = layer.drawables.flatMap((drawable) => withHalo(drawable, theme));
  return (
    <>
      {drawables.map((drawable, at) => (
        <PatchMesh key={drawable.id} drawable={drawable} order={ORDERS_PER_LAYER * layerIndex + at} context={context} />
      ))}
      {layer.volume && <VolumeMesh volume={layer.volume} context={context} />}
    </>
  );
}

function createCompositor(renderer: WebGLRenderer, scene: ThreeScene): Compositor {
  return new Compositor(renderer, scene);
}

/** A picture's layers inside a canvas. It draws only when something has changed, and then reports any fault. */
export function Scene({ onDrawn, ...props }: SceneProps & { onDrawn(fault: string | undefined): void }): ReactNode {
  const { picture, projection, theme, ratio } = props;
  const invalidate = useThree((state) => state.invalidate);
  const renderer = useThree((state) => state.gl);
  const scene = useThree((state) => state.scene);
  const compositor = useResource(createCompositor, renderer, scene);
  const monitor = monitorOf(renderer);
  useLayoutEffect(() => invalidate());
  useFrame(() => {
    compositor.draw(props, theme);
    onDrawn(monitor.faultAfter(picture, scene));
  }, 1);
  if (exceededLimit(picture, monitor.limits)) return null;
  const isPeeling = drawablesOf(picture).some(({ style }) => style.isSorted);
  const common = { picture, projection, theme, ratio, isPeeling, rowBits: rowBitsFor(monitor.limits) };
  return picture.layers.map((layer, index) => (
    // biome-ignore lint/suspicious/noArrayIndexKey: a layer is known by its place.
    <LayerMeshes key={index} layer={layer} layerIndex={index} {...common} />
  ));
}
