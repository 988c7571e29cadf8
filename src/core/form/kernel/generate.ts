import type { Scalar } from "../../compiler/graph.ts";
import { FunctionWriter, isSimdInstruction } from "../../compiler/wasm.ts";
import type { KernelLayout } from "./layout.ts";
import type { BasisTable, Leaf, Output } from "./program.ts";

const DOUBLE = 8;
const PAIR = 16;

/** Writes the kernel of a program. It does two cells at once, one in each SIMD lane. */
class Generator {
  private readonly writer = new FunctionWriter();
  private readonly locals = new Map<Scalar, number>();
  /** Pointers: to the constants, the pair's record, the point's row, and the record advanced by a pair per point. */
  private readonly base = this.writer.parameters[0];
  private readonly record = this.writer.parameters[1];
  private readonly row = this.writer.newInteger();
  private readonly atPoint = this.writer.newInteger();
  /** For the loop over trial functions. */
  private readonly trialRow = this.writer.newInteger();
  private readonly column = this.writer.newInteger();
  private readonly trialsLeft = this.writer.newInteger();
  private readonly pairsLeft = this.writer.parameters[2];
  private readonly pointsLeft = this.writer.newInteger();

  constructor(private readonly layout: KernelLayout) {}

  generate(): Uint8Array<ArrayBuffer> {
    const { writer, layout, record, row, atPoint } = this;
    const { program, nodes } = layout;
    const varying = new Set<Scalar>();
    for (const node of nodes) {
      const leaf = node.operation === "leaf" ? program.leafOf(node) : undefined;
      const leafVaries = leaf !== undefined && !(leaf.kind === "expansion" && leaf.uniform);
      if (leafVaries || node.operands.some((operand) => varying.has(operand))) varying.add(node);
    }

    writer.countDown(this.pairsLeft, () => {
      writer.offset(row, this.base, DOUBLE * layout.firstRow);
      writer.offset(atPoint, record, 0);
      for (const node of nodes) if (!varying.has(node)) this.define(node);
      writer.integer(program.pointCount).set(this.pointsLeft);
      writer.countDown(this.pointsLeft, () => {
        for (const node of varying) this.define(node);
        for (const [index, output] of program.outputs.entries()) this.contribute(output, PAIR * layout.outputs[index]);
        writer.offset(row, row, DOUBLE * layout.rowWidth).offset(atPoint, atPoint, PAIR);
      });
      writer.offset(record, record, PAIR * layout.recordWidth);
    });
    return writer.finish();
  }

  private local(node: Scalar): number {
    return this.locals.get(node) as number;
  }

  private define(node: Scalar): void {
    this.pushValue(node);
    this.locals.set(node, this.writer.newVector());
    this.writer.set(this.local(node));
  }

  private pushValue(node: Scalar): void {
    const { writer, layout } = this;
    const { operation } = node;
    const operands = node.operands.map((operand) => this.local(operand));
    if (operation === "constant") writer.constant(node.value);
    else if (operation === "input") writer.loadSplat(this.base, DOUBLE * layout.inputs.indexOf(node));
    else if (operation === "leaf") this.pushLeaf(layout.program.leafOf(node));
    else if (operation === "identity") writer.get(operands[0]);
    else if (operation === "select") {
      writer.get(operands[1]).get(operands[2]).get(operands[0]).constant(0).simd("notEqual").simd("bitselect");
    } else if (isSimdInstruction(operation)) {
      for (const operand of operands) writer.get(operand);
      writer.simd(operation);
      if (["less", "lessOrEqual", "equal"].includes(operation)) writer.constant(1).simd("and");
    } else writer.callPerLane(operation, operands);
  }

  private pushTableEntry(pointer: number, table: BasisTable, index: number): void {
    this.writer.loadSplat(pointer, DOUBLE * ((this.layout.tables.get(table) as number) + index));
  }

  private pushLeaf(leaf: Leaf): void {
    if (leaf.kind === "weight") {
      this.pushTableEntry(this.row, leaf.table, 0);
      return;
    }
    const first = (this.layout.data.get(leaf.data) as number) + leaf.first;
    if (leaf.kind === "pointwise") {
      this.writer.load(this.atPoint, PAIR * first);
      return;
    }
    for (let index = 0; index < leaf.table.width; index++) {
      this.pushTableEntry(this.row, leaf.table, index);
      this.writer.load(this.record, PAIR * (first + index * leaf.stride)).simd("multiply");
      if (index > 0) this.writer.simd("add");
    }
  }

  private contribute(output: Output, place: number): void {
    const { writer } = this;
    const [{ coefficient, test, trial }] = output;
    if (this.layout.program.perPoint) writer.store(this.atPoint, place, () => writer.get(this.local(coefficient)));
    else if (trial) this.addMatrix(output, place);
    else if (test) {
      const factors = new Map(output.map((product) => [product.test as BasisTable, this.local(product.coefficient)]));
      this.addColumn(this.record, place, factors);
    } else
      writer.store(this.record, place, () => writer.load(this.record, place).get(this.local(coefficient)).simd("add"));
  }

  /** Adds Σ table × factor to a run of numbers, one for each test function. */
  private addColumn(pointer: number, place: number, factors: ReadonlyMap<BasisTable, number>): void {
    const { writer } = this;
    const [{ width }] = factors.keys();
    for (let index = 0; index < width; index++) {
      writer.store(pointer, place + PAIR * index, () => {
        writer.load(pointer, place + PAIR * index);
        for (const [table, factor] of factors) {
          this.pushTableEntry(this.row, table, index);
          writer.get(factor).simd("multiply").simd("add");
        }
      });
    }
  }

  /** The block is stored with the test function running fastest. */
  private addMatrix(output: Output, place: number): void {
    const { writer, trialRow, column } = this;
    const tests = new Set(output.map(({ test }) => test as BasisTable));
    const factors = new Map([...tests].map((test) => [test, writer.newVector()]));
    writer.offset(trialRow, this.row, 0).offset(column, this.record, 0);
    writer.integer((output[0].trial as BasisTable).width).set(this.trialsLeft);
    writer.countDown(this.trialsLeft, () => {
      for (const [test, factor] of factors) {
        for (const [index, product] of output.filter((each) => each.test === test).entries()) {
          this.pushTableEntry(trialRow, product.trial as BasisTable, 0);
          writer.get(this.local(product.coefficient)).simd("multiply");
          if (index > 0) writer.simd("add");
        }
        writer.set(factor);
      }
      this.addColumn(column, place, factors);
      writer.offset(trialRow, trialRow, DOUBLE).offset(column, column, PAIR * (output[0].test as BasisTable).width);
    });
  }
}

export function generateKernel(layout: KernelLayout): Uint8Array<ArrayBuffer> {
  return new Generator(layout).generate();
}
