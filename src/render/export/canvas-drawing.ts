import { BASELINE, type Drawing, FONT_FAMILY, type PathShape, type TextShape } from "../../core/figure/shapes.ts";

function drawText(
  context: CanvasRenderingContext2D,
  { text, at, size, colour, anchor = "start", bold, angle = 0, halo }: TextShape,
): void {
  context.translate(...at);
  context.rotate((angle * Math.PI) / 180);
  context.font = `${bold ? 600 : 400} ${size}px ${FONT_FAMILY}`;
  context.textAlign = anchor === "middle" ? "center" : anchor;
  if (halo) {
    context.strokeStyle = halo;
    context.lineWidth = 3;
    context.strokeText(text, 0, BASELINE * size);
  }
  context.fillStyle = colour;
  context.fillText(text, 0, BASELINE * size);
}

function drawPath(context: CanvasRenderingContext2D, { data, fill, stroke, width = 1, opacity = 1 }: PathShape): void {
  const path = new Path2D(data);
  context.globalAlpha = opacity;
  if (fill) {
    context.fillStyle = fill;
    context.fill(path);
  }
  if (stroke) {
    context.strokeStyle = stroke;
    context.lineWidth = width;
    context.stroke(path);
  }
}

export function drawOnCanvas(context: CanvasRenderingContext2D, drawing: Drawing): void {
  for (const shape of drawing) {
    context.save();
    context.lineJoin = "round";
    context.lineCap = "round";
    if (shape.kind === "text") drawText(context, shape);
    else if (shape.kind === "path") drawPath(context, shape);
    else {
      context.beginPath();
      context.rect(shape.area.left, shape.area.top, shape.area.width, shape.area.height);
      context.clip();
      drawOnCanvas(context, shape.shapes);
    }
    context.restore();
  }
}
