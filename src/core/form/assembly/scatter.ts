import { type KernelArgument, listOf, parallelLoop } from "../../../kernels/call.ts";
import { threadCount } from "../../../kernels/pool.ts";
import { type MatrixRecord, recordOf, type SparseMatrix } from "../../linalg/sparse.ts";
import { type BoundKernel, type KernelInputs, storedComponent } from "./bound-kernel.ts";
import { cellDofs } from "./cell-dofs.ts";
import { memberCount } from "./groups.ts";
import type { MatrixLayout } from "./matrix-layout.ts";
import type { Sample } from "./samples.ts";
import { forEachSlice, type Slice } from "./slices.ts";
import type { Unknowns } from "./unknowns.ts";

const MAX_KEPT_ENTRIES = 16_000_000;

const findEntries = parallelLoop<[Int32Array, MatrixRecord, ...KernelArgument[]]>("findEntries");

function targetOf(slice: Slice, unknowns: Unknowns, bound: BoundKernel, { source }: Sample): KernelArgument {
  const cells = bound.samples.group.neighbours[source.neighbour];
  return slice.dofs(source.space, cells, unknowns.offsets[source.slot ?? 0]);
}

/** Adds a kernel's element vectors into a vector in the heap. */
export function addVectors(vector: Float64Array, unknowns: Unknowns, bound: BoundKernel, inputs: KernelInputs): void {
  bound.run(inputs, ["computeCells", "addVectors"], (slice) => {
    const parts = bound.outputs.map(([term], output) => {
      const test = term.test as Sample;
      return [targetOf(slice, unknowns, bound, test), storedComponent(test), bound.kernel.layout.outputs[output]];
    });
    return [vector, listOf(parts)];
  });
}

/** The outputs that couple the same two spaces: a block for each pair of components. */
interface Coupling {
  readonly samples: readonly Sample[];
  readonly blocks: KernelArgument[];
}

function couplingsOf({ outputs, kernel }: BoundKernel): Map<string, Coupling> {
  const couplings = new Map<string, Coupling>();
  for (const [output, [term]] of outputs.entries()) {
    const samples = [term.test, term.trial] as Sample[];
    const key = samples.map(({ source }) => `${source.slot} ${source.neighbour}`).join();
    if (!couplings.has(key)) couplings.set(key, { samples, blocks: [] });
    couplings.get(key)?.blocks.push([kernel.layout.outputs[output], ...samples.map(storedComponent)]);
  }
  return couplings;
}

/** Adds a kernel's element matrices into a matrix on the layout's pattern. */
export function addMatrices(
  matrix: SparseMatrix,
  layout: MatrixLayout,
  bound: BoundKernel,
  inputs: KernelInputs,
): void {
  const { group } = bound.samples;
  const known = layout.entriesOf(group);
  const couplings = [...couplingsOf(bound)].map(([key, { samples, blocks }]) => {
    const [rows, columns] = samples.map(
      ({ source }) => cellDofs(source.space, group.neighbours[source.neighbour]).size,
    );
    const width = rows * columns;
    const targets = (slice: Slice): KernelArgument[] =>
      samples.map((sample) => targetOf(slice, layout.unknowns, bound, sample));
    // Sliders and Newton's method assemble on one pattern many times, so the second time keeps its searches.
    if (known.has(key) && !known.get(key) && width * memberCount(group) <= MAX_KEPT_ENTRIES) {
      const entries = layout.arena.integers(width * memberCount(group));
      forEachSlice(group, (slice) => {
        const range = { count: slice.count, work: width * slice.count };
        findEntries(range, slice.partOf(entries, width), recordOf(matrix), ...targets(slice));
      });
      known.set(key, entries);
    }
    const kept = known.get(key);
    known.set(key, kept);
    return (slice: Slice): KernelArgument => {
      const entries = kept
        ? slice.partOf(kept, width)
        : slice.arena.integers(threadCount() * bound.kernel.batchSize * width);
      return [...targets(slice), listOf(blocks), entries, kept !== undefined];
    };
  });
  bound.run(inputs, ["computeMatrices", "addMatrices"], (slice) => [
    recordOf(matrix),
    listOf(couplings.map((coupling) => coupling(slice))),
  ]);
}

/** Adds the diagonal of a kernel's matrix into a vector in the heap. It needs no pattern. */
export function addDiagonals(
  diagonal: Float64Array,
  unknowns: Unknowns,
  bound: BoundKernel,
  inputs: KernelInputs,
): void {
  bound.run(inputs, ["computeCells", "addDiagonals"], (slice) => {
    const couplings = [...couplingsOf(bound).values()].map(({ samples, blocks }) => [
      ...samples.map((sample) => targetOf(slice, unknowns, bound, sample)),
      listOf(blocks),
    ]);
    return [diagonal, listOf(couplings)];
  });
}
