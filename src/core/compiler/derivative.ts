import { foldGraph, type Graph, isOperation, type Scalar } from "./graph.ts";
import type { Operation } from "./operations.ts";

/** The differential of `node`, from those of its operands. It has a case for every operation. */
function chainRule(graph: Graph, operation: Operation, node: Scalar, [da, db, dc]: readonly Scalar[]): Scalar {
  const { zero, one } = graph;
  const [a, b] = node.operands;
  const timesDa = (derivative: Scalar): Scalar => graph.multiply(derivative, da);
  const squared = (value: Scalar): Scalar => graph.multiply(value, value);
  const arcsineDerivative = (): Scalar => graph.divide(one, graph.apply("sqrt", graph.subtract(one, squared(a))));
  switch (operation) {
    case "less":
    case "lessOrEqual":
    case "equal":
    case "floor":
    case "sign":
      return zero;
    case "identity":
      return da;
    case "negate":
      return timesDa(graph.constant(-1));
    case "add":
    case "subtract":
      return graph.apply(operation, da, db);
    case "multiply":
      return graph.dot([da, a], [b, db]);
    case "divide":
      return graph.divide(graph.subtract(da, graph.multiply(node, db)), b);
    case "select":
      return graph.apply("select", a, db, dc);
    case "min":
      return graph.apply("select", graph.apply("lessOrEqual", a, b), da, db);
    case "max":
      return graph.apply("select", graph.apply("lessOrEqual", b, a), da, db);
    case "abs":
      return timesDa(graph.apply("sign", a));
    case "sqrt":
      // The derivative at 0 is taken as 0, which gives `norm(w)*w` its true derivative there.
      return timesDa(graph.apply("select", node, graph.divide(graph.constant(0.5), node), zero));
    case "pow": {
      const byBase = graph.multiply(b, graph.apply("pow", a, graph.subtract(b, one)));
      const byExponent = graph.multiply(node, graph.apply("log", a));
      return graph.dot([da, db], [graph.apply("select", a, byBase, zero), byExponent]);
    }
    case "exp":
      return timesDa(node);
    case "log":
      return timesDa(graph.divide(one, a));
    case "sin":
      return timesDa(graph.apply("cos", a));
    case "cos":
      return timesDa(graph.negate(graph.apply("sin", a)));
    case "tan":
      return timesDa(graph.add(one, squared(node)));
    case "asin":
      return timesDa(arcsineDerivative());
    case "acos":
      return timesDa(graph.negate(arcsineDerivative()));
    case "atan":
      return timesDa(graph.divide(one, graph.add(one, squared(a))));
    case "atan2":
      return graph.divide(graph.dot([da, db], [b, graph.negate(a)]), graph.dot([a, b], [a, b]));
    case "sinh":
      return timesDa(graph.apply("cosh", a));
    case "cosh":
      return timesDa(graph.apply("sinh", a));
    case "tanh":
      return timesDa(graph.subtract(one, squared(node)));
  }
}

/** Forward differentiation. `seed` gives the derivative of the nodes that have one of their own. */
export function differentiate(
  graph: Graph,
  roots: readonly Scalar[],
  seed: (node: Scalar) => Scalar | undefined,
): Scalar[] {
  const derivativeOf = foldGraph<Scalar>(roots, (node, operands) => {
    const given = seed(node);
    if (given) return given;
    const isConstant = operands.every((operand) => operand === graph.zero);
    return isOperation(node) && !isConstant ? chainRule(graph, node.operation, node, operands) : graph.zero;
  });
  return roots.map(derivativeOf);
}

export function partialDerivatives(graph: Graph, roots: readonly Scalar[], variable: Scalar): Scalar[] {
  return differentiate(graph, roots, (node) => (node === variable ? graph.one : undefined));
}

/** Wilkinson's running error analysis: the rounding error of each root, to first order and in units of ε. */
export function roundingErrors(graph: Graph, roots: readonly Scalar[]): Scalar[] {
  const magnitude = (node: Scalar): Scalar => graph.apply("abs", node);
  const errorOf = foldGraph<Scalar>(roots, (node, errors) => {
    if (!isOperation(node)) return graph.zero;
    const partials = errors.map((error, operand) => {
      const seeds = errors.map((_, other) => (other === operand ? graph.one : graph.zero));
      return error === graph.zero ? error : magnitude(chainRule(graph, node.operation, node, seeds));
    });
    return graph.add(magnitude(node), graph.dot(partials, errors));
  });
  return roots.map(errorOf);
}
