// The orientation triad: the directions of the three axes, in a corner of a picture in three dimensions.
import type { Theme } from "../../figure/colour-maps.ts";
import { disc, line, type Pixel, type Rectangle, type Shape, text } from "../../figure/shapes.ts";
import type { Picture } from "../picture.ts";
import { type FigureLayout, hasAxes } from "./layout.ts";

/** Red, green and blue as is usual, and dark enough for white letters. */
const COLOURS = ["#cc3311", "#117733", "#0077bb"];
// In font sizes.
const ARM = 2.3;
const TIP_RADIUS = 0.68;

export interface Triad {
  readonly centre: Pixel;
  readonly bounds: Rectangle;
  /** In the order of the axes. `nearness` is 1 for one that points at the viewer, and -1 for one that points away. */
  readonly tips: readonly { readonly name: string; readonly at: Pixel; readonly nearness: number }[];
}

function axisName({ placement, layers: [{ quantity }] }: Picture, axis: number): string {
  if (axis === 2 && placement.height) return [...quantity].length === 1 ? quantity : "h";
  return placement.axisNames[axis];
}

export function triadOf(picture: Picture, { window, projection, fontSize: em }: FigureLayout): Triad | undefined {
  if (picture.placement.isFlat || picture.plot || !hasAxes(picture)) return undefined;
  const reach = (ARM + TIP_RADIUS) * em;
  const centre: Pixel = [window.left + reach + 0.4 * em, window.top + window.height - reach - 0.4 * em];
  const { right, up, toward } = projection;
  return {
    centre,
    bounds: { left: centre[0] - reach, top: centre[1] - reach, width: 2 * reach, height: 2 * reach },
    tips: [0, 1, 2].map((axis) => ({
      name: axisName(picture, axis),
      at: [centre[0] + ARM * em * right[axis], centre[1] - ARM * em * up[axis]],
      nearness: toward[axis],
    })),
  };
}

/** The tip of an axis that points away from the viewer is hollow. */
export function triadShapes({ centre, tips }: Triad, em: number, theme: Theme): Shape[] {
  const ordered = tips.map((tip, axis) => ({ ...tip, colour: COLOURS[axis] })).sort((a, b) => a.nearness - b.nearness);
  const discs = ordered.flatMap(({ name, at, nearness, colour }) => {
    const isAway = nearness < -0.05;
    return [
      disc(at, TIP_RADIUS * em, { fill: isAway ? theme.background : colour, stroke: colour, width: 1.4 }),
      text(name, [at[0], at[1] - 0.08 * em], 0.9 * em, isAway ? theme.ink : "#ffffff", {
        anchor: "middle",
        bold: true,
      }),
    ];
  });
  return [...ordered.map(({ at, colour }) => line([centre, at], colour, 0.16 * em)), ...discs];
}
