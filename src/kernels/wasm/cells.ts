// Runs a generated program on a batch of cells, in the records of the present thread. A record belongs to a pair
// of cells, and holds every number as two lanes.

import { clear, Floats, Ints, List } from "./arrays";
import { runProgram, thread } from "./host";

/** Component c of a member's local function i is `offset + nodes[member · size + i] · components + c`. */
@unmanaged
export class CellDofs {
  nodes: Ints;
  size: i32;
  components: i32;
  signs: Ints | null;
  offset: i32;
}

/** The values of a field, or without `dofs`, `width` numbers for each member. */
@unmanaged
class Input {
  values: Floats;
  dofs: CellDofs | null;
  width: i32;
  place: i32;
}

@unmanaged
export class CellRange {
  id: i32;
  code: usize;
  codeLength: i32;
  constants: usize;
  /** In pairs: the inputs come first, and the outputs from `firstOutput` on. */
  recordWidth: i32;
  firstOutput: i32;
  batchSize: i32;
  allRecords: Floats;
  inputs: List<Input>;

  /** The records of this thread, from a place on. */
  @inline
  records(place: i32): Floats {
    return this.allRecords.from(thread * this.batchSize * this.recordWidth + 2 * place);
  }
}

/** Where a member of a batch has its first number. */
export function laneOf(index: i32, recordWidth: i32): i32 {
  return (index & ~1) * recordWidth + (index & 1);
}

/** The members run fastest, because a cell has too few nodes to make a loop worth starting. */
function gatherDofs(from: i32, to: i32, run: CellRange, input: Input, dofs: CellDofs): void {
  const size = dofs.size;
  const components = dofs.components;
  const recordWidth = run.recordWidth;
  for (let local = 0; local < size; local++) {
    const nodes = dofs.nodes.from(from * size + local);
    const records = run.records(input.place + local * components);
    for (let index = 0; index < to - from; index++) {
      const source = input.values.from(nodes[index * size] * components);
      const target = records.from(laneOf(index, recordWidth));
      // Unrolled for coordinates, which every program reads.
      target[0] = source[0];
      if (components > 1) target[2] = source[1];
      if (components > 2) target[4] = source[2];
      for (let component = 3; component < components; component++) target[2 * component] = source[component];
    }
  }
}

/** Turns one number of each local function, `stride` places apart, by that function's sign. */
export function applySigns(from: i32, to: i32, run: CellRange, dofs: CellDofs, place: i32, stride: i32): void {
  const signs = dofs.signs;
  if (!signs) return;
  for (let member = from; member < to; member++) {
    const numbers = run.records(place).from(laneOf(member - from, run.recordWidth));
    for (let local = 0; local < dofs.size; local++) {
      numbers[2 * stride * local] *= signs[member * dofs.size + local] as f64;
    }
  }
}

function gatherPoints(from: i32, to: i32, run: CellRange, input: Input): void {
  for (let member = from; member < to; member++) {
    const target = run.records(input.place).from(laneOf(member - from, run.recordWidth));
    for (let point = 0; point < input.width; point++) target[2 * point] = input.values[member * input.width + point];
  }
}

export function computeCells(from: i32, to: i32, run: CellRange): void {
  const pairs = (to - from + 1) >> 1;
  clear(run.records(0), 2 * pairs * run.recordWidth);
  for (let index = 0; index < run.inputs.length; index++) {
    const input = run.inputs[index];
    const dofs = input.dofs;
    if (dofs) {
      gatherDofs(from, to, run, input, dofs);
      applySigns(from, to, run, dofs, input.place, 1);
    } else gatherPoints(from, to, run, input);
  }
  runProgram(run.id, run.code, run.codeLength, run.constants, changetype<usize>(run.records(0)), pairs);
}

/** Sums blocks of members before adding them to the total, which keeps the rounding small. */
export function addToTotal(from: i32, to: i32, run: CellRange, total: Floats): void {
  const records = run.records(run.firstOutput);
  let sum: f64 = 0;
  for (let index = 0; index < to - from; index++) sum += records[laneOf(index, run.recordWidth)];
  total[0] += sum;
}

/** Each output has `width` numbers for each member. */
export function storeOutputs(from: i32, to: i32, run: CellRange, outputs: List<Floats>, width: i32): void {
  for (let output = 0; output < outputs.length; output++) {
    const records = run.records(run.firstOutput + output * width);
    for (let member = from; member < to; member++) {
      const source = records.from(laneOf(member - from, run.recordWidth));
      const target = outputs[output].from(member * width);
      for (let point = 0; point < width; point++) target[point] = source[2 * point];
    }
  }
}

/** Writes the first unknown of each node of each member, from `place` on in lists that are `width` long. */
export function listNodes(from: i32, to: i32, members: Ints, width: i32, place: i32, dofs: CellDofs): void {
  const size = dofs.size;
  for (let member = from; member < to; member++) {
    const nodes = dofs.nodes.from(member * size);
    const list = members.from(member * width + place);
    for (let local = 0; local < size; local++) list[local] = dofs.offset + nodes[local] * dofs.components;
  }
}

export function fillProgression(from: i32, to: i32, target: Ints, first: i32, step: i32): void {
  for (let at = from; at < to; at++) target[at] = first + at * step;
}
