// What is written above a picture: the user's title, and the value of the parameter.
import { clamp } from "../../base/vector.ts";
import type { Theme } from "../../figure/colour-maps.ts";
import { type Shape, type Size, shortened, text, textWidth } from "../../figure/shapes.ts";
import { fittedSize, shortenedTo, wrapped } from "../../figure/text-layout.ts";
import { formatNumber } from "../../figure/ticks.ts";
import type { Layer, Picture } from "../picture.ts";

/** The buttons in the top left corner of a pane. */
export const TOOLBAR = { left: 0, top: 0, width: 200, height: 42 };
/** A pane no wider than this is taken for a phone's, whose buttons are larger. */
export const PHONE = { width: 440, header: 50 };
const MAX_TITLE_LINES = 3;
const LINE_PITCH = 1.25;

export interface Header {
  readonly titleLines: readonly string[];
  readonly titleSize: number;
  /** 0 without a title. */
  readonly titleBottom: number;
  readonly height: number;
}

/** Such as "p [Pa]". A long name is cut short, but not its units. */
export function withUnits({ quantity, view }: Layer, longest: number = Infinity): string {
  const name = shortened(quantity, longest);
  const units = view.units.trim();
  return units === "" ? name : `${name} [${units}]`;
}

/** A picture of several frames has no caption for one of them. */
function captionedFrame({ frame, subject, view, plot }: Picture): Picture["frame"] {
  return subject.ordinate || (plot && view.curves > 1) ? undefined : frame;
}

/** A short title is level with the toolbar, and a long one goes under it. */
export function headerOf(picture: Picture, { width }: Size, em: number): Header {
  const title = picture.view.title.replaceAll(/\s+/g, " ").trim();
  const isAnnotated = picture.view.showLabels || picture.plot !== undefined;
  const least = isAnnotated ? Math.max(3.2 * em, width > PHONE.width ? TOOLBAR.height : PHONE.header) : em;
  if (title === "") return { titleLines: [], titleSize: 0, titleBottom: 0, height: least };
  const besideToolbar = width - 2 * TOOLBAR.width;
  const isShort = textWidth(title, 1.2 * em) <= besideToolbar;
  const room = isShort ? besideToolbar : width - 2 * em;
  const titleSize = fittedSize(title, room, 1.15 * em, 1.45 * em);
  const titleLines = wrapped(title, room, titleSize, MAX_TITLE_LINES);
  const titleBottom = (isShort ? 0.7 * em : TOOLBAR.height - 4) + titleLines.length * LINE_PITCH * titleSize;
  const below = isAnnotated && captionedFrame(picture) ? 3.2 * em : em;
  return { titleLines, titleSize, titleBottom, height: Math.max(titleBottom + below, least) };
}

/** A blend is not a result, so it is named even without the other annotations. */
function frameCaption(picture: Picture): { value: string; blend?: string } | undefined {
  const frame = captionedFrame(picture);
  if (!frame) return undefined;
  const { view, plot } = picture;
  const isBlend = !Number.isInteger(frame.index) && !view.average;
  if (!isBlend && !view.showLabels && !plot) return undefined;
  if (view.average) return { value: `mean over ${frame.parameter}` };
  const before = Math.floor(frame.index) + 1;
  return {
    value: `${frame.parameter} = ${formatNumber(frame.value)}`,
    blend: isBlend ? `blended between frames ${before} and ${before + 1}` : undefined,
  };
}

/** The frame's caption has a fixed start near `middle`, so that it does not shake as its digits change. */
export function captions(
  picture: Picture,
  { titleLines, titleSize, titleBottom }: Header,
  { width }: Size,
  middle: number,
  em: number,
  theme: Theme,
): Shape[] {
  const halo = theme.background;
  const reach = Math.max(0, ...titleLines.map((part) => textWidth(part, titleSize))) / 2;
  const margin = reach + (titleBottom < TOOLBAR.height + em ? TOOLBAR.width : em);
  const titleX = 2 * margin < width ? clamp(middle, margin, width - margin) : width / 2;
  const shapes = titleLines.map((part, row) => {
    const y = titleBottom - (titleLines.length - row - 0.5) * LINE_PITCH * titleSize;
    return text(part, [titleX, y], titleSize, theme.ink, { bold: true, halo, anchor: "middle" });
  });
  const caption = frameCaption(picture);
  if (!caption) return shapes;
  const hasTitle = titleLines.length > 0;
  const x = hasTitle ? titleX - 2.5 * em : Math.max(middle - 2.5 * em, Math.min(TOOLBAR.width, width - 10 * em));
  const y = hasTitle ? titleBottom + 0.8 * em : 1.5 * em;
  const room = width - x - 0.4 * em;
  const size = fittedSize(caption.value, room, 0.8 * em, (hasTitle ? 1.1 : 1.25) * em);
  shapes.push(text(shortenedTo(caption.value, room, size), [x, y], size, theme.ink, { bold: !hasTitle, halo }));
  if (!caption.blend) return shapes;
  const left = Math.min(x, width - textWidth(caption.blend, 0.85 * em));
  return [...shapes, text(caption.blend, [left, y + 1.15 * em], 0.85 * em, theme.muted, { halo })];
}
