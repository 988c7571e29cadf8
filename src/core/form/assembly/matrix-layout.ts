import { type Arena, withScratch } from "../../../kernels/arena.ts";
import { type KernelArgument, parallelLoop } from "../../../kernels/call.ts";
import { sum } from "../../base/arrays.ts";
import { componentCount } from "../../field/space.ts";
import { patternOfCliques } from "../../linalg/pattern.ts";
import type { Pattern } from "../../linalg/sparse.ts";
import { wholeDomain } from "../../mesh/domains.ts";
import { cellDofs } from "./cell-dofs.ts";
import { type Group, groupsOf, memberCount, sidesDomain } from "./groups.ts";
import { forEachSlice } from "./slices.ts";
import type { Unknowns } from "./unknowns.ts";

const listCliques = parallelLoop<[Int32Array, number, number, KernelArgument]>("listCliques");
const fillProgression = parallelLoop<[Int32Array, number, number]>("fillProgression");

/** A row for each member of the groups, with the first unknown of each node of its cells. */
function cliquesOf(arena: Arena, { spaces, offsets }: Unknowns, groups: readonly Group[]): Pattern {
  const widths = groups.map(({ neighbours }) =>
    sum(neighbours.flatMap((cells) => spaces.map((space) => cellDofs(space, cells).size))),
  );
  const size = sum(groups.map(memberCount));
  const rowStarts = arena.integers(size + 1).fill(0, 0, 1);
  const columns = arena.integers(sum(groups.map((group, index) => memberCount(group) * widths[index])));
  let firstRow = 0;
  for (const [index, group] of groups.entries()) {
    const [count, width, first] = [memberCount(group), widths[index], rowStarts[firstRow]];
    fillProgression(count + 1, rowStarts.subarray(firstRow), first, width);
    forEachSlice(group, (slice) => {
      const members = slice.partOf(columns.subarray(first), width);
      let place = 0;
      for (const cells of group.neighbours) {
        for (const [slot, space] of spaces.entries()) {
          listCliques(
            { count: slice.count, work: members.length },
            members,
            width,
            place,
            slice.dofs(space, cells, offsets[slot]),
          );
          place += cellDofs(space, cells).size;
        }
      }
    });
    firstRow += count;
  }
  return { size, rowStarts, columns };
}

function nodeWidths({ spaces, offsets, size }: Unknowns): Int8Array {
  const widths = new Int8Array(size);
  for (const [slot, space] of spaces.entries()) {
    const components = componentCount(space);
    for (let dof = offsets[slot]; dof < offsets[slot + 1]; dof += components) widths[dof] = components;
  }
  return widths;
}

/** Every two degrees of freedom of one cell are coupled; with `acrossSides`, of two neighbouring cells too. */
export class MatrixLayout {
  readonly pattern: Pattern;
  private readonly entries = new WeakMap<Group, Map<string, Int32Array | undefined>>();

  constructor(
    readonly arena: Arena,
    readonly unknowns: Unknowns,
    acrossSides: boolean,
  ) {
    const { mesh } = unknowns;
    const sides = acrossSides ? groupsOf(mesh, sidesDomain(mesh, true), true) : [];
    const groups = [...groupsOf(mesh, wholeDomain(mesh), false), ...sides];
    this.pattern = withScratch((scratch) =>
      patternOfCliques(
        arena,
        cliquesOf(scratch, unknowns, groups),
        nodeWidths(unknowns),
        (acrossSides ? 10 : 2) * unknowns.estimatedEntries,
      ),
    );
  }

  /** Where a group's element matrices go, by coupling. A key without a list has been assembled once. */
  entriesOf(group: Group): Map<string, Int32Array | undefined> {
    const known = this.entries.get(group) ?? new Map<string, Int32Array | undefined>();
    this.entries.set(group, known);
    return known;
  }
}
