import { reduceChannels } from "../../analysis/quantity.ts";
import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { addScaled, clamp, dot, type Vector, vectorOf } from "../../base/vector.ts";
import { CELLS } from "../../element/cell.ts";
import { fractionOf } from "../../figure/axis-scale.ts";
import {
  categoryColour,
  colourAt,
  colourText,
  isBright,
  NOT_FINITE_COLOUR,
  regionColour,
  type Theme,
} from "../../figure/colour-maps.ts";
import { PolylineBuilder } from "../../figure/polylines.ts";
import type { Pixel, Size } from "../../figure/shapes.ts";
import { type Drawing, disc, type PathShape, rectangle, type Shape } from "../../figure/shapes.ts";
import { type Camera, projectPoint } from "../camera.ts";
import { levelFractions } from "../colour-scale.ts";
import { channelsAt } from "../geometry/coefficients.ts";
import type { Drawable, Picture } from "../picture.ts";
import { figureDrawing, pictureWindow } from "./figure.ts";
import { type FigureLayout, layoutOf } from "./layout.ts";

/** The colour map is drawn in so many steps, which the eye takes for a smooth one. */
const BANDS = 96;

/** A vertex on the page. Its value is a fraction of the colour scale or a category, and NaN where the field is not finite. */
interface Point {
  readonly at: Pixel;
  readonly value: number;
  readonly reference: Vector;
}

/** Interpolates from the end with the lower value, so that two triangles agree on their common side. */
function crossing(a: Point, b: Point, level: number): Point {
  if (a.value > b.value) return crossing(b, a, level);
  const share = (level - a.value) / (b.value - a.value);
  return { ...a, value: level, at: [a.at[0] + share * (b.at[0] - a.at[0]), a.at[1] + share * (b.at[1] - a.at[1])] };
}

/** The part of a triangle whose values are from `low` up to `high`. */
function bandPolygon(corners: readonly Point[], low: number, high: number): Pixel[] {
  return corners.flatMap((corner, at) => {
    const next = corners[(at + 1) % corners.length];
    const crossed = [low, high].filter((level) => corner.value < level !== next.value < level);
    const crossings = (corner.value < next.value ? crossed : crossed.toReversed()).map(
      (level) => crossing(corner, next, level).at,
    );
    return corner.value >= low && corner.value < high ? [corner.at, ...crossings] : crossings;
  });
}

/** Turns one layer of a flat picture into paths, as its shaders would draw it. */
class LayerVectoriser {
  private readonly fills = new Map<string, { colour: string; band: number; outlines: PolylineBuilder }>();
  private readonly segments = new Map<string, { paint: Omit<PathShape, "kind" | "data">; lines: PolylineBuilder }>();
  private readonly dots: Shape[] = [];
  private readonly levels: number[];

  constructor(
    private readonly layer: Drawable,
    private readonly picture: Picture,
    private readonly layout: FigureLayout,
    private readonly theme: Theme,
  ) {
    this.levels = layer.style.isolines && picture.layers[0].scale ? levelFractions(picture.layers[0].scale.levels) : [];
  }

  trace(mirrorAxis: number | undefined): void {
    const { patches, others } = this.layer.geometry;
    const { width, height } = this.layout;
    for (let first = 0; first < patches.length; first += others ? 6 : 3) {
      const corners = indices(others ? 2 : 3).map((corner) => this.pointAt(first + corner, mirrorAxis));
      const isOff = [0, 1].some(
        (axis) =>
          corners.every(({ at }) => at[axis] < 0) || corners.every(({ at }) => at[axis] > [width, height][axis]),
      );
      if (isOff) continue;
      if (others) this.addRibbon(corners);
      else this.addTriangle(corners);
    }
  }

  shapes(): Shape[] {
    // A hairline of the same colour closes the seams that anti-aliasing leaves between areas.
    const areas = [...this.fills.values()]
      .sort((a, b) => a.band - b.band)
      .map(
        ({ colour: fill, outlines }): PathShape => ({
          kind: "path",
          data: outlines.takePath(true),
          fill,
          stroke: fill,
          width: 0.5,
        }),
      );
    const lines = [...this.segments.values()].map(
      ({ paint, lines: each }): PathShape => ({ kind: "path", data: each.takePath(false), ...paint }),
    );
    return [...areas, ...lines, ...this.dots];
  }

  private pointAt(vertex: number, mirrorAxis: number | undefined): Point {
    const { geometry, paint, warp, style } = this.layer;
    const {
      placement,
      layers: [{ scale }],
    } = this.picture;
    const patch = geometry.patches[vertex];
    const reference = vectorOf(geometry.references.subarray(3 * vertex, 3 * vertex + (geometry.others ? 1 : 3)));
    let position = addScaled(geometry.origin, vectorOf(geometry.positions.subarray(3 * vertex, 3 * vertex + 3)), 1);
    if (warp)
      position = addScaled(
        position,
        vectorOf(channelsAt(warp, geometry.type, patch, reference).map((part) => part || 0)),
        warp.scale * placement.warpFactor,
      );
    if (mirrorAxis !== undefined) position = vectorOf(position.with(mirrorAxis, -position[mirrorAxis]));
    const stored = paint ? channelsAt(paint, geometry.type, patch, reference) : [0];
    const value = paint ? paint.offset + paint.scale * reduceChannels(paint.reduce, stored, 0, stored.length) : 0;
    const isMapped = scale && style.colour !== "category" && !Number.isNaN(value);
    return {
      at: projectPoint(this.layout.projection, position),
      value: isMapped ? fractionOf(scale, value) : value,
      reference,
    };
  }

