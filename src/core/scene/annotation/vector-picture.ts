import { reduceChannels } from "../../analysis/quantity.ts";
import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { addScaled, clamp, dot, subtract, type Vector, vectorOf } from "../../base/vector.ts";
import { CELLS, embed } from "../../element/cell.ts";
import { fractionOf } from "../../figure/axis-scale.ts";
import {
  categoryColour,
  colourText,
  isBright,
  NOT_FINITE_COLOUR,
  regionColour,
  type Theme,
} from "../../figure/colour-maps.ts";
import { type Drawing, rectangle, type Shape, type Size } from "../../figure/shapes.ts";
import { type Camera, projectPoint } from "../camera.ts";
import { levelFractions, scaleColour } from "../colour-scale.ts";
import { channelsAt } from "../geometry/coefficients.ts";
import {
  type Copy,
  type Drawable,
  type Layer,
  type Picture,
  type ScenePlacement,
  signIn,
  toScene,
} from "../picture.ts";
import { figureDrawing } from "./figure.ts";
import { type FigureLayout, layoutOf } from "./layout.ts";
import { crossing, type PagePoint, partWithin, sidesOf } from "./page-points.ts";
import { PathCollector } from "./path-collector.ts";

/** A smooth colour map is drawn in so many steps, which the eye takes for a smooth one. */
const SMOOTH_STEPS = 96;
/** What lies in the cutting plane is kept, whatever its rounding. */
const PLANE_SLACK = 2e-7;

/** A vertex of the original, before it is copied. */
interface SceneVertex extends Pick<PagePoint, "reference" | "beyond"> {
  readonly position: Vector;
  /** Of the field, and not of the scale. */
  readonly value: number;
}

/** Turns one drawable of a flat picture into paths, as its shaders would draw it. */
class Vectoriser {
  private readonly paths = new PathCollector();
  private readonly levels: readonly number[];
  /** Band i of one colour is from entry i to the next. The first and the last have no outer end. */
  private readonly bandEnds: readonly number[];
  private readonly bandColours: readonly string[];
  /** Absent if it is opaque. */
  private readonly opacity: number | undefined;
  private readonly isCategorical: boolean;
  private readonly isBlackAndWhite: boolean;

  constructor(
    private readonly drawable: Drawable,
    private readonly layer: Layer,
    private readonly placement: ScenePlacement,
    private readonly layout: FigureLayout,
    private readonly theme: Theme,
  ) {
    const { scale } = layer;
    const { isolines, opacity = 1, colour } = drawable.style;
    this.levels = isolines && scale ? levelFractions(scale.levels) : [];
    const inner = scale?.bands ?? indices(SMOOTH_STEPS - 1).map((step) => (step + 1) / SMOOTH_STEPS);
    this.bandEnds = [-Infinity, ...inner, Infinity];
    this.bandColours = [0, ...inner].map((start, band) =>
      scale ? colourText(scaleColour(scale, (start + (inner[band] ?? 1)) / 2)) : theme.surface,
    );
    this.opacity = opacity < 1 ? opacity : undefined;
    this.isCategorical = colour === "category" || colour === "label";
    this.isBlackAndWhite = scale?.map === "bw";
  }

  shapes(): Shape[] {
    const { patches, others } = this.drawable.geometry;
    for (let first = 0; first < patches.length; first += others ? 6 : 3) {
      const vertices = indices(others ? 2 : 3).map((corner) => this.vertexAt(first + corner));
      for (const copy of this.placement.copies) {
        for (const part of this.visibleParts(vertices.map((vertex) => this.onPage(vertex, copy)))) {
          if (others) this.addRibbon(part);
          else this.addPolygon(part);
        }
      }
    }
    return this.paths.takeShapes(this.drawable.style.halo ? this.theme.background : undefined);
  }

