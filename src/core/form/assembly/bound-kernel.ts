import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { type KernelArgument, pipeline } from "../../../kernels/call.ts";
import { memoPerObject } from "../../base/memo.ts";
import type { Vector } from "../../base/vector.ts";
import type { Scalar } from "../../compiler/graph.ts";
import { embed, embeddingOf } from "../../element/cell.ts";
import type { Element } from "../../element/element.ts";
import { componentCount } from "../../field/components.ts";
import { isOnSides, typicalElement } from "../../field/space.ts";
import { Kernel } from "../kernel/kernel.ts";
import type { BasisTable, CellData, Leaf, Product } from "../kernel/program.ts";
import { localElement } from "./cell-dofs.ts";
import { memberCount, type Neighbour } from "./groups.ts";
import type { Lookup, Sample, SampledFunction, Samples } from "./samples.ts";
import { forEachSlice, type Slice } from "./slices.ts";

/** Points in the reference cell of a group's part, with weights if they are to be summed over. */
export interface Points {
  readonly points: readonly Vector[];
  readonly weights?: readonly number[];
}

/** A product whose test and trial functions are still samples. */
export interface Term {
  readonly coefficient: Scalar;
  readonly test?: Sample;
  readonly trial?: Sample;
}

/** The values that a kernel reads besides those of fields. */
export interface KernelInputs {
  /** The present degrees of freedom of the unknown in a slot. */
  unknown?(slot: number): Float64Array;
  /** A number for every point of every member. */
  lookup(lookup: Lookup): Float64Array;
}

const knownTables = memoPerObject((_points: readonly Vector[]): Map<Element, Map<string, BasisTable>> => new Map());

function tableOf(points: readonly Vector[], neighbour: Neighbour, { source, component, axes }: Sample): BasisTable {
  const element = localElement(source.space, neighbour);
  const ownComponent = element.valueShape.length > 0 ? component : 0;
  const tables = knownTables(points).get(element) ?? new Map<string, BasisTable>();
  knownTables(points).set(element, tables);
  const key = `${neighbour.part.vertices} ${axes} ${ownComponent}`;
  const known = tables.get(key);
  if (known) return known;
  const values = element.tabulate(isOnSides(source.space) ? points : inCell(points, neighbour), axes, ownComponent);
  const isTrace = axes.length === 0 && neighbour.part.type !== element.cell;
  // A penalty of 1e30 would make a large term of the rounding error of a function that vanishes on the side.
  const table = {
    width: element.size,
    values: isTrace ? values.map((value) => (Math.abs(value) < 1e-14 ? 0 : value)) : values,
  };
  tables.set(key, table);
  return table;
}

/** Points of the part, in the reference coordinates of the neighbour's cell. */
export function inCell(points: readonly Vector[], { type, part }: Neighbour): Vector[] {
  const embedding = embeddingOf(type, part);
  return points.map((point) => embed(embedding, point));
}

/** The stored component that a sample reads. A vector element has one, whatever the direction. */
export function storedComponent({ source, component }: Sample): number {
  return typicalElement(source.space).valueShape.length > 0 ? 0 : component;
}

/** A kernel together with the group and the fields that it runs on. */
export class BoundKernel {
  readonly kernel: Kernel;
  private readonly data = new Map<SampledFunction | Lookup, CellData>();

  constructor(
    readonly samples: Samples,
    readonly points: Points,
    readonly outputs: readonly (readonly Term[])[],
  ) {
    const weight: Leaf = { kind: "weight", table: { width: 1, values: Float64Array.from(points.weights ?? []) } };
    const product = ({ coefficient, test, trial }: Term): Product => ({
      coefficient,
      test: test && this.table(test),
      trial: trial && this.table(trial),
    });
    this.kernel = new Kernel({
      pointCount: points.points.length,
      outputs: outputs.map((terms) => terms.map(product)),
      perPoint: !points.weights,
      leafOf: (node) => (node === samples.weight ? weight : this.leafOf(node)),
    });
  }

  /** Everything that the results depend on, to be compared item by item. */
  fingerprint(): unknown[] {
    const { id, layout } = this.kernel;
    const read = [...this.data.keys()].map((origin) => ("role" in origin ? (origin.values ?? origin.space) : origin));
    const { group } = this.samples;
    return [id, group, this.points.points, ...layout.inputs.map(({ value }) => value), ...read];
  }

  /** Runs two kernels on each batch. Both take the batch and then what is given; the first must compute the cells. */
  run(
    inputs: KernelInputs,
    stages: readonly [string, string],
    given: (slice: Slice) => readonly KernelArgument[],
  ): void {
    const { kernel } = this;
    withScratch((scratch) => {
      const readers = [...this.data].map(([origin, data]) => this.input(scratch, inputs, origin, data));
      forEachSlice(this.samples.group, (slice) => {
        const run = kernel.runRecord(
          slice.arena,
          readers.map((read) => read(slice)),
        );
        pipeline(stages, { count: slice.count, batch: kernel.batchSize }, [run, ...given(slice)]);
      });
    });
  }

  /** Gives what makes the kernels' `Input` for a slice. */
  private input(
    arena: Arena,
    inputs: KernelInputs,
    origin: SampledFunction | Lookup,
    data: CellData,
  ): (slice: Slice) => KernelArgument {
    const { group } = this.samples;
    const place = this.kernel.layout.data.get(data);
    if (!("role" in origin)) {
      const values = inputs.lookup(origin);
      return (slice) => [slice.partOf(values, data.width), undefined, data.width, place];
    }
    const neighbour = group.neighbours[origin.neighbour];
    const values = origin.values ?? (inputs.unknown?.(origin.slot ?? 0) as Float64Array);
    // A few cells, such as those on a boundary, are not worth a copy of the whole field.
    const isFew = 8 * memberCount(group) * data.width < values.length;
    if (isFew) return (slice) => [...slice.gathered(origin.space, neighbour, values), data.width, place];
    const whole = arena.ensureInHeap(values);
    return (slice) => [whole, slice.dofs(origin.space, neighbour, 0), data.width, place];
  }

  private table(sample: Sample): BasisTable {
    return tableOf(this.points.points, this.samples.group.neighbours[sample.source.neighbour], sample);
  }

  private dataOf(origin: SampledFunction | Lookup, width: number): CellData {
    const data = this.data.get(origin) ?? { width };
    this.data.set(origin, data);
    return data;
  }

  private leafOf(node: Scalar): Leaf {
    const lookup = this.samples.lookups.get(node);
    if (lookup) return { kind: "pointwise", data: this.dataOf(lookup, this.points.points.length), first: 0 };
    const sample = this.samples.samples.get(node) as Sample;
    const table = this.table(sample);
    const stride = componentCount(sample.source.space);
    const data = this.dataOf(sample.source, table.width * stride);
    const uniform = this.samples.degreeOf(sample) === 0;
    return { kind: "expansion", table, data, first: storedComponent(sample), stride, uniform };
  }
}
