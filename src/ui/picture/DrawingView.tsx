import { memo, type ReactNode } from "react";
import type { Drawing, Shape, Size } from "../../core/figure/shapes.ts";
import { pathAttributes, ROOT_ATTRIBUTES, textAttributes } from "../../core/figure/svg.ts";

/** A shape that stays the same object is not rendered again. */
const ShapeView = memo(function ShapeView({ shape }: { shape: Shape }): ReactNode {
  if (shape.kind === "path") return <path {...pathAttributes(shape)} />;
  if (shape.kind === "text") {
    return <text {...textAttributes(shape)}>{shape.text}</text>;
  }
  const { left, top, width, height } = shape.area;
  return (
    <svg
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
});

function shapeElement(shape: Shape, key: number): ReactNode {
  return <ShapeView key={key} shape={shape} />;
}

export const DrawingView = memo(function DrawingView({
  drawing,
  size,
  label,
}: {
  drawing: Drawing;
  size: Size;
  label: string;
}): ReactNode {
  return (
    <svg className="drawing" role="img" aria-label={label} width={size.width} height={size.height} {...ROOT_ATTRIBUTES}>
      {drawing.map(shapeElement)}
    </svg>
  );
});
