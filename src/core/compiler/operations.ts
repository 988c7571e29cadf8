/**
 * The definition of each operation, which constant folding and JavaScript evaluation call, and compiled code matches.
 * Comparisons give 1 or 0, `select` takes anything but 0 as true, and `min` and `max` give NaN if either operand is NaN.
 */
export const OPERATIONS = {
  add: (a: number, b: number): number => a + b,
  subtract: (a: number, b: number): number => a - b,
  multiply: (a: number, b: number): number => a * b,
  divide: (a: number, b: number): number => a / b,
  negate: (a: number): number => -a,
  identity: (a: number): number => a,
  less: (a: number, b: number): number => Number(a < b),
  lessOrEqual: (a: number, b: number): number => Number(a <= b),
  equal: (a: number, b: number): number => Number(a === b),
  select: (condition: number, a: number, b: number): number => (condition !== 0 ? a : b),
  pow: Math.pow,
  sqrt: Math.sqrt,
  abs: Math.abs,
  min: Math.min,
  max: Math.max,
  floor: Math.floor,
  sign: Math.sign,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
} as const;

export type Operation = keyof typeof OPERATIONS;

export function compute(operation: Operation, operands: readonly number[]): number {
  return (OPERATIONS[operation] as (...numbers: number[]) => number)(...operands);
}
