import { extremesOf } from "../../core/analysis/extremes.ts";
import { quantityOf } from "../../core/analysis/quantity.ts";
import { EMPTY_RANGE, mergeRanges, type ValueRange } from "../../core/analysis/value-range.ts";
import { BoundedCache } from "../../core/base/memo.ts";
import { Task } from "../../core/base/task.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import type { Catalogue, CatalogueEntry } from "../catalogue.ts";
import {
  type FieldSelection,
  type FieldSelector,
  frameCount,
  type SelectedField,
  selectionKey,
} from "./field-selector.ts";

/** A picture waits this long for the range of its branch, and then goes ahead with the range so far. */
const MAX_WAIT_MILLISECONDS = 250;
const EVENT_INTERVAL_MILLISECONDS = 400;
/** A scan stops when this many of its events in a row have not led to a request for a picture. */
const MAX_UNANSWERED_EVENTS = 6;

interface Scan {
  range: ValueRange;
  scannedFrames: number;
  unansweredEvents: number;
  running?: Promise<void>;
}

/** Over the main mesh and its shells and beams. A vector is 0 along an axis that its mesh lacks. */
export function rangeOfParts(selected: Pick<SelectedField, "field" | "lowerParts">, component: string): ValueRange {
  const fields = [selected, ...selected.lowerParts].flatMap(({ field }) => field ?? []);
  const has = ({ space }: LagrangeField): boolean =>
    component !== "2" || space.valued !== "vector" || space.mesh.dimension === 3;
  const having = fields.some(has) ? fields.filter(has) : fields;
  return having.map((field): ValueRange => extremesOf(quantityOf(field, component))).reduce(mergeRanges, EMPTY_RANGE);
}

/** The ranges of whole branches, which are found in the background. */
export class BranchRanges {
  private readonly scans = new BoundedCache<string, Scan>(64);

  constructor(
    private readonly catalogue: Catalogue,
    private readonly fields: FieldSelector,
  ) {}

  /** The range over the frames that have been scanned. With `waitsForAllFrames`, those are all of them. */
  async over(
    entry: CatalogueEntry,
    selection: FieldSelection,
    component: string,
    waitsForAllFrames: boolean,
  ): Promise<{ range: ValueRange; isRangeComplete: boolean }> {
    const key = `${selectionKey(entry, selection)} ${component}`;
    const scan = this.scans.getOrCreate(key, () => ({ range: EMPTY_RANGE, scannedFrames: 0, unansweredEvents: 0 }));
    scan.unansweredEvents = waitsForAllFrames ? -Infinity : 0;
    if (scan.scannedFrames < frameCount(entry)) {
      const isNew = !scan.running;
      scan.running ??= this.advance(scan, entry, selection, component).finally(() => {
        scan.running = undefined;
      });
      const timeout = new Promise((resume) => setTimeout(resume, isNew ? MAX_WAIT_MILLISECONDS : 0));
      await (waitsForAllFrames ? scan.running : Promise.race([scan.running, timeout]));
    }
    return { range: scan.range, isRangeComplete: scan.scannedFrames >= frameCount(entry) };
  }

  private async advance(
    scan: Scan,
    entry: CatalogueEntry,
    selection: FieldSelection,
    component: string,
  ): Promise<void> {
    const started = performance.now();
    let emittedAt = started;
    const task = new Task(() => {
      if (performance.now() - emittedAt < EVENT_INTERVAL_MILLISECONDS) return;
      emittedAt = performance.now();
      scan.unansweredEvents++;
      this.catalogue.emit({ type: "rangesChanged" });
    });
    const isWanted = (): boolean =>
      scan.unansweredEvents < MAX_UNANSWERED_EVENTS && this.catalogue.entries.get(entry.id) === entry;
    for (; scan.scannedFrames < frameCount(entry) && isWanted(); scan.scannedFrames++) {
      try {
        const selected = await this.fields.select(entry, selection, scan.scannedFrames);
        scan.range = mergeRanges(scan.range, rangeOfParts(selected, component));
      } catch {
        // A frame that cannot be drawn says why when it is shown.
      }
      await task.checkpoint(0);
    }
    if (performance.now() - started > MAX_WAIT_MILLISECONDS / 10) this.catalogue.emit({ type: "rangesChanged" });
  }
}
