import { GraphEmitter } from "../../compiler/emitter.ts";
import type { Scalar } from "../../compiler/graph.ts";
import { DOUBLE_BYTES, VECTOR_BYTES } from "../../compiler/wasm.ts";
import type { KernelLayout } from "./layout.ts";
import type { BasisTable, Leaf, Output } from "./program.ts";

/** The nodes whose value differs between the points of a cell. The others are computed outside the loop over points. */
function varyingNodes({ program, nodes }: KernelLayout): Set<Scalar> {
  const varying = new Set<Scalar>();
  for (const node of nodes) {
    const leaf = node.operation === "leaf" ? program.leafOf(node) : undefined;
    const leafVaries = leaf !== undefined && !(leaf.kind === "expansion" && leaf.uniform);
    if (leafVaries || node.operands.some((operand) => varying.has(operand))) varying.add(node);
  }
  return varying;
}

/** Writes the kernel of a program. It does two cells at once, one in each SIMD lane. */
class KernelGenerator {
  private readonly emitter = new GraphEmitter((node) => this.pushVariable(node));
  private readonly writer = this.emitter.writer;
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
    const { emitter, writer, layout, record, row, atPoint } = this;
    const { program, nodes } = layout;
    const varying = varyingNodes(layout);
    writer.countDown(this.pairsLeft, () => {
      writer.offset(row, this.base, DOUBLE_BYTES * layout.firstRow);
      writer.offset(atPoint, record, 0);
      emitter.define(nodes.filter((node) => !varying.has(node)));
      writer.integer(program.pointCount).set(this.pointsLeft);
      writer.countDown(this.pointsLeft, () => {
        emitter.define(varying);
        for (const [index, output] of program.outputs.entries())
          this.writeOutput(output, VECTOR_BYTES * layout.outputs[index]);
        writer.offset(row, row, DOUBLE_BYTES * layout.rowWidth).offset(atPoint, atPoint, VECTOR_BYTES);
      });
      writer.offset(record, record, VECTOR_BYTES * layout.recordWidth);
    });
    return emitter.finish((value) => writer.constant(value));
  }

  private pushTableEntry(pointer: number, table: BasisTable, index: number): void {
    this.writer.loadSplat(pointer, DOUBLE_BYTES * ((this.layout.tables.get(table) as number) + index));
  }

  private pushVariable(node: Scalar): void {
    const { layout } = this;
    if (node.operation === "input") this.writer.loadSplat(this.base, DOUBLE_BYTES * layout.inputs.indexOf(node));
    else this.pushLeaf(layout.program.leafOf(node));
  }

  private pushLeaf(leaf: Leaf): void {
    if (leaf.kind === "weight") {
      this.pushTableEntry(this.row, leaf.table, 0);
      return;
    }
    const first = (this.layout.data.get(leaf.data) as number) + leaf.first;
    if (leaf.kind === "pointwise") {
      this.writer.load(this.atPoint, VECTOR_BYTES * first);
      return;
    }
    for (let index = 0; index < leaf.table.width; index++) {
      this.pushTableEntry(this.row, leaf.table, index);
      this.writer.load(this.record, VECTOR_BYTES * (first + index * leaf.stride)).simd("multiply");
      if (index > 0) this.writer.simd("add");
    }
  }

  private writeOutput(output: Output, offset: number): void {
    const { emitter, writer, record } = this;
    const [{ coefficient, test, trial }] = output;
    if (this.layout.program.perPoint) {
      writer.store(this.atPoint, offset, () => emitter.push(coefficient));
    } else if (trial) {
      this.addMatrix(output, offset);
    } else if (test) {
      const factors = new Map(output.map((term) => [term.test as BasisTable, emitter.localOf(term.coefficient)]));
      this.addColumn(record, offset, factors);
    } else {
      writer.store(record, offset, () => emitter.push(coefficient).load(record, offset).simd("add"));
    }
  }

  /** Adds Σ table × factor to consecutive numbers, one for each test function. */
  private addColumn(pointer: number, offset: number, factors: ReadonlyMap<BasisTable, number>): void {
    const { writer } = this;
    const [{ width }] = factors.keys();
    for (let index = 0; index < width; index++) {
      writer.store(pointer, offset + VECTOR_BYTES * index, () => {
        writer.load(pointer, offset + VECTOR_BYTES * index);
        for (const [table, factor] of factors) {
          this.pushTableEntry(this.row, table, index);
          writer.get(factor).simd("multiply").simd("add");
        }
      });
    }
  }

  /** The block is stored with the test function running fastest. */
  private addMatrix(output: Output, offset: number): void {
    const { writer, trialRow, column } = this;
    const tests = new Set(output.map(({ test }) => test as BasisTable));
    const factors = new Map([...tests].map((test) => [test, writer.newVector()]));
    writer.offset(trialRow, this.row, 0).offset(column, this.record, 0);
    writer.integer((output[0].trial as BasisTable).width).set(this.trialsLeft);
    writer.countDown(this.trialsLeft, () => {
      for (const [test, factor] of factors) {
        for (const [index, product] of output.filter((each) => each.test === test).entries()) {
          this.pushTableEntry(trialRow, product.trial as BasisTable, 0);
          this.emitter.push(product.coefficient).simd("multiply");
          if (index > 0) writer.simd("add");
        }
        writer.set(factor);
      }
      this.addColumn(column, offset, factors);
      writer
        .offset(trialRow, trialRow, DOUBLE_BYTES)
        .offset(column, column, VECTOR_BYTES * (output[0].test as BasisTable).width);
    });
  }
}

export function generateKernel(layout: KernelLayout): Uint8Array<ArrayBuffer> {
  return new KernelGenerator(layout).generate();
}
