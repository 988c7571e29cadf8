export interface TextShape {
  readonly kind: "text";
  readonly text: string;
  /** The anchor, half way up the letters. */
  readonly at: Pixel;
  readonly size: number;
  readonly colour: string;
  readonly anchor?: "start" | "middle" | "end";
  readonly bold?: boolean;
  /** Clockwise, in degrees. */
  readonly angle?: number;
  /** The colour of an outline that keeps it readable on a picture. */
  readonly halo?: string;
}

export interface PathShape {
  readonly kind: "path";
  /** SVG path data of straight lines: M, L and Z. */
  readonly data: string;
  readonly fill?: string;
  readonly stroke?: string;
  readonly width?: number;
  readonly opacity?: number;
}

interface ClippedShapes {
  readonly kind: "clipped";
  readonly area: Rectangle;
  readonly shapes: Drawing;
}

export type Shape = TextShape | PathShape | ClippedShapes;

/** Shapes in pixels, y downwards. The screen, PNG, SVG and PDF all draw the same list. */
export type Drawing = readonly Shape[];

export const FONT_FAMILY = "'Inter Variable', Inter, Helvetica, Arial, sans-serif";
/** From the middle of the letters down to their baseline, as a share of the font size. */
export const BASELINE = 0.35;

export function pathData(points: readonly Pixel[], closed: boolean = false): string {
  const rounded = (value: number): number => Math.round(100 * value) / 100;
  return `M${points.map(([x, y]) => `${rounded(x)} ${rounded(y)}`).join("L")}${closed ? "Z" : ""}`;
}

export function line(points: readonly Pixel[], stroke: string, width: number = 1): PathShape {
  return { kind: "path", data: pathData(points), stroke, width };
}

export function rectangle({ left, top, width, height }: Rectangle, paint: Omit<PathShape, "kind" | "data">): PathShape {
  const corners: Pixel[] = [
    [left, top],
    [left + width, top],
    [left + width, top + height],
    [left, top + height],
  ];
  return { kind: "path", data: pathData(corners, true), ...paint };
}

export function disc([x, y]: Pixel, radius: number, paint: Omit<PathShape, "kind" | "data">): PathShape {
  const rim = Array.from(
    { length: 20 },
    (_, step): Pixel => [x + radius * Math.cos((Math.PI * step) / 10), y + radius * Math.sin((Math.PI * step) / 10)],
  );
  return { kind: "path", data: pathData(rim, true), ...paint };
}

export function text(
  content: string,
  at: Pixel,
  size: number,
  colour: string,
  more: Partial<TextShape> = {},
): TextShape {
  return { kind: "text", text: content, at, size, colour, ...more };
}

/** An estimate, good enough for layout, that needs no font. */
export function textWidth(content: string, size: number): number {
  return [...content].reduce((total, letter) => total + (/[.,|il1: ]/.test(letter) ? 0.4 : 0.62), 0) * size;
}

export function shortened(content: string, longest: number): string {
  const letters = [...content];
  return letters.length > longest ? `${letters.slice(0, longest - 1).join("")}…` : content;
}

export type Pixel = readonly [number, number];

export interface Rectangle {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
  /** How many times larger than usual a figure's letters are. */
  readonly lettering?: number;
}
