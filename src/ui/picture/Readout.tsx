import type { ReactNode } from "react";
import type { Vector } from "../../core/base/vector.ts";
import type { Pixel, Size } from "../../core/figure/shapes.ts";
import { formatNumber, formatWithin } from "../../core/figure/ticks.ts";
import type { Picture } from "../../core/scene/picture.ts";
import type { PointReading } from "../../session/view/requests.ts";

/** With the digits that can be told apart at this zoom. */
export function formatPosition({ subject, placement }: Picture, position: Vector, zoom: number = 1): string {
  const span = placement.size / zoom;
  const written = position
    .slice(0, subject.dimension)
    .map((part) => formatWithin(Math.abs(part) < 1e-9 * span ? 0 : part, 0, span, 4));
  return `(${written.join(", ")})`;
}

interface Props {
  readonly reading: PointReading;
  readonly picture: Picture;
  readonly zoom: number;
  readonly at: Pixel;
  readonly size: Size;
}

/** The value, position and cell under the pointer, on the side of it where there is room. */
export function Readout({ reading, picture, zoom, at: [x, y], size }: Props): ReactNode {
  const { value, components, position, cell, regions } = reading;
  const [{ scale, quantity }] = picture.layers;
  const shift = [
    x > size.width - 260 ? "calc(-100% - 14px)" : "14px",
    y > size.height - 130 ? "calc(-100% - 14px)" : "14px",
  ];
  return (
    <output
      className="readout"
      aria-label="Value under the pointer"
      style={{ left: x, top: y, translate: shift.join(" ") }}
    >
      {value !== undefined && scale && (
        <strong>{`${quantity} = ${formatWithin(value, scale.low, scale.high, 6)}`}</strong>
      )}
      {components.length > 1 && (
        <span>{components.map((each) => `${each.label} ${formatNumber(each.value, 5)}`).join("   ")}</span>
      )}
      <span>{[`at ${formatPosition(picture, position, zoom)}`, `cell ${cell}`, ...regions].join(" · ")}</span>
    </output>
  );
}
