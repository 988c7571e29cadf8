import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/wording.ts";
import { inOrder, type Scalar } from "../../compiler/graph.ts";
import { pushLogarithm } from "../../compiler/logarithm.ts";
import { FunctionWriter, isSimdInstruction } from "../../compiler/wasm.ts";
import type { Sweep, SweepAddress, SweepResult } from "./sweep.ts";

export const DOUBLE = 8;
/** The bytes of a slot: a number for each of the two lanes. */
export const PAIR = 16;
/** WebAssembly allows a function 50 000 locals. */
const MAX_NODES = 45_000;

/** The 32-bit words at the start of a sweep's constants, which its numbers follow. */
export const HEADER = { clock: 0, rows: 1, rowCount: 2, stride: 3, words: 4 } as const;

const REDUCTIONS = {
  sum: { instruction: "add", start: 0 },
  min: { instruction: "quickMin", start: Infinity },
  max: { instruction: "quickMax", start: -Infinity },
} as const;

function isComparison(operation: Scalar["operation"]): operation is "less" | "lessOrEqual" | "equal" {
  return operation === "less" || operation === "lessOrEqual" || operation === "equal";
}

/** Writes a sweep as a function of its constants, its first item and their count. An item fills both SIMD lanes. */
export class SweepGenerator {
  /** The local of each. The code loads them from the constants, in this order, so it serves for any values. */
  readonly numbers = new Map<number, number>();
  private readonly writer = new FunctionWriter();
  private readonly locals = new Map<Scalar, number>();
  private readonly constants = this.writer.parameters[0];
  private readonly item = this.writer.parameters[1];
  private readonly itemsLeft = this.writer.parameters[2];
  private readonly pointers = {
    cell: this.item,
    side: this.item,
    node: this.writer.newInteger(),
    row: this.writer.newInteger(),
    clock: this.writer.newInteger(),
  };
  private readonly lanes = {
    inner: [this.writer.newInteger(), this.writer.newInteger()],
    outer: [this.writer.newInteger(), this.writer.newInteger()],
  };

  constructor(private readonly sweep: Sweep) {}

  /** For each pair of cells, for each row. A row is the offset of its node and then `rowNumbers` doubles. */
  overCells(rowNumbers: number): Uint8Array<ArrayBuffer> {
    const { writer, pointers } = this;
    const rowsLeft = writer.newInteger();
    const totals = this.sweep.results.flatMap(({ mode, slot, value }) =>
      mode === "set" || mode === "add" ? [] : [{ ...REDUCTIONS[mode], slot, value, local: writer.newVector() }],
    );
    return this.overItems(() => {
      for (const { start, local } of totals) this.pushNumber(start).set(local);
      this.pushHeader("rows").set(pointers.row);
      this.pushHeader("rowCount").set(rowsLeft);
      writer.countDown(rowsLeft, () => {
        writer.get(this.item).loadInteger(pointers.row, 0).addIntegers().set(pointers.node);
        this.body();
        for (const { instruction, value, local } of totals) {
          writer.get(local).get(this.local(value)).simd(instruction).set(local);
        }
        writer.offset(pointers.row, pointers.row, DOUBLE * (1 + rowNumbers));
      });
      for (const { slot, local } of totals) writer.store(this.item, PAIR * slot, () => writer.get(local));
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
    this.pushHeader("clock").set(this.pointers.clock);
    writer.countDown(this.itemsLeft, () => {
      body();
      this.pushHeader("stride").get(this.item).addIntegers().set(this.item);
    });
    writer.prepend(() => {
      for (const [index, local] of [...this.numbers.values()].entries()) {
        writer.loadSplat(this.constants, 4 * HEADER.words + DOUBLE * index).set(local);
      }
    });
    return writer.finish();
  }

  private body(): void {
    const { results } = this.sweep;
    const nodes = inOrder(results.map(({ value }) => value));
    if (nodes.length > MAX_NODES) {
      throw new InputError(
        `This law is too large at this degree: a line of nodes takes ${formatCount(nodes.length)} operations, and the limit is ${formatCount(MAX_NODES)}. Use a lower degree, or volume = "weak".`,
      );
    }
    for (const node of nodes) {
      this.pushValue(node);
      this.locals.set(node, this.writer.newVector());
      this.writer.set(this.local(node));
    }
    for (const result of results) if (result.mode === "set" || result.mode === "add") this.store(result);
  }

  private local(node: Scalar): number {
    return this.locals.get(node) as number;
  }

  private pushHeader(word: keyof typeof HEADER): FunctionWriter {
    return this.writer.loadInteger(this.constants, 4 * HEADER[word]);
  }

  private pushNumber(value: number): FunctionWriter {
    const local = this.numbers.get(value) ?? this.writer.newVector();
    this.numbers.set(value, local);
    return this.writer.get(local);
  }

  private pushPlace({ base, slot }: SweepAddress): void {
    const { writer, pointers } = this;
    if (base === "inner" || base === "outer") writer.gather(this.lanes[base], PAIR * slot);
    else if (base === "row") writer.loadSplat(pointers.row, DOUBLE * (1 + slot));
    else if (base === "clock") writer.loadSplat(pointers.clock, DOUBLE * slot);
    else writer.load(pointers[base], PAIR * slot);
  }

  private pushMask(condition: Scalar): void {
    const { operation, operands } = condition;
    if (isComparison(operation)) {
      this.writer.get(this.local(operands[0])).get(this.local(operands[1])).simd(operation);
    } else this.pushNumber(0).get(this.local(condition)).simd("notEqual");
  }

  private pushValue(node: Scalar): void {
    const { writer } = this;
    const { operation } = node;
    const operands = node.operands.map((operand) => this.local(operand));
    if (operation === "constant") this.pushNumber(node.value);
    else if (operation === "leaf") this.pushPlace(this.sweep.places.get(node) as SweepAddress);
    else if (operation === "identity") writer.get(operands[0]);
    else if (operation === "log") pushLogarithm(writer, operands[0], (value) => this.pushNumber(value));
    else if (operation === "min" || operation === "max") {
      writer.get(operands[0]).get(operands[1]).simd(REDUCTIONS[operation].instruction);
    } else if (operation === "select") {
      writer.get(operands[1]).get(operands[2]);
      this.pushMask(node.operands[0]);
      writer.simd("bitselect");
    } else if (isComparison(operation)) {
      this.pushMask(node);
      this.pushNumber(1).simd("and");
    } else if (isSimdInstruction(operation)) {
      for (const operand of operands) writer.get(operand);
      writer.simd(operation);
    } else writer.callPerLane(operation, operands);
  }

  /** The nodes of a side belong to other sides too, so they can only be added to. */
  private store({ base, slot, value, mode }: SweepResult): void {
    const { writer } = this;
    if (base === "inner" || base === "outer") {
      writer.scatterAdd(this.lanes[base], PAIR * slot, this.local(value));
      return;
    }
    const pointer = this.pointers[base];
    writer.store(pointer, PAIR * slot, () => {
      writer.get(this.local(value));
      if (mode === "add") writer.load(pointer, PAIR * slot).simd("add");
    });
  }
}
