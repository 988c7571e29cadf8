import type { ReactNode } from "react";
import type { Drawing, Shape, Size } from "../../core/figure/shapes.ts";
import { pathAttributes, ROOT_ATTRIBUTES, textAttributes } from "../../core/figure/svg.ts";

function shapeElement(shape: Shape, key: number): ReactNode {
  if (shape.kind === "path") return <path key={key} {...pathAttributes(shape)} />;
  if (shape.kind === "text") {
    return (
      <text key={key} {...textAttributes(shape)}>
        {shape.text}
      </text>
    );
  }
  const { left, top, width, height } = shape.area;
  return (
    <svg
      key={key}
      role="presentation"
      x={left}
      y={top}
      width={width}
      height={height}
      viewBox={`${left} ${top} ${width} ${height}`}
    >
      {shape.shapes.map(shapeElement)}
    </svg>
  );
}

export function DrawingView({ drawing, size, label }: { drawing: Drawing; size: Size; label: string }): ReactNode {
  return (
    <svg className="drawing" role="img" aria-label={label} width={size.width} height={size.height} {...ROOT_ATTRIBUTES}>
      {drawing.map(shapeElement)}
    </svg>
  );
}
