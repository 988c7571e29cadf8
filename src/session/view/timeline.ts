// The time of a picture, and the frames of other branches that go with it.

import { indices } from "../../core/base/arrays.ts";
import { formatNumber } from "../../core/figure/ticks.ts";
import type { Picture } from "../../core/scene/picture.ts";
import { nearestFrame, valueAt } from "../../core/scene/playback/parameter.ts";
import type { CatalogueEntry } from "../catalogue.ts";

export type Time = Picture["frame"];

/** That of the first branch among some entries. */
export function timeOf(entries: readonly CatalogueEntry[], frame: number): Time {
  for (const { id, document } of entries) {
    if (document.kind !== "branch") continue;
    const index = Math.max(Math.min(frame, document.values.length - 1), 0);
    return { item: id, index, parameter: document.parameter, value: valueAt(document.values, index) };
  }
  return undefined;
}

/** The frame that is nearest in the parameter. Where the time is a blend, so is this, if two frames lie around it. */
export function frameAt({ id, document }: CatalogueEntry, time: Time): number {
  if (!time || document.kind !== "branch") return 0;
  const { values } = document;
  if (id === time.item || valueAt(values, time.index) === time.value) return time.index;
  const shareAfter = (at: number): number => (time.value - values[at]) / (values[at + 1] - values[at]);
  const before = Number.isInteger(time.index)
    ? -1
    : values.findIndex((_, at) => shareAfter(at) >= 0 && shareAfter(at) < 1);
  if (before >= 0) return before + shareAfter(before);
  return nearestFrame(values, time.value);
}

/** What the picture must say of an entry that is not at its time. */
export function timeNote(entry: CatalogueEntry, time: Time): string | undefined {
  const { document, name, file } = entry;
  if (!time || entry.id === time.item || document.kind === "mesh") return undefined;
  if (document.kind === "field") return file ? undefined : `${name}: not recorded, and so the same in every frame`;
  const [own, wanted] = [valueAt(document.values, frameAt(entry, time)), time.value].map((value) =>
    formatNumber(value),
  );
  return own === wanted && document.parameter === time.parameter
    ? undefined
    : `${name} at ${document.parameter} = ${own}`;
}

/** At most `wanted` of so many frames, spread evenly from the first to the last. */
export function spreadFrames(count: number, wanted: number): number[] {
  const taken = Math.min(count, wanted);
  return indices(taken).map((at) => Math.round((at * (count - 1)) / (taken - 1 || 1)));
}