  private vertexAt(vertex: number): SceneVertex {
    const { geometry, paint, warp, style } = this.drawable;
    const { placement } = this;
    const { plane } = this.layer;
    const patch = geometry.patches[vertex];
    const reference = vectorOf(geometry.references.subarray(3 * vertex, 3 * vertex + (geometry.others ? 1 : 3)));
    const resting = addScaled(geometry.origin, vectorOf(geometry.positions.subarray(3 * vertex, 3 * vertex + 3)), 1);
    const moved = vectorOf(warp ? channelsAt(warp, geometry.type, patch, reference).map((part) => part || 0) : []);
    const stored = paint ? channelsAt(paint, geometry.type, patch, reference) : [0];
    const inset = (style.inset ?? 0) / this.layout.projection.pixelsPerUnit;
    return {
      position: addScaled(resting, moved, (warp?.scale ?? 0) * placement.warpFactor * placement.swing),
      value: paint ? paint.offset + paint.scale * reduceChannels(paint.reduce, stored, 0, stored.length) : 0,
      reference,
      beyond:
        plane && style.clipped ? dot(plane.normal, subtract(resting, toScene(placement, plane.origin))) + inset : 0,
    };
  }

  private onPage({ position, value, reference, beyond }: SceneVertex, copy: Copy): PagePoint {
    const { scale } = this.layer;
    const isMapped = scale && !this.isCategorical && !Number.isNaN(value);
    return {
      at: projectPoint(this.layout.projection, embed(copy.transform, position)),
      value: isMapped ? fractionOf(scale, signIn(copy, this.layer) * value) : value,
      reference,
      beyond,
    };
  }

  /** What is on the page, short of the cutting plane, and not hidden for its small values. */
  private visibleParts(corners: readonly PagePoint[]): (readonly PagePoint[])[] {
    const isOff = [this.layout.width, this.layout.height].some(
      (side, axis) => corners.every(({ at }) => at[axis] < 0) || corners.every(({ at }) => at[axis] > side),
    );
    if (isOff) return [];
    const { clipped, hiddenBelow } = this.drawable.style;
    const { scale } = this.layer;
    const kept = clipped ? partWithin(corners, -Infinity, PLANE_SLACK, "beyond") : corners;
    const parts =
      hiddenBelow && scale && !kept.some(({ value }) => Number.isNaN(value))
        ? [
            partWithin(kept, -Infinity, fractionOf(scale, -hiddenBelow)),
            partWithin(kept, fractionOf(scale, hiddenBelow), Infinity),
          ]
        : [kept];
    return parts.filter((part) => part.length >= corners.length);
  }

  private bandOf(value: number): number {
    const last = this.bandColours.length - 1;
    if (!this.layer.scale?.bands) return clamp(Math.floor(value * SMOOTH_STEPS), 0, last);
    return Math.min(
      this.bandEnds.findLastIndex((end) => end <= value),
      last,
    );
  }

  private colourOf(value: number, isArea: boolean): string {
    const { colour } = this.drawable.style;
    const { theme } = this;
    if (Number.isNaN(value)) return NOT_FINITE_COLOUR;
    if (this.isCategorical) {
      if (value < -0.5) return isArea ? theme.surface : theme.ink;
      const own = categoryColour(Math.round(value));
      return isArea && colour === "category" ? regionColour(own, theme) : own;
    }
    if (colour === "map" && this.isBlackAndWhite) return isArea ? theme.background : theme.ink;
    if (colour === "map") return this.bandColours[this.bandOf(value)];
    if (colour === "contrast") return this.contrastWith(value);
    return colour === "ink" || colour === "muted" || colour === "surface" ? theme[colour] : colour;
  }

  private contrastWith(value: number): string {
    const { scale } = this.layer;
    if (!scale || this.isBlackAndWhite) return this.theme.ink;
    return isBright(scaleColour(scale, value || 0)) ? "#000000" : "#ffffff";
  }

  /** Of a line on the drawable's own surface. */
  private inkOn(value: number): string {
    const { hollow, colour } = this.drawable.style;
    return hollow || colour !== "map" ? this.theme.ink : this.contrastWith(value);
  }

  private addRibbon(ends: readonly PagePoint[]): void {
    const { style, geometry } = this.drawable;
    const values = ends.map(({ value }) => value);
    const isBanded = style.colour === "map" && this.layer.scale?.bands && !values.some(Number.isNaN);
    const [first, last] = [Math.min(...values), Math.max(...values)].map((value) => this.bandOf(value));
    const pieces = isBanded
      ? indices(last - first + 1).map((at) =>
          partWithin(ends, this.bandEnds[first + at], this.bandEnds[first + at + 1]),
        )
      : [ends];
    for (const [from, to] of pieces.filter((piece) => piece.length > 1)) {
      const stroke = this.colourOf((from.value + to.value) / 2, false);
      const paint = { stroke, width: style.width ?? 1, opacity: this.opacity };
      if (geometry.type === "point") this.paths.dot(from.at, paint);
      else this.paths.stroke(from.at, to.at, paint);
    }
  }

