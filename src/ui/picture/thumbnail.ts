import { type RefObject, useEffect, useEffectEvent } from "react";
import type { Drawing } from "../../core/figure/shapes.ts";
import { drawOnCanvas } from "../../render/export/canvas-drawing.ts";
import { saveThumbnail } from "../../store/work/autosave.ts";

const WIDTH = 192;

const PAUSE_MILLISECONDS = 2000;

function captureThumbnail(surface: HTMLElement, drawing: Drawing, background: string): void {
  const { clientWidth, clientHeight } = surface;
  const canvas = document.createElement("canvas");
  Object.assign(canvas, { width: WIDTH, height: Math.ceil((WIDTH * clientHeight) / clientWidth) });
  const context = canvas.getContext("2d");
  const picture = surface.querySelector("canvas");
  if (!context) return;
  context.scale(WIDTH / clientWidth, WIDTH / clientWidth);
  context.fillStyle = background;
  context.fillRect(0, 0, clientWidth, clientHeight);
  context.imageSmoothingQuality = "high";
  if (picture?.width && getComputedStyle(picture).visibility === "visible") {
    context.drawImage(picture, 0, 0, clientWidth, clientHeight);
  }
  drawOnCanvas(context, drawing);
  canvas.toBlob((image) => image && saveThumbnail(image), "image/jpeg", 0.85);
}

/** Gives the list of recent work a small copy of a pane, whenever `key` has changed and then stayed the same. */
export function useThumbnail(
  surface: RefObject<HTMLElement | null>,
  key: unknown,
  drawing: Drawing | undefined,
  background: string,
): void {
  const take = useEffectEvent(
    () => surface.current && drawing && captureThumbnail(surface.current, drawing, background),
  );
  useEffect(() => {
    const timer = key ? setTimeout(take, PAUSE_MILLISECONDS) : undefined;
    return () => clearTimeout(timer);
  }, [key]);
}
