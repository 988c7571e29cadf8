import { foldGraph, type Graph, isOperation, type Operation, type Scalar } from "./graph.ts";

/** The derivative of a function of one argument; `node` is its value. */
function slope(graph: Graph, operation: Operation, node: Scalar): Scalar {
  const { one } = graph;
  const [a] = node.operands;
  const squared = (value: Scalar): Scalar => graph.multiply(value, value);
  const arcsineSlope = (): Scalar => graph.divide(one, graph.apply("sqrt", graph.subtract(one, squared(a))));
  const rules: Partial<Record<Operation, () => Scalar>> = {
    identity: () => one,
    negate: () => graph.constant(-1),
    abs: () => graph.apply("sign", a),
    // At 0 the slope is taken as 0, which makes `norm(w)*w` differentiable there, as it is.
    sqrt: () => graph.apply("select", node, graph.divide(graph.constant(0.5), node), graph.zero),
    exp: () => node,
    log: () => graph.divide(one, a),
    sin: () => graph.apply("cos", a),
    cos: () => graph.negate(graph.apply("sin", a)),
    tan: () => graph.add(one, squared(node)),
    asin: arcsineSlope,
    acos: () => graph.negate(arcsineSlope()),
    atan: () => graph.divide(one, graph.add(one, squared(a))),
    sinh: () => graph.apply("cosh", a),
    cosh: () => graph.apply("sinh", a),
    tanh: () => graph.subtract(one, squared(node)),
  };
  return rules[operation]?.() ?? graph.zero;
}

function chainRule(graph: Graph, operation: Operation, node: Scalar, [da, db, dc]: readonly Scalar[]): Scalar {
  const [a, b] = node.operands;
  switch (operation) {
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
    case "atan2":
      return graph.divide(graph.dot([da, db], [b, graph.negate(a)]), graph.dot([a, b], [a, b]));
    case "pow": {
      const byBase = graph.multiply(b, graph.apply("pow", a, graph.subtract(b, graph.one)));
      const byExponent = graph.multiply(node, graph.apply("log", a));
      return graph.dot([da, db], [graph.apply("select", a, byBase, graph.zero), byExponent]);
    }
    default:
      return graph.multiply(slope(graph, operation, node), da);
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
    const isFlat = operands.every((operand) => operand === graph.zero);
    return isOperation(node) && !isFlat ? chainRule(graph, node.operation, node, operands) : graph.zero;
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
    const slopes = errors.map((error, operand) => {
      const seeds = errors.map((_, other) => (other === operand ? graph.one : graph.zero));
      return error === graph.zero ? error : magnitude(chainRule(graph, node.operation, node, seeds));
    });
    return graph.add(magnitude(node), graph.dot(slopes, errors));
  });
  return roots.map(errorOf);
}
