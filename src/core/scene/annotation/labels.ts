import { addScaled, dot } from "../../base/vector.ts";
import type { Theme } from "../../figure/colour-maps.ts";
import { disc, type Pixel, type Shape, text } from "../../figure/shapes.ts";
import { projectPoint } from "../camera.ts";
import type { Label } from "../picture.ts";
import type { FigureLayout } from "./layout.ts";

const CELL_NUMBER_COLOUR = "#d1491f";

function shapesOf(label: Label, { projection, fontSize: em, area }: FigureLayout, theme: Theme): Shape[] {
  const at = projectPoint(projection, label.position);
  const halo = theme.background;
  if (label.facing?.every((normal) => dot(normal, projection.toward) < 0.05)) return [];
  if (label.kind === "cell")
    return [text(label.text, [at[0], at[1] + 0.3 * em], 0.8 * em, CELL_NUMBER_COLOUR, { anchor: "middle", halo })];
  if (label.kind === "node") {
    return [
      disc(at, 2.2, { fill: theme.ink }),
      text(label.text, [at[0] + 0.3 * em, at[1] - 0.6 * em], 0.8 * em, theme.ink, { bold: true, halo }),
    ];
  }
  if (label.along) {
    const [x, y] = projectPoint(projection, addScaled(label.position, label.along, 1 / Math.hypot(...label.along)));
    return [
      text(label.text, at, 0.88 * em, theme.ink, {
        anchor: "middle",
        halo,
        angle: (Math.atan((y - at[1]) / (x - at[0])) * 180) / Math.PI,
      }),
    ];
  }
  const side = at[0] > area.left + 0.8 * area.width ? -1 : 1;
  const beside: Pixel = [at[0] + 0.7 * side * em, at[1] + (at[1] < area.top + em ? 0.8 : -0.8) * em];
  const paint = label.kind === "probe" ? { fill: theme.ink, stroke: halo } : { fill: halo, stroke: theme.ink };
  return [
    disc(at, 4, { ...paint, width: 1.5 }),
    text(label.text, beside, 0.92 * em, theme.ink, { bold: true, halo, anchor: side < 0 ? "end" : "start" }),
  ];
}

/** Those whose places are in the window. */
export function labelShapes(labels: readonly Label[], layout: FigureLayout, theme: Theme): Shape[] {
  const { left, top, width, height } = layout.window;
  const isInside = ({ position }: Label): boolean => {
    const [x, y] = projectPoint(layout.projection, position);
    return x >= left && x <= left + width && y >= top && y <= top + height;
  };
  return labels.filter(isInside).flatMap((label) => shapesOf(label, layout, theme));
}
