import { extremesOf } from "../../core/analysis/extremes.ts";
import { integralsOf } from "../../core/analysis/integrals.ts";
import { edgeProfile, lineProfile } from "../../core/analysis/profile.ts";
import { type Quantity, quantityAt, quantityName, quantityOf } from "../../core/analysis/quantity.ts";
import { spectrumOf } from "../../core/analysis/spectrum.ts";
import { indices } from "../../core/base/arrays.ts";
import { InputError } from "../../core/base/errors.ts";
import { BoundedCache } from "../../core/base/memo.ts";
import type { Task } from "../../core/base/task.ts";
import type { Vector } from "../../core/base/vector.ts";
import type { LagrangeField } from "../../core/field/field.ts";
import type { Chart } from "../../core/figure/chart.ts";
import { locateAmong } from "../../core/mesh/locate.ts";
import { probeName } from "../../core/scene/picture.ts";
import { type FieldSelector, frameCount, selectionKey } from "./field-selector.ts";
import type { ResolvedView } from "./layers.ts";
import type { ChartRequest, STATISTICS } from "./requests.ts";

/** It is given the quantity on the main mesh, and then on any shells and beams. */
type FrameEvaluator = (parts: readonly Quantity[]) => number[];

const STATISTIC_EVALUATORS: Record<(typeof STATISTICS)[number], FrameEvaluator> = {
  "min and max": (parts) => [
    Math.min(...parts.map((part) => extremesOf(part).min)),
    Math.max(...parts.map((part) => extremesOf(part).max)),
  ],
  integral: ([quantity]) => [integralsOf(quantity).integral],
  mean: ([quantity]) => [integralsOf(quantity).mean],
  "L2 norm": ([quantity]) => [integralsOf(quantity).l2],
};

function probeEvaluator(probes: readonly Vector[]): FrameEvaluator {
  return (parts: readonly Quantity[]): number[] =>
    probes.map((probe) => {
      const found = locateAmong(
        parts.map(({ space }) => space.mesh),
        probe,
      );
      return found ? quantityAt(parts[found.index], found) : Number.NaN;
    });
}

/** Makes the charts of a field: along a line or a boundary, or against a branch's parameter. */
export class Charts {
  /** A row for each frame so far, so that a growing branch is measured only once. */
  private readonly histories = new BoundedCache<string, number[][]>(16);

  constructor(private readonly fields: FieldSelector) {}

  async chart(resolved: ResolvedView, request: ChartRequest, task: Task): Promise<Chart> {
    const { entry, field, view, frame } = resolved;
    if (!field) throw new InputError("A mesh has no values to plot.");
    const name = view.label || quantityName(field, view.component);
    if (request.kind === "line") {
      return {
        curves: [lineProfile(quantityOf(field, view.component), request.ends, name)],
        abscissa: "distance along the line",
        ordinate: name,
      };
    }
    if (request.kind === "boundary") {
      const trace = (await this.fields.select(entry, { ...view, domain: request.domain }, frame))
        .field as LagrangeField;
      return {
        curves: [edgeProfile(quantityOf(trace, view.component), name)],
        abscissa: `arc length on ${request.domain}`,
        ordinate: name,
      };
    }
    if (request.kind === "history") {
      return this.history(
        resolved,
        request.statistic,
        request.statistic.split(" and "),
        STATISTIC_EVALUATORS[request.statistic],
        `${request.statistic} of ${name}`,
        task,
      );
    }
    const history = await this.history(
      resolved,
      JSON.stringify(request.probes),
      request.probes.map((_, index) => probeName(index)),
      probeEvaluator(request.probes),
      name,
      task,
    );
    if (request.kind === "probes") return history;
    const curves = history.curves.flatMap((curve) => spectrumOf(curve) ?? []);
    if (curves.length < history.curves.length) {
      throw new InputError(
        "A spectrum needs at least four frames, a parameter that increases, and a value in every frame.",
      );
    }
    return {
      curves,
      abscissa: `frequency, in cycles per unit of ${history.abscissa}`,
      ordinate: `amplitude of ${name}`,
    };
  }

  private async history(
    { entry, view }: ResolvedView,
    key: string,
    labels: readonly string[],
    evaluate: FrameEvaluator,
    ordinate: string,
    task: Task,
  ): Promise<Chart> {
    const { document } = entry;
    if (document.kind !== "branch") throw new InputError("Only a branch has a history.");
    const selection = { ...view, average: false };
    const rows = this.histories.getOrCreate(`${selectionKey(entry, selection)} ${view.component} ${key}`, () => []);
    const count = frameCount(entry);
    for (let frame = rows.length; frame < count; frame++) {
      const selected = await this.fields.select(entry, selection, frame);
      const fields = [selected, ...selected.lowerParts].flatMap(({ field }) => field ?? []);
      rows[frame] = evaluate(fields.map((field) => quantityOf(field, view.component)));
      await task.checkpoint(frame / count);
    }
    const x = Float64Array.from(document.values.slice(0, count));
    const curves = labels.map((label, column) => ({
      label,
      x,
      y: Float64Array.from(indices(count), (frame) => rows[frame][column]),
    }));
    return { curves, abscissa: document.parameter, ordinate };
  }
}
