import { extremesOf } from "../core/analysis/extremes.ts";
import { integralsOf, norms } from "../core/analysis/integrals.ts";
import { edgeProfile, lineProfile } from "../core/analysis/profile.ts";
import {
  type CellPoint,
  componentChoices,
  type Quantity,
  quantityAt,
  quantityName,
  quantityOf,
} from "../core/analysis/quantity.ts";
import { spectrumOf } from "../core/analysis/spectrum.ts";
import { indices } from "../core/base/arrays.ts";
import { InputError } from "../core/base/errors.ts";
import { BoundedCache } from "../core/base/memo.ts";
import type { Task } from "../core/base/task.ts";
import type { Vector } from "../core/base/vector.ts";
import { evaluateInCell, type Field } from "../core/field/field.ts";
import { componentNames } from "../core/field/space.ts";
import type { Chart } from "../core/figure/chart.ts";
import { CellMap, edgeLengths } from "../core/mesh/geometry.ts";
import { measure } from "../core/mesh/integration.ts";
import { locate } from "../core/mesh/locate.ts";
import { countOf } from "../core/mesh/mesh.ts";
import { probeName } from "../core/scene/picture.ts";
import type { ChartRequest, Reading, STATISTICS, Statistics } from "../worker/protocol.ts";
import { type Fields, frameCount, selectionKey } from "./fields.ts";
import type { ResolvedView } from "./scene-inputs.ts";

export function readingAt({ mesh, field, view }: ResolvedView, spot: CellPoint): Reading {
  const position = new CellMap(mesh).select(spot.cell).position(spot.reference);
  const regions = mesh.domains.filter(
    ({ dimension, entities }) => dimension === mesh.mapDimension && entities.includes(spot.cell),
  );
  const reading = { position, cell: spot.cell, components: [], regions: regions.map(({ name }) => name) };
  if (!field) return reading;
  const stored = evaluateInCell(field, spot);
  const names = componentNames(field.space);
  const components = componentChoices(field.space).flatMap(({ value, label }) =>
    names.includes(value) ? [{ label, value: stored[names.indexOf(value)] }] : [],
  );
  return { ...reading, components, value: quantityAt(quantityOf(field, view.component), spot) };
}

export function statisticsOf({ mesh, field, view }: ResolvedView): Statistics {
  if (!field) {
    const { shortest, longest } = edgeLengths(mesh);
    const numbers = {
      cells: countOf(mesh.cells),
      vertices: mesh.vertexCount,
      measure: measure(mesh),
      "shortest edge": shortest,
      "longest edge": longest,
    };
    return { rows: Object.entries(numbers).map(([name, value]) => ({ name, value })) };
  }
  const quantity = quantityOf(field, view.component);
  const { min, max, atMin, atMax, nonFinite } = extremesOf(quantity);
  const { integral, mean, l2 } = integralsOf(quantity);
  const placeOf = (spot: CellPoint | undefined): Vector | undefined =>
    spot && new CellMap(mesh).select(spot.cell).position(spot.reference);
  const isPolynomial = quantity.reduce === "identity" && nonFinite === 0;
  const rows = [
    { name: "min", value: min, place: placeOf(atMin) },
    { name: "max", value: max, place: placeOf(atMax) },
    { name: "integral", value: integral },
    { name: "mean", value: mean },
    { name: "L2 norm", value: l2 },
    ...(isPolynomial ? [{ name: "H1 seminorm", value: norms({ name: "", ...quantity }).h1 }] : []),
    ...(nonFinite > 0 ? [{ name: "NaN or infinite", value: nonFinite }] : []),
  ];
  return { rows };
}

type Measure = (quantity: Quantity) => number[];

const STATISTIC_MEASURES: Record<(typeof STATISTICS)[number], Measure> = {
  "min and max": (quantity) => [extremesOf(quantity).min, extremesOf(quantity).max],
  integral: (quantity) => [integralsOf(quantity).integral],
  mean: (quantity) => [integralsOf(quantity).mean],
  "L2 norm": (quantity) => [integralsOf(quantity).l2],
};

function probeMeasure(probes: readonly Vector[]): Measure {
  return (quantity: Quantity): number[] =>
    probes.map((probe) => {
      const spot = locate(quantity.space.mesh, probe);
      return spot ? quantityAt(quantity, spot) : Number.NaN;
    });
}

/** Makes the charts of a field: along a line or a boundary, or against a branch's parameter. */
export class Charts {
  /** A row for each frame so far, so that a growing branch is measured only once. */
  private readonly histories = new BoundedCache<string, number[][]>(16);

  constructor(private readonly fields: Fields) {}

  async chart(settled: ResolvedView, request: ChartRequest, task: Task): Promise<Chart> {
    const { entry, field, view, frame } = settled;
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
      const trace = (await this.fields.select(entry, { ...view, domain: request.domain }, frame)).field as Field;
      return {
        curves: [edgeProfile(quantityOf(trace, view.component), name)],
        abscissa: `arc length on ${request.domain}`,
        ordinate: name,
      };
    }
    if (request.kind === "history") {
      return this.history(
        settled,
        request.statistic,
        request.statistic.split(" and "),
        STATISTIC_MEASURES[request.statistic],
        `${request.statistic} of ${name}`,
        task,
      );
    }
    const history = await this.history(
      settled,
      JSON.stringify(request.probes),
      request.probes.map((_, index) => probeName(index)),
      probeMeasure(request.probes),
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
    measureOf: Measure,
    ordinate: string,
    task: Task,
  ): Promise<Chart> {
    const { document } = entry;
    if (document.kind !== "branch") throw new InputError("Only a branch has a history.");
    const selection = { ...view, average: false };
    const rows = this.histories.obtain(`${selectionKey(entry, selection)} ${view.component} ${key}`, () => []);
    const count = frameCount(entry);
    for (let frame = rows.length; frame < count; frame++) {
      const { field } = await this.fields.select(entry, selection, frame);
      rows[frame] = measureOf(quantityOf(field as Field, view.component));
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
