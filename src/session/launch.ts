import type { Size } from "../core/figure/shapes.ts";
import type { Playback } from "../core/scene/playback/settings.ts";
import type { View } from "../core/scene/view.ts";

export const FIGURE_FORMATS = ["png", "jpg", "svg", "pdf", "gif", "mp4", "webm"] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

export type VideoFormat = Extract<FigureFormat, "gif" | "mp4" | "webm">;

export function isVideo(format: string): format is VideoFormat {
  return format === "gif" || format === "mp4" || format === "webm";
}

/** One entry of the list of files that the `weakform` command serves. */
export interface ListedFile {
  readonly path: string;
  readonly url: string;
  /** It changes when the file does. */
  readonly version?: string;
  /** Whether its bytes are still coming through a pipe. */
  readonly isGrowing?: boolean;
}

/** What the `weakform` command tells the page that it serves. Its JSON is stored with saved work. */
export interface Launch {
  /** The path of the file to show; by default that of `defaultItem`. */
  readonly subject?: string;
  readonly view?: Partial<View>;
  readonly frame?: number;
  readonly plays?: boolean;
  readonly speed?: number;
  readonly playback?: Playback;
  /** Whether the page listens for changes of the files. The command then also knows when it is closed. */
  readonly listens?: boolean;
  /** For the headless page: the figure to make and send back. */
  readonly image?: { readonly format: FigureFormat; readonly pixels: Size };
}

/** The command's page has a `meta` element of this name, which says "granted" or "refused". */
export const ACCESS_META = "weakform-access";
export const MISSING_SECRET_MESSAGE =
  "This address lacks the secret of the weakform command, so it does not open the command's files. Open the whole address that the command printed.";

export const ROUTES = { files: "files.json", changes: "changes", figure: "figure", report: "report" } as const;

/** Beyond this width a figure is not laid out anew, but enlarged with its letters and lines. */
const MAX_LAYOUT_WIDTH = 1100;

export function layoutSizeOf({ width, height }: Size): Size {
  const ratio = Math.max(Math.min(width, 1.4 * height) / MAX_LAYOUT_WIDTH, 1);
  return { width: width / ratio, height: height / ratio };
}
