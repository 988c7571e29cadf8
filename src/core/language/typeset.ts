import { PREDEFINED } from "./builtins/index.ts";
import {
  allStatements,
  type EvolveStatement,
  isProblem,
  type Line,
  literalText,
  type Node,
  type NodeOf,
  type ProblemStatement,
  type Statement,
} from "./syntax/tree.ts";

const GREEK = new Set(
  "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega".split(
    " ",
  ),
);

/** How tightly a formula holds together: one that holds less than its place needs gets brackets. */
const BINDING = { logic: 0, comparison: 1, sum: 2, product: 3, prefix: 4, power: 5, atom: 6 } as const;

interface Formula {
  readonly tex: string;
  readonly binding: number;
}

const RELATIONS: Record<string, string> = {
  "<=": "\\le",
  ">=": "\\ge",
  "==": "=",
  "!=": "\\ne",
  "..": "\\dots",
  and: "\\land",
  or: "\\lor",
};

/** Users' text stays text: only letters, digits and a few harmless signs pass. */
function words(text: string): string {
  return `\\text{${text.replace(/[^\p{L}\p{N} .,:'-]/gu, " ")}}`;
}

function symbol(name: string): string {
  const [stem, ...subscripts] = name.split(/_|(?<=^\p{L}+)(?=\d+$)/u);
  const part = (text: string): string =>
    GREEK.has(text) ? `\\${text} ` : [...text].length === 1 && /[\p{L}\d]/u.test(text) ? text : words(text);
  return subscripts.length > 0 ? `${part(stem)}_{${subscripts.map(part).join(",")}}` : part(stem);
}

function atLeast(node: Node, binding: number): string {
  const formula = typeset(node);
  return formula.binding >= binding ? formula.tex : `\\left(${formula.tex}\\right)`;
}

const whole = (node: Node): string => atLeast(node, BINDING.logic);
const atom = (tex: string): Formula => ({ tex, binding: BINDING.atom });
const prefixed = (operator: string, [a]: readonly Node[]): Formula => ({
  tex: `${operator} ${atLeast(a, BINDING.prefix)}`,
  binding: BINDING.prefix,
});
const infix = (operator: string, [a, b]: readonly Node[]): Formula => ({
  tex: `${atLeast(a, BINDING.prefix)} ${operator} ${atLeast(b, BINDING.prefix)}`,
  binding: BINDING.product,
});

function place(node: Node): string {
  const name = literalText(node.kind === "index" ? node.index : node);
  if (name === undefined) return node.kind === "name" && node.name === "omega" ? "\\Omega" : whole(node);
  return name === "boundary" ? "\\partial\\Omega" : words(name);
}

function integral(operands: readonly Node[]): Formula {
  const where = operands.length > 1 ? place(operands[0]) : "\\Omega";
  return {
    tex: `\\int_{${where}} ${atLeast(operands[operands.length - 1], BINDING.product)}`,
    binding: BINDING.product,
  };
}

/** By name and number of arguments. */
const NOTATIONS: Record<string, (operands: readonly Node[]) => Formula> = {
  "integrate 1": integral,
  "integrate 2": integral,
  "grad 1": (operands) => prefixed("\\nabla", operands),
  "ddt 1": (operands) => prefixed("\\partial_t", operands),
  "div 1": (operands) => prefixed("\\operatorname{div}", operands),
  "curl 1": (operands) => prefixed("\\operatorname{curl}", operands),
  "dot 2": (operands) => infix("\\cdot", operands),
  "ddot 2": (operands) => infix(":", operands),
  "cross 2": (operands) => infix("\\times", operands),
  "otimes 2": (operands) => infix("\\otimes", operands),
  "trans 1": ([a]) => ({ tex: `{${atLeast(a, BINDING.atom)}}^{T}`, binding: BINDING.power }),
  "exp 1": ([a]) => ({ tex: `e^{${whole(a)}}`, binding: BINDING.power }),
  "sqrt 1": ([a]) => atom(`\\sqrt{${whole(a)}}`),
  "abs 1": ([a]) => atom(`\\left|${whole(a)}\\right|`),
  "norm 1": ([a]) => atom(`\\left|${whole(a)}\\right|`),
  "jump 1": ([a]) => atom(`\\llbracket ${whole(a)}\\rrbracket`),
  "average 1": ([a]) => atom(`\\{\\!\\!\\{${whole(a)}\\}\\!\\!\\}`),
  "normal 0": () => atom("\\mathbf{n}"),
  "h_local 0": () => atom("h"),
};

