import { isOperation, type Scalar } from "./graph.ts";
import { logarithmWriter } from "./logarithm.ts";
import type { Operation } from "./operations.ts";
import { FunctionWriter } from "./wasm.ts";

/** Each node takes a local, and WebAssembly allows a function 50 000 of them. */
export const MAX_NODES = 45_000;

const COMPARISONS = ["less", "lessOrEqual", "equal"] as const;
type Comparison = (typeof COMPARISONS)[number];

function isComparison(operation: Scalar["operation"]): operation is Comparison {
  return COMPARISONS.some((comparison) => comparison === operation);
}

/**
 * Translates the nodes of a scalar graph into the body of a WebAssembly function. Every value is a pair of doubles, one
 * in each SIMD lane, and every operation computes what `OPERATIONS` defines. The caller writes the loops around the
 * nodes, and says where the leaves and inputs are in memory.
 */
export class GraphEmitter {
  readonly writer = new FunctionWriter();
  private readonly nodeLocals = new Map<Scalar, number>();
  private readonly constantLocals = new Map<number, number>();
  private readonly pushLogarithm = logarithmWriter(this.writer, (value) => this.pushConstant(value));

  /** `pushVariable` pushes the value of a leaf or an input. */
  constructor(private readonly pushVariable: (node: Scalar) => void) {}

  /** The constants that the code uses, in the order of the indices that `finish` passes. */
  get constants(): number[] {
    return [...this.constantLocals.keys()];
  }

  /** Computes each node into a local. A node's operands must come before it, here or in an earlier call. */
  define(nodes: Iterable<Scalar>): void {
    for (const node of nodes) {
      if (node.operation === "constant") {
        this.nodeLocals.set(node, this.constantLocal(node.value));
        continue;
      }
      if (isOperation(node)) this.pushOperation(node.operation, node.operands);
      else this.pushVariable(node);
      const local = this.writer.newVector();
      this.writer.set(local);
      this.nodeLocals.set(node, local);
    }
  }

  localOf(node: Scalar): number {
    const local = this.nodeLocals.get(node);
    if (local === undefined) throw new Error(`A node "${node.operation}" is used before it is defined.`);
    return local;
  }

  push(...nodes: readonly Scalar[]): FunctionWriter {
    for (const node of nodes) this.writer.get(this.localOf(node));
    return this.writer;
  }

  pushConstant(value: number): FunctionWriter {
    return this.writer.get(this.constantLocal(value));
  }

  /**
   * Pushes the minimum or maximum of two vector locals, as IEEE 754 defines them: NaN if either is NaN, and with -0
   * below 0. WebAssembly's own instructions do the same, but are slower on x86 because they also normalise the NaN.
   */
  pushExtremum(operation: "min" | "max", a: number, b: number): FunctionWriter {
    const instruction = operation === "min" ? "pseudoMin" : "pseudoMax";
    // The two orders give different bits only for zeros of opposite signs and for NaN.
    const pushBothOrders = (): FunctionWriter =>
      this.writer.get(a).get(b).simd(instruction).get(b).get(a).simd(instruction);
    if (operation === "min") return pushBothOrders().simd("or");
    pushBothOrders().simd("and");
    return pushBothOrders().simd("notEqual").simd("or");
  }

  /** Encodes the module. Its function first sets a local to each constant, which `load` must push. */
  finish(load: (value: number, index: number) => void): Uint8Array<ArrayBuffer> {
    this.writer.prepend(() => {
      for (const [index, value] of this.constants.entries()) {
        load(value, index);
        this.writer.set(this.constantLocal(value));
      }
    });
    return this.writer.finish();
  }

  private constantLocal(value: number): number {
    const local = this.constantLocals.get(value) ?? this.writer.newVector();
    this.constantLocals.set(value, local);
    return local;
  }

  /** Pushes a mask whose bits are all set in the lanes where the condition is not 0. */
  private pushMask(condition: Scalar): FunctionWriter {
    const { operation, operands } = condition;
    if (isComparison(operation)) return this.push(...operands).simd(operation);
    return this.pushConstant(0).get(this.localOf(condition)).simd("notEqual");
  }

  /** It has no default case, so that a new operation does not compile until it is translated here. */
  private pushOperation(operation: Operation, operands: readonly Scalar[]): FunctionWriter {
    switch (operation) {
      case "identity":
        return this.push(...operands);
      case "add":
      case "subtract":
      case "multiply":
      case "divide":
      case "negate":
      case "sqrt":
      case "abs":
      case "floor":
        return this.push(...operands).simd(operation);
      case "less":
      case "lessOrEqual":
      case "equal":
        this.push(...operands).simd(operation);
        return this.pushConstant(1).simd("and");
      case "min":
      case "max":
        return this.pushExtremum(operation, this.localOf(operands[0]), this.localOf(operands[1]));
      case "select": {
        const [condition, ...choices] = operands;
        this.push(...choices);
        return this.pushMask(condition).simd("bitselect");
      }
      case "log":
        return this.pushLogarithm(this.localOf(operands[0]));
      case "pow":
      case "sign":
      case "exp":
      case "sin":
      case "cos":
      case "tan":
      case "asin":
      case "acos":
      case "atan":
      case "atan2":
      case "sinh":
      case "cosh":
      case "tanh":
        return this.writer.callPerLane(
          operation,
          operands.map((operand) => this.localOf(operand)),
        );
    }
  }
}
