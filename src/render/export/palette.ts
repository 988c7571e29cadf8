// A palette for a GIF frame: the box of colours with the largest squared error is cut in two, again and again.

/** The pixels whose colours agree in their 5, 6 and 5 leading bits. */
interface Bin {
  readonly count: number;
  readonly mean: readonly number[];
}

interface Box {
  readonly bins: readonly Bin[];
  readonly mean: readonly number[];
  /** For each channel, the sum over the pixels of the squared distance of their bin from the mean. */
  readonly errors: readonly number[];
}

const CHANNELS = [0, 1, 2];

function histogram(rgba: Uint8ClampedArray): Bin[] {
  const sums = new Float64Array(4 * 2 ** 16);
  for (let at = 0; at < rgba.length; at += 4) {
    const bin = 4 * (((rgba[at] >> 3) << 11) | ((rgba[at + 1] >> 2) << 5) | (rgba[at + 2] >> 3));
    for (let channel = 0; channel < 3; channel++) sums[bin + channel] += rgba[at + channel];
    sums[bin + 3]++;
  }
  const bins: Bin[] = [];
  for (let bin = 0; bin < sums.length; bin += 4) {
    const count = sums[bin + 3];
    if (count > 0) bins.push({ count, mean: CHANNELS.map((channel) => sums[bin + channel] / count) });
  }
  return bins;
}

function boxOf(bins: readonly Bin[]): Box {
  const overPixels = (value: (bin: Bin) => number): number =>
    bins.reduce((total, bin) => total + bin.count * value(bin), 0);
  const count = overPixels(() => 1);
  const mean = CHANNELS.map((channel) => overPixels((bin) => bin.mean[channel]) / count);
  const errors = CHANNELS.map((channel) => overPixels((bin) => (bin.mean[channel] - mean[channel]) ** 2));
  return { bins, mean, errors };
}

function largestError({ bins, errors }: Box): number {
  return bins.length > 1 ? Math.max(...errors) : 0;
}

/** At its mean, across the channel in which it is widest. */
function halves({ bins, mean, errors }: Box): Box[] {
  const channel = errors.indexOf(Math.max(...errors));
  const isBelow = (bin: Bin): boolean => bin.mean[channel] < mean[channel];
  return [boxOf(bins.filter(isBelow)), boxOf(bins.filter((bin) => !isBelow(bin)))];
}

export function paletteOf(rgba: Uint8ClampedArray, maxColours: number): number[][] {
  const boxes = [boxOf(histogram(rgba))];
  while (boxes.length < maxColours) {
    const worst = boxes.reduce((a, b) => (largestError(b) > largestError(a) ? b : a));
    if (largestError(worst) === 0) break;
    boxes.splice(boxes.indexOf(worst), 1, ...halves(worst));
  }
  return boxes.map(({ mean }) => mean.map(Math.round));
}
