import { type Arena, withScratch } from "../../../kernels/arena.ts";
import type { KernelArgument } from "../../../kernels/call.ts";
import { memoPerObject } from "../../base/memo.ts";
import { componentCount } from "../../field/components.ts";
import type { Space } from "../../field/space.ts";
import { cellDofs } from "./cell-dofs.ts";
import { type Group, memberCount, type Neighbour } from "./groups.ts";

const SLICE_MEMBERS = 65_536;

const areConsecutive = memoPerObject((rows: Int32Array): boolean => {
  for (let member = 1; member < rows.length; member++) if (rows[member] !== rows[0] + member) return false;
  return true;
});

/** Some consecutive members of a group. Their tables come into the heap a slice at a time, which saves memory. */
export class Slice {
  private readonly tables = new Map<Neighbour, Map<Int32Array, Int32Array>>();

  constructor(
    readonly arena: Arena,
    readonly from: number,
    readonly count: number,
  ) {}

  /** The slice's part of an array with `width` entries for each member of the group. */
  partOf<Items extends Int32Array | Float64Array>(array: Items, width: number): Items {
    return array.subarray(this.from * width, (this.from + this.count) * width) as Items;
  }

  /** The kernels' `CellDofs`, for unknowns that begin at an offset. */
  dofs(space: Space, neighbour: Neighbour, offset: number): [Int32Array, ...KernelArgument[]] {
    const { nodes, size, components, signs } = cellDofs(space, neighbour);
    const tables = this.tables.get(neighbour) ?? new Map<Int32Array, Int32Array>();
    const table = tables.get(nodes) ?? this.rowsOf(nodes, neighbour, size);
    this.tables.set(neighbour, tables.set(nodes, table));
    return [table, size, components, signs && this.rowsOf(signs, neighbour, size), offset];
  }

  /** A field's values at the nodes of each member in turn, and the `CellDofs` that index those. */
  gathered(space: Space, neighbour: Neighbour, values: Float64Array): [Float64Array, KernelArgument] {
    const [nodes, ...rest] = this.dofs(space, neighbour, 0);
    const components = componentCount(space);
    const own = this.arena.floats(nodes.length * components);
    const places = this.arena.integers(nodes.length);
    for (let at = 0; at < nodes.length; at++) {
      for (let component = 0; component < components; component++) {
        own[at * components + component] = values[nodes[at] * components + component];
      }
      places[at] = at;
    }
    return [own, [places, ...rest]];
  }

  private rowsOf(table: Int32Array | Int8Array, { rows }: Neighbour, size: number): Int32Array {
    const { from, count } = this;
    const chosen = this.arena.integers(count * size);
    if (areConsecutive(rows)) {
      chosen.set(table.subarray(rows[from] * size, (rows[from] + count) * size));
      return chosen;
    }
    for (let member = 0; member < count; member++) {
      const first = rows[from + member] * size;
      for (let local = 0; local < size; local++) chosen[member * size + local] = table[first + local];
    }
    return chosen;
  }
}

export function forEachSlice(group: Group, work: (slice: Slice) => void): void {
  const count = memberCount(group);
  for (let from = 0; from < count; from += SLICE_MEMBERS) {
    withScratch((scratch) => work(new Slice(scratch, from, Math.min(SLICE_MEMBERS, count - from))));
  }
}
