import { boxDiagonal, clamp } from "../../base/vector.ts";
import type { Rectangle, Size } from "../../figure/shapes.ts";
import {
  type Camera,
  FITTED_CAMERA,
  outlineOf,
  type Projection,
  projectionOf,
  projectPoint,
  seenSize,
  viewRegionOf,
} from "../camera.ts";
import type { Picture, ViewRegion } from "../picture.ts";
import { type Header, headerOf, PHONE } from "./captions.ts";
import { type KeyLayout, keyBelow, keyBeside } from "./key-layout.ts";
import { ordinateMargin } from "./rulers.ts";

/** How much larger the mesh must become for the key to go under it. */
const WORTHWHILE_GAIN = 1.04;
/** A mesh up to so many times as wide as high keeps a single column of key beside it, except on a phone. */
const SQUARISH = 1.45;

/** Where the parts of a figure go. */
export interface FigureLayout extends Size {
  readonly fontSize: number;
  /** Into which the scene is fitted. */
  readonly area: Rectangle;
  /** The part of the pane in which the picture shows. The rest is kept clear for the annotations. */
  readonly window: Rectangle;
  readonly header: Header;
  readonly key: KeyLayout;
  readonly projection: Projection;
}

export function fontSizeFor({ width, height, lettering = 1 }: Size): number {
  return Math.round(lettering * clamp(Math.round(Math.min(width, 1.4 * height) / 62), 11, 20));
}

export function hasAxes({ view }: Picture): boolean {
  return view.showLabels && view.axes;
}

/** The room for the axes, in font sizes. */
function marginsOf(picture: Picture): { left: number; right: number; bottom: number } {
  if (!hasAxes(picture)) return { left: 1, right: 1.2, bottom: 1 };
  return picture.placement.isFlat
    ? { left: ordinateMargin(picture), right: 1.2, bottom: 4 }
    : { left: 5, right: 2.6, bottom: 3.5 };
}

/** It goes by the opening view, so that turning and zooming never move the key to the other side. */
function isBetterBelow({ placement }: Picture, beside: Rectangle, below: Rectangle, isRoomy: boolean): boolean {
  const seen = seenSize(placement, FITTED_CAMERA, false);
  const fitIn = ({ width, height }: Rectangle): number => Math.min(width / seen.width, height / seen.height);
  if (isRoomy && seen.width < SQUARISH * seen.height) return false;
  return fitIn(below) > WORTHWHILE_GAIN * fitIn(beside);
}

/** How far down the picture reaches, and at least as far as when it is fitted. Turning does not change it. */
function footOf({ placement }: Picture, { zoom }: Camera, projection: Projection, area: Rectangle): number {
  const middle = projection.centre[1];
  const { pixelsPerUnit } = projection;
  const lowest = placement.isFlat
    ? Math.max(
        middle + ((pixelsPerUnit / zoom) * seenSize(placement, FITTED_CAMERA, false).height) / 2,
        ...outlineOf(placement).map((corner) => projectPoint(projection, corner)[1]),
      )
    : middle + ((pixelsPerUnit / Math.min(zoom, 1)) * boxDiagonal(placement.box)) / 2;
  return Math.min(lowest, area.top + area.height);
}

function windowOf(picture: Picture, area: Rectangle, { isBelow, strip }: KeyLayout, size: Size, em: number): Rectangle {
  if (!hasAxes(picture) || !picture.placement.isFlat)
    return { left: 0, top: 0, width: isBelow ? size.width : strip.left, height: isBelow ? strip.top : size.height };
  const spare = 0.6 * em;
  return {
    left: area.left - spare,
    top: area.top - spare,
    width: area.width + 2 * spare,
    height: area.height + 2 * spare,
  };
}

/** It uses nothing that comes with the drawables, nor any value of a field, so nothing jumps from frame to frame. */
export function layoutOf(picture: Picture, camera: Camera, size: Size): FigureLayout {
  const em = fontSizeFor(size);
  const margins = marginsOf(picture);
  const header = headerOf(picture, size, em);
  const areaWithout = (width: number, height: number): Rectangle => ({
    left: margins.left * em,
    top: header.height,
    width: Math.max(size.width - (margins.left + margins.right) * em - width, 10),
    height: Math.max(size.height - header.height - margins.bottom * em - height, 10),
  });
  const beside = keyBeside(picture, size, header.height, em);
  const keyAt = (top: number): KeyLayout | undefined =>
    keyBelow(picture, size, top, margins.left * em + areaWithout(0, 0).width / 2, em);
  const areaBeside = areaWithout(beside.strip.width, 0);
  const areaAbove = areaWithout(0, keyAt(0)?.strip.height ?? Infinity);
  const isRoomy = size.width > PHONE.width && size.height < 1.3 * size.width && beside.strip.width < 11 * em;
  const isBelow = isBetterBelow(picture, areaBeside, areaAbove, isRoomy);
  const area = isBelow ? areaAbove : areaBeside;
  const projection = projectionOf(picture.placement, camera, area, picture.view.perspective);
  const key = (isBelow && keyAt(footOf(picture, camera, projection, area) + margins.bottom * em)) || beside;
  return { ...size, fontSize: em, area, window: windowOf(picture, area, key, size, em), header, key, projection };
}

export function viewRegionFor(picture: Picture, camera: Camera, size: Size): ViewRegion {
  return viewRegionOf(picture.placement, layoutOf(picture, camera, size).projection, camera.zoom, size);
}