function call({ callee, positional, named }: NodeOf<"call">): Formula {
  const notation = callee.kind === "name" ? NOTATIONS[`${callee.name} ${positional.length}`] : undefined;
  if (notation) return notation(positional);
  // In "shallow_water" the second word is not a subscript.
  const isPhrase = callee.kind === "name" && PREDEFINED.has(callee.name);
  const head = isPhrase && callee.name.length > 1 ? words(callee.name) : atLeast(callee, BINDING.atom);
  const operands = [
    ...positional.map(whole),
    ...named.map(({ name, value }) => `${symbol(name.name)} = ${whole(value)}`),
  ];
  // A line can break only outside brackets that stretch.
  if (operands.length > 3) return atom(`${head}(${operands.join(",\\allowbreak ")})`);
  return atom(`${head}\\!\\left(${operands.join(", ")}\\right)`);
}

function binary({ operator, left, right }: NodeOf<"binary">): Formula {
  if (operator === "/") return { tex: `\\frac{${whole(left)}}{${whole(right)}}`, binding: BINDING.power };
  if (operator === "^") return { tex: `{${atLeast(left, BINDING.atom)}}^{${whole(right)}}`, binding: BINDING.power };
  if (operator === "*") {
    const isNegated = left.kind === "unary";
    const second = atLeast(right, BINDING.product);
    // A factor after an integral would seem to be inside it.
    const first = isNegated
      ? whole(left)
      : atLeast(left, typeset(left).tex.includes("\\int") ? BINDING.atom : BINDING.product);
    return {
      tex: `${first} ${/^\d/.test(second) ? "\\cdot" : "\\,"} ${second}`,
      binding: isNegated ? BINDING.sum : BINDING.product,
    };
  }
  const binding = "+-".includes(operator) ? BINDING.sum : /and|or/.test(operator) ? BINDING.logic : BINDING.comparison;
  return {
    tex: `${atLeast(left, binding)} ${RELATIONS[operator] ?? operator} ${atLeast(right, binding + 1)}`,
    binding,
  };
}

const known = new WeakMap<Node, Formula>();

function typeset(node: Node): Formula {
  const formula = known.get(node) ?? typesetAnew(node);
  known.set(node, formula);
  return formula;
}

function typesetAnew(node: Node): Formula {
  switch (node.kind) {
    case "number":
      return atom(String(node.value).replace(/^(.*)e\+?(.*)$/, "$1 \\times 10^{$2}"));
    case "name":
      return atom(symbol(node.name));
    case "string":
      return atom(node.parts.map((part) => (typeof part === "string" ? words(part) : `{${whole(part)}}`)).join(""));
    case "list":
      return atom(`\\left(${node.items.map(whole).join(", ")}\\right)`);
    case "index":
      return { tex: `{${atLeast(node.whole, BINDING.atom)}}_{${whole(node.index)}}`, binding: BINDING.atom };
    case "unary":
      return {
        tex: `${node.operator === "not" ? "\\lnot " : node.operator}${atLeast(node.operand, BINDING.product)}`,
        binding: BINDING.sum,
      };
    case "call":
      return call(node);
    case "binary":
      return binary(node);
  }
}

function equationTex({ left, right, domains }: Line): string {
  const equation = right ? `${whole(left)} = ${whole(right)}` : whole(left);
  return `\\displaystyle ${equation}${domains.length > 0 ? `\\quad\\text{on } ${domains.map(place).join(",\\ ")}` : ""}`;
}

function problemTex({ scalar, unknowns, tests, equations }: ProblemStatement): string[] {
  const sought = [
    ...(scalar ? [symbol(scalar.name)] : []),
    ...unknowns.map(({ name, space }) => `${symbol(name.name)} \\in ${whole(space)}`),
  ];
  const opening = `\\text{Find } ${sought.join(",\\ ")} \\text{ such that, for all } ${tests.map(({ name }) => symbol(name)).join(", ")},`;
  return [opening, ...equations.map(equationTex)];
}

function evolveTex({ unknowns, clock, lines }: EvolveStatement): string[] {
  const followed = unknowns.map(({ name, space }) => `${symbol(name.name)} \\in ${place(space)}`);
  return [
    `\\text{Follow } ${followed.join(",\\ ")} \\text{ in } ${symbol(clock.name)}\\text{, with}`,
    ...lines.map(equationTex),
  ];
}

/** Each problem of a program as lines of TeX. */
export function typesetProblems(program: readonly Statement[]): string[][] {
  return allStatements(program).flatMap((statement) => {
    if (statement.kind === "evolve") return [evolveTex(statement)];
    return isProblem(statement) ? [problemTex(statement)] : [];
  });
}
