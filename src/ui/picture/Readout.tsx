import type { ReactNode } from "react";
import type { Vector } from "../../core/base/vector.ts";
import type { Pixel, Size } from "../../core/figure/shapes.ts";
import { formatNumber, formatWithin } from "../../core/figure/ticks.ts";
import type { Picture } from "../../core/scene/picture.ts";
import type { PointReading } from "../../session/view/requests.ts";

/** With the digits that can be told apart at this zoom. */
export function formatPosition({ subject, placement }: Picture, position: Vector, zoom: number = 1): string {
  const span = placement.size / zoom;
  const { ordinate } = subject;
  const written = position.slice(0, Math.max(subject.dimension, position[2] === 0 ? 0 : 3)).map((part, axis) => {
    const { offset, factor } = (axis === 1 && ordinate) || { offset: 0, factor: 1 };
    const value = offset + factor * part;
    return formatWithin(Math.abs(value) < 1e-9 * factor * span ? 0 : value, 0, factor * span, 4);
  });
  return `(${written.join(", ")})`;
}

const MAX_OTHER_VALUES = 12;

interface Props {
  readonly reading: PointReading;
  readonly picture: Picture;
  readonly zoom: number;
  readonly at: Pixel;
  readonly size: Size;
}

/** The value, position and cell under the pointer, on the side of it where there is room. */
export function Readout({ reading, picture, zoom, at: [x, y], size }: Props): ReactNode {
  const { value, components, others, position, imagePosition, cell, regions } = reading;
  const { scale, quantity, view } = picture.layers[reading.layer] ?? picture.layers[0];
  const place = `at ${formatPosition(picture, imagePosition ?? position, zoom)}`;
  const cellName = picture.subject.ordinate ? [] : [`${imagePosition ? "image of " : ""}cell ${cell}`];
  const shift = [
    x > size.width - 260 ? "calc(-100% - 14px)" : "14px",
    y > size.height - 130 - 18 * others.length ? "calc(-100% - 14px)" : "14px",
  ];
  return (
    <output
      className="readout"
      aria-label="Value under the pointer"
      style={{ left: x, top: y, translate: shift.join(" ") }}
    >
      {value !== undefined && scale && (
        <strong>{`${quantity} = ${formatWithin(value, scale.low, scale.high, 6)} ${view.units}`.trim()}</strong>
      )}
      {components.length > 1 && (
        <span>{components.map((each) => `${each.label} ${formatNumber(each.value, 5)}`).join("   ")}</span>
      )}
      {others.slice(0, MAX_OTHER_VALUES).map((other) => (
        <strong key={other.name}>{`${other.name} = ${formatNumber(other.value, 6)} ${other.units}`.trim()}</strong>
      ))}
      <span>{[place, ...cellName, ...regions].join(" · ")}</span>
    </output>
  );
}