  private colourOf(value: number): string {
    const { colour } = this.layer.style;
    const { theme } = this;
    const map = this.picture.view.colourMap;
    if (Number.isNaN(value)) return NOT_FINITE_COLOUR;
    if (colour === "category") {
      const isArea = !this.layer.geometry.others;
      if (value < 0) return isArea ? theme.surface : theme.ink;
      return isArea ? regionColour(categoryColour(value), theme) : categoryColour(value);
    }
    if (colour === "map")
      return colourText(colourAt(map, (clamp(Math.floor(value * BANDS), 0, BANDS - 1) + 0.5) / BANDS));
    if (colour === "contrast") return this.inkOn(value);
    return colour === "ink" || colour === "muted" || colour === "surface" ? theme[colour] : colour;
  }

  private inkOn(value: number): string {
    if (this.layer.style.hollow || this.layer.style.colour === "category") return this.theme.ink;
    return isBright(colourAt(this.picture.view.colourMap, value || 0)) ? "#000000" : "#ffffff";
  }

  private stroke(from: Point, to: Point, paint: Omit<PathShape, "kind" | "data">): void {
    const key = JSON.stringify(paint);
    if (!this.segments.has(key)) this.segments.set(key, { paint, lines: new PolylineBuilder() });
    this.segments.get(key)?.lines.addSegment(from.at, to.at);
  }

  private fill(colour: string, corners: readonly Pixel[], band: number = BANDS): void {
    const key = `${band} ${colour}`;
    if (!this.fills.has(key)) this.fills.set(key, { colour, band, outlines: new PolylineBuilder() });
    if (corners.length > 2) this.fills.get(key)?.outlines.addPolygon(corners);
  }

  private addRibbon([from, to]: readonly Point[]): void {
    const { width = 1, colour } = this.layer.style;
    const value = (from.value + to.value) / 2;
    const paint = colour === "map" && this.picture.view.colourMap === "bw" ? this.theme.ink : this.colourOf(value);
    if (this.layer.geometry.type === "point") this.dots.push(disc(from.at, width / 2, { fill: paint }));
    else this.stroke(from, to, { stroke: paint, width });
  }

  private addTriangle(corners: readonly Point[]): void {
    const { style, geometry } = this.layer;
    const values = corners.map(({ value }) => value);
    const sides = corners.map((corner, at) => [corner, corners[(at + 1) % 3]]);
    if (style.colour === "map" && !style.hollow && !values.some(Number.isNaN)) {
      const [first, last] = [Math.min(...values), Math.max(...values)].map((value) =>
        clamp(Math.floor(value * BANDS), 0, BANDS - 1),
      );
      // Each band reaches under the next, which is painted later, so that no seam shows between them.
      for (let band = Math.max(first - 1, 0); band <= last; band++) {
        const [low, high] = [band === 0 ? -Infinity : band / BANDS, band >= BANDS - 2 ? Infinity : (band + 2) / BANDS];
        this.fill(this.colourOf((band + 0.5) / BANDS), bandPolygon(corners, low, high), band);
      }
    } else if (!style.hollow)
      this.fill(
        this.colourOf(values[0]),
        corners.map(({ at }) => at),
      );

    for (const level of this.levels) {
      const [from, to] = sides
        .filter(([a, b]) => a.value < level !== b.value < level)
        .map(([a, b]) => crossing(a, b, level));
      if (!to || Math.max(...values) - Math.min(...values) < 1e-6) continue;
      const isBlack = this.picture.view.colourMap === "bw";
      const stroke = style.hollow && !isBlack ? this.colourOf(level) : this.inkOn(level);
      this.stroke(from, to, style.hollow || isBlack ? { stroke, width: 1.5 } : { stroke, width: 1, opacity: 0.55 });
    }
    const steps = style.lattice ?? 1;
    for (const [a, b] of style.edges || style.lattice ? sides : []) {
      const isOnLine = CELLS[geometry.type].barycentrics.some(({ constant, slope }) => {
        const [from, to] = [a, b].map(({ reference }) => steps * (constant + dot(slope, reference)));
        return Math.abs(from - to) < 1e-5 && Math.abs(from - Math.round(from)) < 1e-5;
      });
      if (isOnLine) this.stroke(a, b, { stroke: this.inkOn((a.value + b.value) / 2), width: 0.7, opacity: 0.5 });
    }
  }
}

/** A whole figure as paths and text. The picture's triangles must be small enough to be taken as linear. */
export function vectorDrawing(picture: Picture, camera: Camera, size: Size, theme: Theme): Drawing {
  if (!picture.placement.isFlat && !picture.plot)
    throw new InputError("A picture in three dimensions cannot be saved as SVG or PDF. Use PNG.");
  const layout = layoutOf(picture, camera, size);
  const { mirrorAxis } = picture.placement;
  const shapes = picture.layers[0].drawables.flatMap((layer) => {
    const tracer = new LayerVectoriser(layer, picture, layout, theme);
    for (const axis of new Set([undefined, mirrorAxis])) tracer.trace(axis);
    return tracer.shapes();
  });
  const page = rectangle({ left: 0, top: 0, ...size }, { fill: theme.background });
  return [
    page,
    { kind: "clipped", area: pictureWindow(picture, layout), shapes },
    ...figureDrawing(picture, camera, size, theme),
  ];
}
