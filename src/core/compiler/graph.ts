import type { Operation } from "./operations.ts";
import { compute } from "./operations.ts";

/** A node of the graph. An `input` is a number that may change without a new kernel; a `leaf` varies in space. */
export interface Scalar {
  readonly id: number;
  readonly operation: Operation | "constant" | "input" | "leaf";
  readonly operands: readonly Scalar[];
  /** The value of a constant or an input, and otherwise NaN. */
  readonly value: number;
}

export function isConstant(node: Scalar, value: number): boolean {
  return node.operation === "constant" && node.value === value;
}

/** The nodes that `roots` depend on, in topological order: each after its operands. */
export function topologicalOrder(roots: readonly Scalar[]): Scalar[] {
  const order: Scalar[] = [];
  const done = new Set<Scalar>();
  const pending = roots.toReversed();
  for (let node = pending.at(-1); node; node = pending.at(-1)) {
    const missing = done.has(node) ? undefined : node.operands.find((operand) => !done.has(operand));
    if (missing) {
      pending.push(missing);
      continue;
    }
    if (!done.has(node)) order.push(node);
    done.add(node);
    pending.pop();
  }
  return order;
}

/** Computes a result for every node that `roots` depend on, from the results of its operands. */
export function foldGraph<Result>(
  roots: readonly Scalar[],
  combine: (node: Scalar, operands: Result[]) => Result,
): (node: Scalar) => Result {
  const results = new Map<Scalar, Result>();
  const resultOf = (node: Scalar): Result => results.get(node) as Result;
  for (const node of topologicalOrder(roots)) results.set(node, combine(node, node.operands.map(resultOf)));
  return resultOf;
}

export function isOperation(node: Scalar): node is Scalar & { operation: Operation } {
  return node.operands.length > 0;
}

/** The value of a node that depends on constants and inputs alone. */
export function numberOf(root: Scalar): number {
  return foldGraph<number>([root], (node, operands) =>
    isOperation(node) ? compute(node.operation, operands) : node.value,
  )(root);
}

const MAX_UNROLLED_POWER = 32;

/**
 * Builds scalar expressions with constants folded and common subexpressions shared. It simplifies as for real numbers:
 * 0 × a and a - a are 0 whatever a is, and the constant 0 has no sign.
 */
export class Graph {
  /** For some inputs, the object that their value came from. */
  readonly origins = new Map<Scalar, object>();
  /**
   * The nodes whose values were used to build the graph, such as an unrolled exponent. A new value needs a new graph.
   */
  readonly specialisedOn = new Set<Scalar>();
  private readonly interned = new Map<string, Scalar>();
  private size = 0;
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  constant(value: number): Scalar {
    return this.intern(`${value}`, "constant", [], value);
  }

  input(value: number, origin?: object): Scalar {
    const input = this.createNode("input", [], value);
    if (origin) this.origins.set(input, origin);
    return input;
  }

  leaf(): Scalar {
    return this.createNode("leaf", [], Number.NaN);
  }

  /** A new node with the value of `operand`, to differentiate by. */
  variable(operand: Scalar): Scalar {
    return this.createNode("identity", [operand], Number.NaN);
  }

  apply(operation: Operation, ...operands: Scalar[]): Scalar {
    if (operands.every((operand) => operand.operation === "constant")) {
      return this.constant(
        compute(
          operation,
          operands.map(({ value }) => value),
        ),
      );
    }
    const simpler = this.simplify(operation, operands);
    if (simpler) return simpler;
    if (operation === "add" || operation === "multiply") operands.sort((a, b) => a.id - b.id);
    return this.intern(`${operation} ${operands.map(({ id }) => id)}`, operation, operands, Number.NaN);
  }

  add(a: Scalar, b: Scalar): Scalar {
    return this.apply("add", a, b);
  }

  subtract(a: Scalar, b: Scalar): Scalar {
    return this.apply("subtract", a, b);
  }

  multiply(a: Scalar, b: Scalar): Scalar {
    return this.apply("multiply", a, b);
  }

  divide(a: Scalar, b: Scalar): Scalar {
    return this.apply("divide", a, b);
  }

  negate(a: Scalar): Scalar {
    return this.apply("negate", a);
  }

  sum(terms: readonly Scalar[]): Scalar {
    return terms.reduce((total, term) => this.add(total, term), this.zero);
  }

  dot(a: readonly Scalar[], b: readonly Scalar[]): Scalar {
    return this.sum(a.map((entry, index) => this.multiply(entry, b[index])));
  }

  /** A whole power becomes products, so that a polynomial is seen to be one. */
  power(base: Scalar, exponent: Scalar): Scalar {
    const count = exponent.value;
    this.specialisedOn.add(exponent);
    if (isConstant(exponent, 0.5)) return this.apply("sqrt", base);
    if (!Number.isInteger(count) || Math.abs(count) > MAX_UNROLLED_POWER) return this.apply("pow", base, exponent);
    if (count < 0) return this.divide(this.one, this.power(base, this.constant(-count)));
    if (count === 0) return this.one;
    const half = this.power(base, this.constant(count >> 1));
    return this.multiply(this.multiply(half, half), count % 2 === 1 ? base : this.one);
  }

  /** Rebuilds `root` with some nodes replaced. */
  substitute(root: Scalar, replacement: (node: Scalar) => Scalar | undefined): Scalar {
    return foldGraph<Scalar>([root], (node, operands) => {
      const isUnchanged = operands.every((operand, index) => operand === node.operands[index]);
      return replacement(node) ?? (isOperation(node) && !isUnchanged ? this.apply(node.operation, ...operands) : node);
    })(root);
  }

  private simplify(operation: Operation, [a, b, c]: readonly Scalar[]): Scalar | undefined {
    const { zero, one } = this;
    switch (operation) {
      case "add":
        return a === zero ? b : b === zero ? a : undefined;
      case "subtract":
        if (a === b) return zero;
        return a === zero ? this.negate(b) : b === zero ? a : undefined;
      case "multiply":
        if (a === zero || b === zero) return zero;
        return a === one ? b : b === one ? a : undefined;
      case "divide":
        return a === zero || b === one ? a : undefined;
      case "negate":
        return a.operation === "negate" ? a.operands[0] : undefined;
      case "select":
        if (a.operation === "constant") return a === zero ? c : b;
        return b === c ? b : undefined;
      default:
        return undefined;
    }
  }

  private intern(key: string, operation: Scalar["operation"], operands: Scalar[], value: number): Scalar {
    const node = this.interned.get(key) ?? this.createNode(operation, operands, value);
    this.interned.set(key, node);
    return node;
  }

  private createNode(operation: Scalar["operation"], operands: Scalar[], value: number): Scalar {
    return { id: this.size++, operation, operands, value };
  }
}
