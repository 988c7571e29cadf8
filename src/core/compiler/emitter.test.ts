import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withScratch } from "../../kernels/arena.ts";
import { heap } from "../../kernels/heap.ts";
import { instantiateGenerated } from "../../kernels/instance.ts";
import { GraphEmitter, MAX_NODES } from "./emitter.ts";
import { Graph, numberOf, topologicalOrder } from "./graph.ts";
import { compute, OPERATIONS } from "./operations.ts";
import { VECTOR_BYTES } from "./wasm.ts";

const SEED = 1;
const MAGNITUDES = [
  0,
  Number.MIN_VALUE,
  1e-310,
  2 ** -1022 - Number.MIN_VALUE,
  2 ** -1022,
  0.5,
  Math.SQRT1_2,
  1 - Number.EPSILON / 2,
  1,
  1 + Number.EPSILON,
  Math.SQRT2,
  2,
  2.5,
  Number.MAX_VALUE,
  Infinity,
  Number.NaN,
];
const SPECIAL_VALUES = MAGNITUDES.flatMap((magnitude) => [magnitude, -magnitude]);

/** `fc.double` is uniform over bit patterns, so it seldom gives a number of moderate size. */
const anyDouble = fc.oneof(
  fc.double(),
  fc.integer({ min: -4e8, max: 4e8 }).map((count) => count / 1e8),
  fc.constantFrom(...SPECIAL_VALUES),
);

/** Compiles `build(graph, ...leaves)`, and evaluates it for each row of operands, two rows at a time. */
function evaluateCompiled(build, rows) {
  const graph = new Graph();
  const leaves = rows[0].map(() => graph.leaf());
  const root = build(graph, ...leaves);
  const emitter = new GraphEmitter((leaf) => writer.load(input, VECTOR_BYTES * leaves.indexOf(leaf)));
  const { writer } = emitter;
  const [input, output, pairsLeft] = writer.parameters;
  writer.countDown(pairsLeft, () => {
    emitter.define(topologicalOrder([root]));
    writer.store(output, 0, () => emitter.push(root));
    writer.offset(input, input, VECTOR_BYTES * leaves.length).offset(output, output, VECTOR_BYTES);
  });
  const code = emitter.finish((value) => writer.constant(value));

  return withScratch((arena) => {
    const pairs = Math.ceil(rows.length / 2);
    const operands = arena.zeros(2 * pairs * leaves.length);
    const results = arena.zeros(2 * pairs);
    for (const [index, row] of rows.entries()) {
      const first = 2 * (index >> 1) * leaves.length + (index & 1);
      for (const [column, value] of row.entries()) operands[first + 2 * column] = value;
    }
    instantiateGenerated(code, heap().memory)(operands.byteOffset, results.byteOffset, pairs);
    return [...results.subarray(0, rows.length)];
  });
}

function allCombinations(arity) {
  if (arity === 0) return [[]];
  return allCombinations(arity - 1).flatMap((row) => SPECIAL_VALUES.map((value) => [...row, value]));
}

function randomRows(arity, count) {
  return fc.sample(fc.array(anyDouble, { minLength: arity, maxLength: arity }), { seed: SEED, numRuns: count });
}

/** `Object.is` tells 0 from -0, and takes NaN as equal to itself. */
function agrees(actual, expected, ulps) {
  if (Object.is(actual, expected)) return true;
  const ulp = Number.EPSILON * 2 ** Math.floor(Math.log2(Math.abs(expected)));
  return ulps > 0 && expected !== 0 && Number.isFinite(expected) && Math.abs(actual - expected) <= ulps * ulp;
}

function disagreements(rows, results, definition, ulps = 0) {
  return rows
    .map((operands, index) => ({ operands, actual: results[index], expected: definition(...operands) }))
    .filter(({ actual, expected }) => !agrees(actual, expected, ulps))
    .slice(0, 5);
}

describe.each(Object.entries(OPERATIONS))("%s", (operation, definition) => {
  const arity = definition.length;

  test("compiled code computes the definition, for special and for random operands", () => {
    const rows = [...allCombinations(arity), ...randomRows(arity, operation === "log" ? 20_000 : 1000)];
    const results = evaluateCompiled((graph, ...leaves) => graph.apply(operation, ...leaves), rows);
    expect(disagreements(rows, results, definition, operation === "log" ? 2 : 0)).toEqual([]);
  });

  test("constant folding computes the definition, but for the sign of 0", () => {
    const withoutSignedZero = (value) => value + 0;
    const rows = randomRows(arity, 200).map((row) => row.map(withoutSignedZero));
    const graph = new Graph();
    const results = rows.map((row) => numberOf(graph.apply(operation, ...row.map((value) => graph.constant(value)))));
    expect(disagreements(rows, results, (...row) => withoutSignedZero(compute(operation, row)))).toEqual([]);
  });
});

test.each(["min", "max"])("%s gives NaN whichever operand is NaN", (operation) => {
  const rows = [
    [Number.NaN, 1],
    [1, Number.NaN],
  ];
  expect(evaluateCompiled((graph, a, b) => graph.apply(operation, a, b), rows)).toEqual([Number.NaN, Number.NaN]);
});

test.each(["less", "lessOrEqual", "equal"])("select takes the mask of the comparison %s directly", (comparison) => {
  const rows = allCombinations(2);
  const results = evaluateCompiled((graph, a, b) => graph.apply("select", graph.apply(comparison, a, b), a, b), rows);
  expect(disagreements(rows, results, (a, b) => (OPERATIONS[comparison](a, b) ? a : b))).toEqual([]);
});

test("a graph of the largest size fits in one function, with many constants and logarithms", () => {
  // Each term takes four nodes, and the terms log(x + n) add up to log((n + 1)!) at x = 1.
  const terms = Array.from({ length: MAX_NODES / 4 }, (_, index) => index + 1);
  const sumOfLogarithms = (graph, x) =>
    graph.sum(terms.map((term) => graph.apply("log", graph.add(x, graph.constant(term)))));
  const n = terms.length + 1;
  const stirling = n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + 1 / (12 * n);
  expect(evaluateCompiled(sumOfLogarithms, [[1]])[0]).toBeCloseTo(stirling, 7);
});
