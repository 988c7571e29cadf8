// How the window's width is shared between the panels and the picture, in pixels.
import { clamp } from "../core/base/vector.ts";

export type SidebarTab = "files" | "problem" | "views" | "teaching";

/** As in `panels.css`. */
const INSPECTOR_WIDTH = 252;
/** The inspector folds rather than leave the picture less. */
const MIN_PICTURE_WIDTH = 850;

/** `frame.css` has the same widths for files and for a problem. */
export function defaultSidebarWidth(tab: SidebarTab, windowWidth: number): number {
  const share = (fraction: number): number => Math.round(fraction * windowWidth);
  const widths = {
    files: 256,
    views: 300,
    problem: clamp(share(0.32), Math.min(370, share(0.4)), 560),
    teaching: clamp(share(0.35), 360, 560),
  };
  return widths[tab];
}

export function hasRoomForInspector(windowWidth: number, sidebarWidth: number): boolean {
  return windowWidth - sidebarWidth - INSPECTOR_WIDTH >= MIN_PICTURE_WIDTH;
}
