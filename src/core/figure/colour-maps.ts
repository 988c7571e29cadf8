import {
  interpolateCividis,
  interpolateInferno,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
  interpolateYlGnBu,
} from "d3-scale-chromatic";
import { memo } from "../base/memo.ts";
import { between, clamp } from "../base/vector.ts";

export type Rgb = readonly [number, number, number];

const grey = (level: number): string => `rgb(${level}, ${level}, ${level})`;

const MAPS = {
  viridis: interpolateViridis,
  diverging: (t: number): string => interpolateRdBu(1 - t),
  inferno: interpolateInferno,
  cividis: interpolateCividis,
  ocean: interpolateYlGnBu,
  turbo: interpolateTurbo,
  gray: (t: number): string => grey(Math.round(30 + 205 * t)),
  bw: (): string => grey(255),
};

export type ColourMapName = keyof typeof MAPS;
export const COLOUR_MAP_NAMES = Object.keys(MAPS) as ColourMapName[];
export const TABLE_SIZE = 256;

/** From `#rrggbb` or `rgb(r, g, b)`. */
export function parseColour(text: string): Rgb {
  const hexadecimal = text.startsWith("#");
  const [red, green, blue] = (text.match(hexadecimal ? /\w\w/g : /\d+/g) ?? []).map((part) =>
    Number.parseInt(part, hexadecimal ? 16 : 10),
  );
  return [red, green, blue];
}

export function colourText(colour: Rgb): string {
  return `#${colour.map((part) => Math.round(part).toString(16).padStart(2, "0")).join("")}`;
}

export const colourTable = memo((name: ColourMapName): Rgb[] =>
  Array.from({ length: TABLE_SIZE }, (_, step) => parseColour(MAPS[name](step / (TABLE_SIZE - 1)))),
);

export function colourAt(name: ColourMapName, fraction: number): Rgb {
  return colourTable(name)[Math.round(clamp(fraction, 0, 1) * (TABLE_SIZE - 1))];
}

/** A line on a colour brighter than this is drawn dark, and on any other light. */
export const BRIGHT = 0.42;
export const LUMA: Rgb = [0.299, 0.587, 0.114];

export function isBright(colour: Rgb): boolean {
  return colour.reduce((total, part, channel) => total + (part / 255) * LUMA[channel], 0) > BRIGHT;
}

/** For domains and the curves of charts: Paul Tol's "vibrant" and "muted" colours, which stay apart for colour-blind eyes. */
export const CATEGORIES = [
  "#0077bb",
  "#ee7733",
  "#009988",
  "#cc3311",
  "#aa4499",
  "#ddaa33",
  "#33bbee",
  "#117733",
  "#ee3377",
  "#332288",
  "#999933",
  "#882255",
];

export function categoryColour(index: number): string {
  return CATEGORIES[index % CATEGORIES.length];
}

export const NOT_FINITE_COLOUR = "#ff00c8";

/** The colours of a figure that are not data. */
export interface Theme {
  readonly background: string;
  readonly ink: string;
  readonly muted: string;
  readonly grid: string;
  /** Of cells that belong to no domain. */
  readonly surface: string;
}

export const THEMES: Record<"light" | "dark", Theme> = {
  light: { background: "#ffffff", ink: "#1c2330", muted: "#626c7c", grid: "#e6e9ef", surface: "#e9edf3" },
  dark: { background: "#14171c", ink: "#e8ebf0", muted: "#9aa4b2", grid: "#2a2f38", surface: "#39414e" },
};

/** How far the colour of an area is moved towards the background, so that lines show on it. */
export const REGION_TINT = 0.42;

export function regionColour(colour: string, { background }: Theme): string {
  return colourText(between(parseColour(colour), parseColour(background), REGION_TINT));
}
