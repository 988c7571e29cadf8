import type { Curve } from "../analysis/curve.ts";
import { clamp } from "../base/vector.ts";
import { type ChartLayout, chartPixel } from "./chart.ts";
import { categoryColour } from "./colour-maps.ts";
import { pathData, type Shape } from "./shapes.ts";

/** One path of small diamonds. Of those that fall on the same half pixel it draws one. */
function dots({ x, y }: Curve, layout: ChartLayout, fill: string): Shape {
  const radius = layout.fontSize * clamp(7 / Math.sqrt(x.length), 0.09, 0.3);
  const { left, top, width, height } = layout.area;
  const taken = new Set<number>();
  let data = "";
  for (let at = 0; at < x.length; at++) {
    const [across, down] = chartPixel(layout, x[at], y[at]);
    const isInside = across >= left && across <= left + width && down >= top && down <= top + height;
    const place = Math.round(2 * down) * 65_536 + Math.round(2 * across);
    if (!isInside || taken.has(place)) continue;
    taken.add(place);
    data += pathData(
      [
        [across - radius, down],
        [across, down - radius],
        [across + radius, down],
        [across, down + radius],
      ],
      true,
    );
  }
  return { kind: "path", data, fill };
}

/** The points of those curves that are scattered, in the colours that a chart gives them. */
export function scatterShapes(curves: readonly Curve[], layout: ChartLayout): Shape[] {
  return curves.flatMap((curve, index) =>
    curve.isScattered ? [dots(curve, layout, curve.colour ?? categoryColour(index))] : [],
  );
}

/** A curve as a chart should see it: scattered points keep their entry in its legend, but get no line. */
export function withoutScatter(curve: Curve): Curve {
  return curve.isScattered ? { ...curve, x: new Float64Array(), y: new Float64Array() } : curve;
}
