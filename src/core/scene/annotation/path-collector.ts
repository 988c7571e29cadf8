import { PolylineBuilder } from "../../figure/polylines.ts";
import { disc, type PathShape, type Pixel } from "../../figure/shapes.ts";
import { HALO } from "../picture.ts";

export interface Stroke {
  readonly stroke: string;
  readonly width: number;
  readonly opacity?: number;
}

type Paint = Omit<PathShape, "kind" | "data">;

/** Gathers polygons, segments and dots into one path for each paint. */
export class PathCollector {
  private readonly fills = new Map<string, { paint: Paint; rank: number; outlines: PolylineBuilder }>();
  private readonly strokes = new Map<string, { paint: Stroke; lines: PolylineBuilder }>();
  private readonly dots: { at: Pixel; paint: Stroke }[] = [];

  /** One of a higher rank is painted later. */
  fill(corners: readonly Pixel[], paint: Paint, rank: number): void {
    if (corners.length < 3) return;
    const key = `${rank} ${paint.fill}`;
    if (!this.fills.has(key)) this.fills.set(key, { paint, rank, outlines: new PolylineBuilder() });
    this.fills.get(key)?.outlines.addPolygon(corners);
  }

  stroke(from: Pixel, to: Pixel, paint: Stroke): void {
    const key = `${paint.stroke} ${paint.width} ${paint.opacity}`;
    if (!this.strokes.has(key)) this.strokes.set(key, { paint, lines: new PolylineBuilder() });
    this.strokes.get(key)?.lines.addSegment(from, to);
  }

  dot(at: Pixel, paint: Stroke): void {
    this.dots.push({ at, paint });
  }

  /** Empties the collection. `halo` is the colour of a rim around the lines and dots. */
  takeShapes(halo: string | undefined): PathShape[] {
    const areas = [...this.fills.values()]
      .sort((a, b) => a.rank - b.rank)
      .map(({ paint, outlines }): PathShape => ({ kind: "path", data: outlines.takePath(true), ...paint }));
    const lines = [...this.strokes.values()].map(({ paint, lines: each }) => ({
      kind: "path" as const,
      data: each.takePath(false),
      ...paint,
    }));
    const dots = this.dots.map(({ at, paint }) =>
      disc(at, paint.width / 2, { fill: paint.stroke, opacity: paint.opacity }),
    );
    return [...areas, ...(halo ? this.halos(lines, halo) : []), ...lines, ...dots];
  }

  /** Lines of one width share a path, so that their rims are no denser where they meet. */
  private halos(lines: readonly (PathShape & Stroke)[], colour: string): PathShape[] {
    const { width: reach, opacity } = HALO;
    const ofLines = [...new Set(lines.map(({ width }) => width))].map((width): PathShape => {
      const data = lines.map((each) => (each.width === width ? each.data : "")).join("");
      return { kind: "path", data, stroke: colour, width: width + 2 * reach, opacity };
    });
    return [
      ...ofLines,
      ...this.dots.map(({ at, paint }) => disc(at, paint.width / 2 + reach, { fill: colour, opacity })),
    ];
  }
}
