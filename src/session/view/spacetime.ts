import { type Row, spacetimeField } from "../../core/analysis/spacetime.ts";
import { InputError } from "../../core/base/errors.ts";
import { BoundedCache } from "../../core/base/memo.ts";
import { boxDiagonal } from "../../core/base/vector.ts";
import { formatCount } from "../../core/base/wording.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import type { BranchDocument } from "../../core/formats/document.ts";
import { meshBounds } from "../../core/mesh/geometry.ts";
import { countOf } from "../../core/mesh/mesh.ts";
import type { ViewSubject } from "../../core/scene/view.ts";
import { type FieldSelector, type FieldSource, selectionKey, yieldingTask } from "./field-selector.ts";
import { spreadFrames } from "./timeline.ts";

/** Of the picture of a branch on a line. Past it, frames are left out. */
const MAX_NODES = 2_000_000;
/** Its height, as a share of its width. */
const ASPECT = 0.75;

type Ordinate = NonNullable<ViewSubject["ordinate"]>;

export interface SpacetimePicture {
  readonly field: LagrangeField;
  readonly ordinate: Ordinate;
  readonly note: string;
}

/** The parameter, if it only rises or only falls. Otherwise the frames are counted, from 1. */
function timesOf({ parameter, values }: BranchDocument): { name: string; times: readonly number[] } {
  const steps = values.slice(1).map((value, at) => value - values[at]);
  const isMonotonic = steps.every((step) => step > 0) || steps.every((step) => step < 0);
  return isMonotonic
    ? { name: parameter, times: [...values] }
    : { name: "frame", times: values.map((_, at) => at + 1) };
}

/** Makes one field in the plane of all the frames of a branch on a line. */
export class SpacetimePictures {
  private readonly cache = new BoundedCache<string, SpacetimePicture>(4);

  constructor(private readonly fields: FieldSelector) {}

  /** A further layer is given the `ordinate` of the first. */
  async of({ entry, selection }: FieldSource, given?: Ordinate): Promise<SpacetimePicture> {
    const { name, times } = timesOf(entry.document as BranchDocument);
    const key = JSON.stringify([selectionKey(entry, selection), times.length, given]);
    const known = this.cache.get(key);
    if (known) return known;
    if (times.length < 2) throw new InputError("-spacetime needs a branch with at least two frames.");
    if (given && given.name !== name) throw new InputError(`Its frames follow ${name}, and not ${given.name}.`);
    const fieldAt = async (frame: number): Promise<LagrangeField> =>
      (await this.fields.select(entry, selection, frame)).field as LagrangeField;

    const { mesh, degree } = (await fieldAt(times.length - 1)).space;
    const affordable = Math.floor(MAX_NODES / (countOf(mesh.cells) * (Math.max(degree, 1) + 1) ** 2));
    if (affordable < 2)
      throw new InputError(
        `-spacetime draws at most ${formatCount(MAX_NODES)} nodes, which two of these frames exceed.`,
      );
    const [low, high] = [times[0], times[times.length - 1]].sort((a, b) => a - b);
    const ordinate = given ?? { name, offset: low, factor: (high - low) / (ASPECT * boxDiagonal(meshBounds(mesh))) };
    const rows: Row[] = [];
    const task = yieldingTask();
    for (const frame of spreadFrames(times.length, affordable)) {
      rows.push({ field: await fieldAt(frame), height: (times[frame] - ordinate.offset) / ordinate.factor });
      await task.checkpoint(0);
    }
    const field = spacetimeField(rows.sort((a, b) => a.height - b.height));
    const count = rows.length < times.length ? `${rows.length} of ${times.length}` : rows.length;
    const isFixed = rows.every((row) => row.field.space === rows[0].field.space);
    const note = `${count} frames, ${isFixed ? "linear in between" : "each held where the mesh changes"}`;
    return this.cache.set(key, { field, ordinate, note });
  }
}
