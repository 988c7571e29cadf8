import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/wording.ts";
import { MAX_NODES } from "../../compiler/emitter.ts";
import { type Scalar, topologicalOrder } from "../../compiler/graph.ts";
import { type BasisTable, type CellData, type Leaf, outputWidth, type Product, type Program } from "./program.ts";

/** Lays out the items one after another, and returns their offsets and their total width. */
function assignOffsets<Item>(items: Iterable<Item>, width: (item: Item) => number): [Map<Item, number>, number] {
  const offsets = new Map<Item, number>();
  let total = 0;
  for (const item of items) {
    if (offsets.has(item)) continue;
    offsets.set(item, total);
    total += width(item);
  }
  return [offsets, total];
}

/**
 * The memory layout of a kernel, in doubles. Its constants are its inputs, then a row of all tables for each point.
 * Each pair of cells has a record: their data and then their outputs, every number as two lanes.
 */
export class KernelLayout {
  readonly nodes: readonly Scalar[];
  readonly inputs: readonly Scalar[];
  /** Offsets within a row. */
  readonly tables: ReadonlyMap<BasisTable, number>;
  readonly rowWidth: number;
  /** Offsets within a record, in pairs of doubles. */
  readonly data: ReadonlyMap<CellData, number>;
  readonly outputs: readonly number[];
  readonly recordWidth: number;
  readonly firstRow: number;

  constructor(readonly program: Program) {
    const products = program.outputs.flat();
    this.nodes = topologicalOrder(products.map(({ coefficient }) => coefficient));
    if (this.nodes.length > MAX_NODES) {
      throw new InputError(
        `This expression is too large: it takes ${formatCount(this.nodes.length)} operations, and the limit is ${formatCount(MAX_NODES)}. Split it into several integrals.`,
      );
    }
    this.inputs = this.nodes.filter(({ operation }) => operation === "input");
    const leaves = this.nodes.filter(({ operation }) => operation === "leaf").map((node) => program.leafOf(node));
    const tables = [
      ...leaves.flatMap((leaf) => (leaf.kind === "pointwise" ? [] : [leaf.table])),
      ...products.flatMap(({ test, trial }) => [test ?? [], trial ?? []].flat()),
    ];
    [this.tables, this.rowWidth] = assignOffsets(tables, ({ width }) => width);
    const [data, dataWidth] = assignOffsets(
      leaves.flatMap((leaf) => (leaf.kind === "weight" ? [] : [leaf.data])),
      ({ width }) => width,
    );
    const [outputs, outputsWidth] = assignOffsets(program.outputs, (output) =>
      program.perPoint ? program.pointCount : outputWidth(output),
    );
    this.data = data;
    this.outputs = [...outputs.values()].map((offset) => dataWidth + offset);
    this.recordWidth = dataWidth + outputsWidth;
    this.firstRow = this.inputs.length;
  }

  /** All that the generated code depends on. It has no parameter's value. */
  signature(): string {
    const { program, nodes, tables, data } = this;
    const numbers = new Map(nodes.map((node, index) => [node, index]));
    const ofTable = (table: BasisTable | undefined): string => (table ? `${tables.get(table)}:${table.width}` : "");
    const ofLeaf = (leaf: Leaf): string => {
      if (leaf.kind === "weight") return `w${ofTable(leaf.table)}`;
      const offset = `${data.get(leaf.data)}+${leaf.first}`;
      return leaf.kind === "pointwise"
        ? `p${offset}`
        : `e${offset} ${ofTable(leaf.table)} ${leaf.stride} ${leaf.uniform}`;
    };
    const ofNode = (node: Scalar): string => {
      if (node.operation === "leaf") return ofLeaf(program.leafOf(node));
      if (node.operation === "constant") return `${node.value}`;
      return node.operands.reduce<string>((text, operand) => `${text} ${numbers.get(operand)}`, node.operation);
    };
    const ofProduct = ({ coefficient, test, trial }: Product): string =>
      `${numbers.get(coefficient)} ${ofTable(test)} ${ofTable(trial)}`;
    const outputs = program.outputs.map((output) => output.map(ofProduct).join("+"));
    return [
      program.pointCount,
      program.perPoint,
      this.rowWidth,
      this.recordWidth,
      ...nodes.map(ofNode),
      ...outputs,
    ].join();
  }
}
