import type { Pixel } from "./shapes.ts";
import { pathData } from "./shapes.ts";

function keyOf([x, y]: Pixel): string {
  return `${Math.round(100 * x)} ${Math.round(100 * y)}`;
}

/** Collects segments, and joins them into as few lines as it can. */
export class PolylineBuilder {
  /** From each point, the points that segments lead to. */
  private readonly successors = new Map<string, string[]>();

  addSegment(from: Pixel, to: Pixel): void {
    const [start, end] = [keyOf(from), keyOf(to)];
    if (start !== end && !this.successors.get(start)?.includes(end) && !this.successors.get(end)?.includes(start))
      this.link(start, end);
  }

  /** Turned to one orientation, so that the side between two polygons cancels and only their union's outline is left. */
  addPolygon(corners: readonly Pixel[]): void {
    const next = (at: number): number => (at + 1) % corners.length;
    const [originX, originY] = corners[0];
    const area = corners.reduce(
      (total, [x, y], at) =>
        total + (x - originX) * (corners[next(at)][1] - originY) - (y - originY) * (corners[next(at)][0] - originX),
      0,
    );
    const keys = (area < 0 ? corners.toReversed() : corners).map(keyOf);
    keys.forEach((start, at) => {
      const end = keys[next(at)];
      const opposite = this.successors.get(end)?.indexOf(start) ?? -1;
      if (opposite >= 0) this.successors.get(end)?.splice(opposite, 1);
      else if (start !== end) this.link(start, end);
    });
  }

  /** Empties the collection. */
  takePath(closed: boolean): string {
    let data = "";
    for (const [start, ends] of this.successors) {
      while (ends.length > 0) {
        const keys = [start];
        for (let key = ends.pop(); key !== undefined; key = this.successors.get(key)?.pop()) keys.push(key);
        data += pathData(
          keys.map((key): Pixel => [Number(key.split(" ")[0]) / 100, Number(key.split(" ")[1]) / 100]),
          closed,
        );
      }
    }
    return data;
  }

  private link(start: string, end: string): void {
    const ends = this.successors.get(start);
    if (ends) ends.push(end);
    else this.successors.set(start, [end]);
  }
}
