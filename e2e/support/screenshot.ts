import { interpolateViridis } from "d3-scale-chromatic";
import { PNG } from "pngjs";

export const WHITE = [255, 255, 255];

export function rgb(colour) {
  return colour.startsWith("#")
    ? colour.match(/\w\w/g).map((part) => Number.parseInt(part, 16))
    : colour.match(/\d+/g).map(Number);
}

export function viridis(fraction) {
  return rgb(interpolateViridis(fraction));
}

/** The largest difference in any channel. */
export function gap(a, b) {
  return Math.max(...a.map((part, channel) => Math.abs(part - b[channel])));
}

export function brightness([red, green, blue]) {
  return 0.299 * red + 0.587 * green + 0.114 * blue;
}

/** The pixels of a PNG. */
export class Screenshot {
  constructor(bytes) {
    Object.assign(this, (({ width, height, data }) => ({ width, height, data }))(PNG.sync.read(bytes)));
  }

  at([x, y]) {
    const first = 4 * (Math.floor(y) * this.width + Math.floor(x));
    return [...this.data.subarray(first, first + 3)];
  }

  /** The pixels that pass a test, leaving out the tools at the top and the colour bar on the right. */
  where(passes, { left = 0, right = this.width - 90, top = 35, bottom = this.height } = {}) {
    const found = [];
    for (let y = Math.floor(top); y < bottom; y++) {
      for (let x = Math.floor(left); x < right; x++)
        if (passes(this.at([x, y]), [x, y])) found.push([x + 0.5, y + 0.5]);
    }
    return found;
  }

  /** Those that are neither white nor grey. */
  coloured(area) {
    return this.where((colour) => Math.max(...colour) - Math.min(...colour) > 40, area);
  }

  differences(other, area) {
    return this.where((colour, pixel) => gap(colour, other.at(pixel)) > 12, area);
  }
}

export function pixelBounds(pixels) {
  const extreme = (axis, pick) => pixels.reduce((best, pixel) => pick(best, pixel[axis]), pixels[0][axis]);
  const [left, right, top, bottom] = [
    extreme(0, Math.min),
    extreme(0, Math.max),
    extreme(1, Math.min),
    extreme(1, Math.max),
  ];
  return {
    left,
    right,
    top,
    bottom,
    width: right - left,
    height: bottom - top,
    middle: [(left + right) / 2, (top + bottom) / 2],
  };
}