  private addPolygon(corners: readonly PagePoint[]): void {
    const { style } = this.drawable;
    const values = corners.map(({ value }) => value);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    if (Number.isNaN(low)) this.fill(corners, NOT_FINITE_COLOUR, SMOOTH_STEPS);
    else if (!style.hollow && style.colour === "map" && !this.isBlackAndWhite) this.addBands(corners, low, high);
    else if (!style.hollow) this.fill(corners, this.colourOf(low, true), SMOOTH_STEPS);
    if (high - low >= 1e-6) this.addIsolines(corners, low, high);
    if (style.edges || style.lattice) this.addEdges(corners);
  }

  /** An opaque band reaches under the next, which is painted later, so that no seam shows between them. */
  private addBands(corners: readonly PagePoint[], low: number, high: number): void {
    const overlap = this.opacity === undefined ? 1 : 0;
    for (let band = Math.max(this.bandOf(low) - overlap, 0); band <= this.bandOf(high); band++) {
      const part = partWithin(corners, this.bandEnds[band], this.bandEnds[band + 1 + overlap] ?? Infinity);
      this.fill(part, this.bandColours[band], band);
    }
  }

  /** A hairline closes the seams that anti-aliasing leaves. It would show on a translucent area, and move a band's edge. */
  private fill(corners: readonly PagePoint[], fill: string, rank: number): void {
    const { opacity } = this;
    const hasHairline = opacity === undefined && !this.layer.scale?.bands;
    const paint = hasHairline ? { fill, stroke: fill, width: 0.5 } : { fill, opacity };
    this.paths.fill(
      corners.map(({ at }) => at),
      paint,
      rank,
    );
  }

  private addIsolines(corners: readonly PagePoint[], low: number, high: number): void {
    const isBare = this.drawable.style.hollow || this.isBlackAndWhite;
    for (const level of this.levels.filter((each) => each > low && each <= high)) {
      const [from, to] = sidesOf(corners)
        .filter(([a, b]) => a.value < level !== b.value < level)
        .map(([a, b]) => crossing(a, b, level));
      const paint = isBare
        ? { stroke: this.colourOf(level, false), width: 1.5, opacity: this.opacity }
        : { stroke: this.inkOn(level), width: 1, opacity: 0.55 };
      this.paths.stroke(from.at, to.at, paint);
    }
  }

  private addEdges(corners: readonly PagePoint[]): void {
    const { style, geometry } = this.drawable;
    const steps = style.lattice ?? 1;
    const opacity = this.opacity === undefined ? 0.5 : 0.22;
    for (const [a, b] of sidesOf(corners)) {
      const isOnLine = CELLS[geometry.type].barycentrics.some(({ constant, slope }) => {
        const [from, to] = [a, b].map(({ reference }) => steps * (constant + dot(slope, reference)));
        return Math.abs(from - to) < 1e-5 && Math.abs(from - Math.round(from)) < 1e-5;
      });
      if (isOnLine) this.paths.stroke(a.at, b.at, { stroke: this.inkOn((a.value + b.value) / 2), width: 0.7, opacity });
    }
  }
}

/** A whole figure as paths and text. The picture's triangles must be small enough to be taken as linear. */
export function vectorDrawing(picture: Picture, camera: Camera, size: Size, theme: Theme): Drawing {
  if (!picture.placement.isFlat && !picture.plot)
    throw new InputError("A picture in three dimensions cannot be saved as SVG or PDF. Use PNG.");
  const layout = layoutOf(picture, camera, size);
  const shapes = picture.layers
    .flatMap((layer) => layer.drawables.map((drawable) => ({ layer, drawable, rank: drawable.style.isBehind ? 0 : 1 })))
    .sort((a, b) => a.rank - b.rank)
    .flatMap(({ layer, drawable }) => new Vectoriser(drawable, layer, picture.placement, layout, theme).shapes());
  const page = rectangle({ left: 0, top: 0, ...size }, { fill: theme.background });
  return [page, { kind: "clipped", area: layout.window, shapes }, ...figureDrawing(picture, camera, size, theme)];
}
