import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/wording.ts";
import { GraphEmitter, MAX_NODES } from "../../compiler/emitter.ts";
import { type Scalar, topologicalOrder } from "../../compiler/graph.ts";
import { DOUBLE_BYTES, type FunctionWriter, VECTOR_BYTES } from "../../compiler/wasm.ts";
import type { Sweep, SweepAddress, SweepResult } from "./sweep.ts";

/** The 32-bit words at the start of a sweep's constants, which its numbers follow. */
export const HEADER = { stageData: 0, rows: 1, rowCount: 2, stride: 3, words: 4 } as const;

const REDUCTION_IDENTITIES = { sum: 0, min: Infinity, max: -Infinity } as const;

/** Writes a sweep as a function of its constants, its first item and their count. An item fills both SIMD lanes. */
export class SweepGenerator {
  private readonly emitter = new GraphEmitter((leaf) => this.pushLeaf(leaf));
  private readonly writer = this.emitter.writer;
  private readonly constants = this.writer.parameters[0];
  private readonly item = this.writer.parameters[1];
  private readonly itemsLeft = this.writer.parameters[2];
  private readonly pointers = {
    cell: this.item,
    side: this.item,
    node: this.writer.newInteger(),
    row: this.writer.newInteger(),
    stageData: this.writer.newInteger(),
  };
  private readonly lanes = {
    inner: [this.writer.newInteger(), this.writer.newInteger()],
    outer: [this.writer.newInteger(), this.writer.newInteger()],
  };

  constructor(private readonly sweep: Sweep) {}

  /** What must follow the header. The code holds none of these values, so it serves for any others. */
  get numbers(): number[] {
    return this.emitter.constants;
  }

  /** For each pair of cells, for each row. A row is the offset of its node and then `rowNumbers` doubles. */
  overCells(rowNumbers: number): Uint8Array<ArrayBuffer> {
    const { emitter, writer, pointers } = this;
    const rowsLeft = writer.newInteger();
    const totals = this.sweep.results.flatMap(({ mode, slot, value }) =>
      mode === "set" || mode === "add" ? [] : [{ mode, slot, value, local: writer.newVector() }],
    );
    return this.overItems(() => {
      for (const { mode, local } of totals) emitter.pushConstant(REDUCTION_IDENTITIES[mode]).set(local);
      this.pushHeader("rows").set(pointers.row);
      this.pushHeader("rowCount").set(rowsLeft);
      writer.countDown(rowsLeft, () => {
        writer.get(this.item).loadInteger(pointers.row, 0).addIntegers().set(pointers.node);
        this.body();
        for (const { mode, value, local } of totals) {
          if (mode === "sum") emitter.push(value).get(local).simd("add");
          else emitter.pushExtremum(mode, local, emitter.localOf(value));
          writer.set(local);
        }
        writer.offset(pointers.row, pointers.row, DOUBLE_BYTES * (1 + rowNumbers));
      });
      for (const { slot, local } of totals) writer.store(this.item, VECTOR_BYTES * slot, () => writer.get(local));
    });
  }

  /** For each pair of points on sides. Slot 0 of their record holds the addresses of their four nodes. */
  overSides(): Uint8Array<ArrayBuffer> {
    return this.overItems(() => {
      for (const [word, pointer] of [...this.lanes.inner, ...this.lanes.outer].entries()) {
        this.writer.loadInteger(this.item, 4 * word).set(pointer);
      }
      this.body();
    });
  }

  private overItems(body: () => void): Uint8Array<ArrayBuffer> {
    const { writer } = this;
    this.pushHeader("stageData").set(this.pointers.stageData);
    writer.countDown(this.itemsLeft, () => {
      body();
      this.pushHeader("stride").get(this.item).addIntegers().set(this.item);
    });
    return this.emitter.finish((_, index) => writer.loadSplat(this.constants, 4 * HEADER.words + DOUBLE_BYTES * index));
  }

  private body(): void {
    const { results } = this.sweep;
    const nodes = topologicalOrder(results.map(({ value }) => value));
    if (nodes.length > MAX_NODES) {
      throw new InputError(
        `This law is too large at this degree: a line of nodes takes ${formatCount(nodes.length)} operations, and the limit is ${formatCount(MAX_NODES)}. Use a lower degree, or volume = "weak".`,
      );
    }
    this.emitter.define(nodes);
    for (const result of results) if (result.mode === "set" || result.mode === "add") this.store(result);
  }

  private pushHeader(word: keyof typeof HEADER): FunctionWriter {
    return this.writer.loadInteger(this.constants, 4 * HEADER[word]);
  }

  private pushLeaf(leaf: Scalar): void {
    const { base, slot } = this.sweep.addresses.get(leaf) as SweepAddress;
    const { writer, pointers } = this;
    if (base === "inner" || base === "outer") writer.gather(this.lanes[base], VECTOR_BYTES * slot);
    else if (base === "row") writer.loadSplat(pointers.row, DOUBLE_BYTES * (1 + slot));
    else if (base === "stageData") writer.loadSplat(pointers.stageData, DOUBLE_BYTES * slot);
    else writer.load(pointers[base], VECTOR_BYTES * slot);
  }

  /** The nodes of a side belong to other sides too, so they can only be added to. */
  private store({ base, slot, value, mode }: SweepResult): void {
    const { writer } = this;
    if (base === "inner" || base === "outer") {
      writer.scatterAdd(this.lanes[base], VECTOR_BYTES * slot, this.emitter.localOf(value));
      return;
    }
    const pointer = this.pointers[base];
    writer.store(pointer, VECTOR_BYTES * slot, () => {
      this.emitter.push(value);
      if (mode === "add") writer.load(pointer, VECTOR_BYTES * slot).simd("add");
    });
  }
}
