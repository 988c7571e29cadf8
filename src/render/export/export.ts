import { InputError } from "../../core/base/errors.ts";
import type { Task } from "../../core/base/task.ts";
import { THEMES, type Theme } from "../../core/figure/colour-maps.ts";
import type { Drawing, Size } from "../../core/figure/shapes.ts";
import { svgText } from "../../core/figure/svg.ts";
import { lengthError, planVideo } from "../../core/scene/playback/video-plan.ts";
import type { FigureFormat, VideoFormat } from "../../session/launch.ts";
import { unwrap } from "../../session/outcome.ts";
import type { PaintRequest } from "../../session/view/requests.ts";
import { paintRequestOf } from "../../store/painting.ts";
import { scheduleOf } from "../../store/playback/motions.ts";
import { activePane, type State } from "../../store/state.ts";
import { viewer } from "../../store/viewer-worker.ts";
import { figureSize, OffscreenRenderer, TOO_LARGE } from "./OffscreenRenderer.tsx";

/** Pixels of the image of a 3D body for each pixel of its figure. */
const BACKDROP_RATIO = 3;

export interface FigureOptions {
  readonly format: FigureFormat;
  readonly pixels: Size;
  readonly theme: keyof typeof THEMES;
}

function requestsOf(state: State): PaintRequest[] {
  return state.panes.flatMap((pane) => paintRequestOf(state, pane) ?? []);
}

async function encoded(canvas: HTMLCanvasElement, format: "png" | "jpg"): Promise<Blob> {
  const blob = await new Promise<Blob | null>((done) =>
    canvas.toBlob(done, format === "png" ? "image/png" : "image/jpeg", 0.95),
  );
  if (!blob) throw new InputError(TOO_LARGE);
  return blob;
}

/** A flat picture is all paths. A body in three dimensions is a PNG image, the backdrop of its annotations. */
async function vectorParts(request: PaintRequest, theme: Theme): Promise<{ drawing: Drawing; backdrop?: Uint8Array }> {
  const flat = unwrap(await viewer.vectorDrawing({ ...request, ratio: 4 }, theme));
  if (flat) return { drawing: flat };
  const [width, height] = [request.size.width, request.size.height].map((side) => Math.round(BACKDROP_RATIO * side));
  const renderer = new OffscreenRenderer({ width, height }, theme);
  try {
    const drawing = await renderer.drawPicture(request, 0, 1);
    return { drawing, backdrop: new Uint8Array(await (await encoded(renderer.canvas, "png")).arrayBuffer()) };
  } finally {
    renderer.dispose();
  }
}

async function vectorFigure(state: State, { format, pixels, theme }: FigureOptions): Promise<Blob> {
  const request = paintRequestOf(state, activePane(state)) as PaintRequest;
  const { size } = figureSize(pixels, request.size);
  const { drawing, backdrop } = await vectorParts({ ...request, size }, THEMES[theme]);
  if (format === "svg") return new Blob([svgText(drawing, size, backdrop)], { type: "image/svg+xml" });
  return (await import("../../core/figure/pdf.ts")).pdfOf(drawing, size, backdrop);
}

async function exportVideo(renderer: OffscreenRenderer, state: State, format: VideoFormat, task: Task): Promise<Blob> {
  const schedule = scheduleOf(state);
  const plan = planVideo(schedule, format === "gif");
  const error = lengthError(plan);
  if (error) throw error;
  const { count, framesPerSecond: rate } = plan;
  const { gifWriter, videoWriter } = await import("./video.ts");
  const writer = format === "gif" ? gifWriter(renderer.canvas, rate) : await videoWriter(renderer.canvas, rate, format);
  try {
    for (let index = 0; index < count; index++) {
      await task.checkpoint(index / count);
      const { frame, camera = state.camera, phase } = schedule.at(index, count);
      await renderer.drawFigures(requestsOf({ ...state, frame, camera, isPlaying: true }), phase);
      await writer.addFrame(index);
    }
    return await writer.finish();
  } catch (error) {
    await writer.cancel();
    throw error;
  }
}

/** What is on screen in `state`, with its annotations. Vector formats take the active pane only. */
export async function exportFigure(state: State, options: FigureOptions, task: Task): Promise<Blob> {
  const { format, theme } = options;
  if (format === "svg" || format === "pdf") return vectorFigure(state, options);
  // Video codecs need even sides.
  const step = format === "mp4" || format === "webm" ? 2 : 1;
  const [width, height] = [options.pixels.width, options.pixels.height].map((side) => step * Math.ceil(side / step));
  const renderer = new OffscreenRenderer({ width, height }, THEMES[theme]);
  try {
    return await (format === "png" || format === "jpg"
      ? encoded(await renderer.drawFigures(requestsOf(state)), format)
      : exportVideo(renderer, state, format, task));
  } finally {
    renderer.dispose();
  }
}
