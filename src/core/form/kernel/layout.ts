import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/wording.ts";
import { inOrder, type Scalar } from "../scalar/graph.ts";
import { type CellData, outputWidth, type Program, type Table } from "./program.ts";

/** WebAssembly allows a function 50 000 locals. */
const MOST_NODES = 45_000;

/** Gives each item a place after the previous ones. */
function placeInTurn<Item>(items: Iterable<Item>, width: (item: Item) => number): [Map<Item, number>, number] {
  const places = new Map<Item, number>();
  let total = 0;
  for (const item of items) {
    if (places.has(item)) continue;
    places.set(item, total);
    total += width(item);
  }
  return [places, total];
}

/**
 * Where a kernel finds things in memory, counted in doubles: its inputs, then a row of all tables for
 * each point, then a record for each pair of cells. A record holds the cells' data and then their
 * outputs, every number as two lanes.
 */
export class Layout {
  readonly nodes: readonly Scalar[];
  readonly inputs: readonly Scalar[];
  /** Places within a row. */
  readonly tables: ReadonlyMap<Table, number>;
  readonly rowWidth: number;
  /** Places within a record, in pairs. */
  readonly data: ReadonlyMap<CellData, number>;
  readonly outputs: readonly number[];
  readonly recordWidth: number;
  readonly firstRow: number;
  readonly firstRecord: number;

  constructor(readonly program: Program) {
    const products = program.outputs.flat();
    this.nodes = inOrder(products.map(({ coefficient }) => coefficient));
    if (this.nodes.length > MOST_NODES) {
      throw new InputError(
        `This expression is too large: it takes ${formatCount(this.nodes.length)} operations, and the limit is ${formatCount(MOST_NODES)}. Split it into several integrals.`,
      );
    }
    this.inputs = this.nodes.filter(({ operation }) => operation === "input");
    const leaves = this.nodes.filter(({ operation }) => operation === "leaf").map((node) => program.leafOf(node));
    const tables = [
      ...leaves.flatMap((leaf) => (leaf.kind === "pointwise" ? [] : [leaf.table])),
      ...products.flatMap(({ test, trial }) => [test ?? [], trial ?? []].flat()),
    ];
    [this.tables, this.rowWidth] = placeInTurn(tables, ({ width }) => width);
    const [data, dataWidth] = placeInTurn(
      leaves.flatMap((leaf) => (leaf.kind === "weight" ? [] : [leaf.data])),
      ({ width }) => width,
    );
    const [outputs, outputsWidth] = placeInTurn(program.outputs, (output) =>
      program.perPoint ? program.pointCount : outputWidth(output),
    );
    this.data = data;
    this.outputs = [...outputs.values()].map((place) => dataWidth + place);
    this.recordWidth = dataWidth + outputsWidth;
    this.firstRow = this.inputs.length;
    this.firstRecord = 2 * Math.ceil((this.firstRow + program.pointCount * this.rowWidth) / 2);
  }
}
