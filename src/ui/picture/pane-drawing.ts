import { useMemo } from "react";
import type { Vector } from "../../core/base/vector.ts";
import type { Theme } from "../../core/figure/colour-maps.ts";
import { type Drawing, disc, line, type Shape } from "../../core/figure/shapes.ts";
import { annotationsOf, figureDrawing } from "../../core/scene/annotation/figure.ts";
import { layoutOf } from "../../core/scene/annotation/layout.ts";
import { projectPoint } from "../../core/scene/camera.ts";
import { type Picture, toScene } from "../../core/scene/picture.ts";
import type { Viewport } from "../../store/navigation.ts";

function lineShapes({ picture, camera, size }: Viewport, ends: readonly Vector[], theme: Theme): Shape[] {
  const { placement, plot } = picture;
  if (plot || placement.warpFactor !== 0 || placement.revolution || ends.length === 0) return [];
  const { projection } = layoutOf(picture, camera, size);
  const pixels = ends.map((end) => projectPoint(projection, toScene(placement, end)));
  const dots = pixels.map((pixel, index) =>
    disc(pixel, 4, {
      fill: index === 0 ? theme.background : theme.ink,
      stroke: index === 0 ? theme.ink : theme.background,
      width: 1.5,
    }),
  );
  return [line(pixels, theme.background, 3.5), line(pixels, theme.ink, 1.5), ...dots];
}

/**
 * What is drawn over a picture at its present phase, with the line between `ends`. As the phase goes on, only labels
 * that swing are made again; without any, the drawing stays the same object.
 */
export function usePaneDrawing(
  still: Viewport | undefined,
  present: Picture | undefined,
  ends: readonly Vector[],
  theme: Theme,
): Drawing | undefined {
  const annotations = useMemo(() => {
    if (!still) return undefined;
    const { under, over } = annotationsOf(still.picture, still.camera, still.size, theme);
    return { under, over: [...over, ...lineShapes(still, ends, theme)] };
  }, [still, ends, theme]);
  const picture = present?.view.swing && present.labels.some(({ moved }) => moved) ? present : still?.picture;
  return useMemo(
    () => still && picture && figureDrawing(picture, still.camera, still.size, theme, annotations),
    [still, picture, theme, annotations],
  );
}
