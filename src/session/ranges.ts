import { EMPTY_RANGE, extremesOf, mergeRanges, type Range } from "../core/analysis/extremes.ts";
import { quantityOf } from "../core/analysis/quantity.ts";
import { BoundedCache } from "../core/base/memo.ts";
import { Task } from "../core/base/task.ts";
import type { Field } from "../core/field/field.ts";
import type { Catalogue, Entry } from "./catalogue.ts";
import { type Fields, frameCount, type Selection, selectionKey } from "./fields.ts";

/** A picture waits this long for the range of its branch, and then goes ahead with the range so far. */
const PATIENCE_MILLISECONDS = 250;
const MILLISECONDS_BETWEEN_NEWS = 400;
/** A scan that no picture has asked about for this many rounds of news stops. */
const ROUNDS_UNASKED = 6;

interface Scan {
  range: Range;
  scanned: number;
  unasked: number;
  running?: Promise<void>;
}

export function rangeOfField(field: Field, component: string): Range {
  const { min, max, smallestPositive } = extremesOf(quantityOf(field, component));
  return { min, max, smallestPositive };
}

/** The ranges of whole branches, which are found in the background. */
export class Ranges {
  private readonly scans = new BoundedCache<string, Scan>(64);

  constructor(
    private readonly catalogue: Catalogue,
    private readonly fields: Fields,
  ) {}

  /** With `isPatient` it waits for the last frame, however long that takes. */
  async over(
    entry: Entry,
    selection: Selection,
    component: string,
    isPatient: boolean,
  ): Promise<{ range: Range; isWhole: boolean }> {
    const key = `${selectionKey(entry, selection)} ${component}`;
    const scan = this.scans.obtain(key, () => ({ range: EMPTY_RANGE, scanned: 0, unasked: 0 }));
    scan.unasked = isPatient ? -Infinity : 0;
    if (scan.scanned < frameCount(entry)) {
      const isNew = !scan.running;
      scan.running ??= this.advance(scan, entry, selection, component).finally(() => {
        scan.running = undefined;
      });
      const patience = new Promise((resume) => setTimeout(resume, isNew ? PATIENCE_MILLISECONDS : 0));
      await (isPatient ? scan.running : Promise.race([scan.running, patience]));
    }
    return { range: scan.range, isWhole: scan.scanned >= frameCount(entry) };
  }

  private async advance(scan: Scan, entry: Entry, selection: Selection, component: string): Promise<void> {
    const started = performance.now();
    let toldAt = started;
    const task = new Task(() => {
      if (performance.now() - toldAt < MILLISECONDS_BETWEEN_NEWS) return;
      toldAt = performance.now();
      scan.unasked++;
      this.catalogue.emit({ type: "ranges" });
    });
    const isWanted = (): boolean => scan.unasked < ROUNDS_UNASKED && this.catalogue.entries.get(entry.id) === entry;
    for (; scan.scanned < frameCount(entry) && isWanted(); scan.scanned++) {
      try {
        const { field } = await this.fields.select(entry, selection, scan.scanned);
        if (field) scan.range = mergeRanges(scan.range, rangeOfField(field, component));
      } catch {
        // A frame that cannot be drawn says why when it is shown.
      }
      await task.checkpoint(0);
    }
    if (performance.now() - started > PATIENCE_MILLISECONDS / 10) this.catalogue.emit({ type: "ranges" });
  }
}
