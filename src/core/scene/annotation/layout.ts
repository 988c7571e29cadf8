import { clamp } from "../../base/vector.ts";
import type { Rectangle, Size } from "../../figure/shapes.ts";
import { type Camera, type Projection, projectionOf, viewRegionOf } from "../camera.ts";
import type { Picture, ViewRegion } from "../picture.ts";

/** Where the parts of a figure go. */
export interface FigureLayout extends Size {
  readonly fontSize: number;
  /** Into which the scene is fitted. */
  readonly area: Rectangle;
  /** The strip on the right, for the colour bar and the legend. */
  readonly sideWidth: number;
  readonly projection: Projection;
}

export function fontSizeFor({ width, height, lettering = 1 }: Size): number {
  return Math.round(lettering * clamp(Math.round(Math.min(width, 1.4 * height) / 62), 11, 20));
}

/** Margins depend on the kind of picture and not on its labels, so nothing jumps from frame to frame. */
export function layoutOf({ view, placement, subject }: Picture, camera: Camera, size: Size): FigureLayout {
  const em = fontSizeFor(size);
  const hasSide =
    view.showLabels && (subject.valued !== undefined || (subject.domains.length > 0 && view.domain === ""));
  const sideWidth = hasSide ? Math.min((subject.valued ? 7.5 : 10.5) * em, size.width / 3) : 0;
  const hasAxes = view.showLabels && view.axes;
  const [left, bottom] = (hasAxes ? (placement.isFlat ? [5.5, 4] : [5, 3.5]) : [1, 1]).map((ems) => ems * em);
  const top = view.showLabels ? Math.max(3.2 * em, 42) : em;
  const right = sideWidth + (hasAxes && !placement.isFlat ? 2.6 : 1.2) * em;
  const area = {
    left,
    top,
    width: Math.max(size.width - left - right, 10),
    height: Math.max(size.height - top - bottom, 10),
  };
  return {
    ...size,
    fontSize: em,
    area,
    sideWidth,
    projection: projectionOf(placement, camera, area, view.perspective),
  };
}

export function viewRegionFor(picture: Picture, camera: Camera, size: Size): ViewRegion {
  return viewRegionOf(picture.placement, layoutOf(picture, camera, size).projection, camera.zoom, size);
}
