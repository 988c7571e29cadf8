import { memoPerObject } from "../../base/memo.ts";
import type { Vector } from "../../base/vector.ts";
import { embed, embeddingOf } from "../../element/cell.ts";
import type { Element } from "../../element/element.ts";
import { fluxNodes } from "../../field/enriched-nodes.ts";
import { cellNodes, componentCount, elementOf, type Space } from "../../field/space.ts";
import { type Batch, Kernel } from "../kernel/kernel.ts";
import type { CellData, Leaf, Product, Table } from "../kernel/program.ts";
import type { Scalar } from "../scalar/graph.ts";
import { memberCount, type Neighbour } from "./groups.ts";
import type { Lookup, Sample, Samples, Source } from "./samples.ts";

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
export interface Feed {
  /** The present degrees of freedom of the unknown in a slot. */
  unknown?(slot: number): Float64Array;
  /** A number for every point of every member. */
  lookup(lookup: Lookup): Float64Array;
}

/** The degrees of freedom of a neighbour's cells: `nodes[row * size + local] * components + component`. */
export interface CellDofs {
  readonly nodes: Int32Array;
  readonly size: number;
  readonly components: number;
  readonly signs?: Int8Array;
}

export function cellDofs(space: Space, { block, type }: Pick<Neighbour, "block" | "type">): CellDofs {
  const signs = space.family === "raviart-thomas" ? fluxNodes(space.mesh, space.degree).signs[block] : undefined;
  const { size } = elementOf(space, type);
  return { nodes: cellNodes(space).tables[block], size, components: componentCount(space), signs };
}

const knownTables = memoPerObject((_points: readonly Vector[]): Map<Element, Map<string, Table>> => new Map());

function tableOf(points: readonly Vector[], neighbour: Neighbour, { source, component, axes }: Sample): Table {
  const element = elementOf(source.space, neighbour.type);
  const ownComponent = source.space.family === "raviart-thomas" ? component : 0;
  const tables = knownTables(points).get(element) ?? new Map<string, Table>();
  knownTables(points).set(element, tables);
  const key = `${neighbour.part.vertices} ${axes} ${ownComponent}`;
  const table = tables.get(key) ?? {
    width: element.size,
    values: element.tabulate(inCell(points, neighbour), axes, ownComponent),
  };
  tables.set(key, table);
  return table;
}

/** Points of the part, in the reference coordinates of the neighbour's cell. */
export function inCell(points: readonly Vector[], { type, part }: Neighbour): Vector[] {
  const embedding = embeddingOf(type, part);
  return points.map((point) => embed(embedding, point));
}

/** The stored component that a sample reads. A Raviart-Thomas field has one, whatever the direction. */
export function storedComponent({ source, component }: Sample): number {
  return source.space.family === "raviart-thomas" ? 0 : component;
}

/** The members run fastest, because a cell has too few nodes to make a loop worth starting. */
function gatherDofs(values: Float64Array, dofs: CellDofs, rows: Int32Array, place: number, batch: Batch): void {
  const { nodes, size, components, signs } = dofs;
  const { from, to, memory, starts } = batch;
  for (let local = 0; local < size; local++) {
    const shift = 2 * (place + local * components);
    for (let member = from; member < to; member++) {
      const at = rows[member] * size + local;
      const source = nodes[at] * components;
      const target = starts[member - from] + shift;
      memory[target] = signs ? signs[at] * values[source] : values[source];
      // Unrolled for coordinates, which every kernel reads. Only fields of one component have signs.
      if (components > 1) memory[target + 2] = values[source + 1];
      if (components > 2) memory[target + 4] = values[source + 2];
      for (let component = 3; component < components; component++)
        memory[target + 2 * component] = values[source + component];
    }
  }
}

function gatherPoints(values: Float64Array, count: number, place: number, batch: Batch): void {
  for (let member = batch.from; member < batch.to; member++) {
    const first = batch.starts[member - batch.from] + 2 * place;
    for (let point = 0; point < count; point++) batch.memory[first + 2 * point] = values[member * count + point];
  }
}

/** A kernel together with the group and the fields that it runs on. */
export class BoundKernel {
  readonly kernel: Kernel;
  private readonly data = new Map<Source | Lookup, CellData>();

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
    const { code, layout } = this.kernel;
    const read = [...this.data.keys()].map((origin) => ("role" in origin ? (origin.values ?? origin.space) : origin));
    const { group } = this.samples;
    return [code, group, this.points.points, ...layout.inputs.map(({ value }) => value), ...read];
  }

  run(feed: Feed, collect: (batch: Batch) => void): void {
    const { group } = this.samples;
    const fillers = new Map<CellData, (place: number, batch: Batch) => void>();
    for (const [origin, data] of this.data) {
      if ("role" in origin) {
        const neighbour = group.neighbours[origin.neighbour];
        const values = origin.values ?? (feed.unknown?.(origin.slot ?? 0) as Float64Array);
        const dofs = cellDofs(origin.space, neighbour);
        fillers.set(data, (place, batch) => gatherDofs(values, dofs, neighbour.rows, place, batch));
      } else {
        const values = feed.lookup(origin);
        fillers.set(data, (place, batch) => gatherPoints(values, data.width, place, batch));
      }
    }
    this.kernel.run(memberCount(group), (data, place, batch) => fillers.get(data)?.(place, batch), collect);
  }

  private table(sample: Sample): Table {
    return tableOf(this.points.points, this.samples.group.neighbours[sample.source.neighbour], sample);
  }

  private dataOf(origin: Source | Lookup, width: number): CellData {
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
