import { GrowingArray, indices, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { BoundedCache, memoPerObject } from "../../base/memo.ts";
import { formatCount, gigabytes } from "../../base/wording.ts";
import { lagrangeBasis } from "../../element/lagrange.ts";
import { approximationName, componentCount, dofCount, elementOf, type Space } from "../../field/space.ts";
import type { Positions } from "../../linalg/dissection.ts";
import { patternOfCliques } from "../../linalg/pattern.ts";
import type { Pattern } from "../../linalg/sparse.ts";
import { wholeDomain } from "../../mesh/domains.ts";
import { CellMap } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { cellDofs } from "./bound-kernel.ts";
import { type Group, groupsOf, memberCount, sidesDomain } from "./groups.ts";

const LARGEST_MATRIX_BYTES = 3 * 2 ** 30;
const BYTES_PER_ENTRY = 12;

/** The degrees of freedom of a product of spaces on one mesh, one space after another. */
export class Unknowns {
  readonly mesh: Mesh;
  /** Where each slot begins, and then the total. */
  readonly offsets: readonly number[];
  readonly size: number;

  constructor(readonly spaces: readonly Space[]) {
    this.mesh = spaces[0].mesh;
    this.checkSize();
    const sizes = spaces.map(dofCount);
    this.offsets = indices(spaces.length + 1).map((slot) => sum(sizes.slice(0, slot)));
    this.size = sum(sizes);
  }

  slice(values: Float64Array, slot: number): Float64Array {
    return values.subarray(this.offsets[slot], this.offsets[slot + 1]);
  }

  slotOf(dof: number): number {
    return this.offsets.findLastIndex((offset) => offset <= dof);
  }

  /** From the cells alone, so that the refusal comes before any large allocation. */
  private checkSize(): void {
    const entries = this.mesh.cells.map(({ type, count }) => {
      const perCell = sum(this.spaces.map((space) => elementOf(space, type).size * componentCount(space)));
      // Neighbouring cells share roughly half of their entries.
      return (count * perCell ** 2) / 2;
    });
    const bytes = BYTES_PER_ENTRY * sum(entries);
    if (bytes <= LARGEST_MATRIX_BYTES) return;
    throw new InputError(
      `This problem is too large: its matrix has about ${formatCount(Number(sum(entries).toPrecision(2)))} entries and needs ${gigabytes(bytes)}, and the limit is ${gigabytes(LARGEST_MATRIX_BYTES)}. Use a coarser mesh or a lower degree.`,
    );
  }
}

const knownUnknowns = memoPerObject((_mesh: Mesh) => new BoundedCache<string, Unknowns>(8));

export function unknownsOf(spaces: readonly Space[]): Unknowns {
  const key = spaces.map((space) => `${approximationName(space)} ${space.valued}`).join();
  return knownUnknowns(spaces[0].mesh).obtain(key, () => new Unknowns(spaces));
}

/** Every two degrees of freedom of one cell are coupled; with `acrossSides`, of two neighbouring cells too. */
export const patternOf = memoPerObject((unknowns: Unknowns, acrossSides: boolean): Pattern => {
  const { mesh, spaces, offsets } = unknowns;
  const groups: Group[] = groupsOf(mesh, wholeDomain(mesh), false).concat(
    acrossSides ? groupsOf(mesh, sidesDomain(mesh, true), true) : [],
  );
  const starts = new GrowingArray<Int32Array>(Int32Array, sum(groups.map(memberCount)) + 1);
  const members = new GrowingArray<Int32Array>(Int32Array, 4 * starts.items.length);
  for (const group of groups) {
    const parts = group.neighbours.flatMap((neighbour) =>
      spaces.map((space, slot) => ({ ...cellDofs(space, neighbour), rows: neighbour.rows, offset: offsets[slot] })),
    );
    for (let member = 0; member < memberCount(group); member++) {
      starts.push(members.length);
      for (const { nodes, size, components, rows, offset } of parts) {
        for (let at = rows[member] * size; at < (rows[member] + 1) * size; at++) {
          for (let component = 0; component < components; component++) {
            members.push(offset + nodes[at] * components + component);
          }
        }
      }
    }
  }
  starts.push(members.length);
  return patternOfCliques(unknowns.size, {
    starts: starts.finish(),
    members: members.items.subarray(0, members.length),
  });
});

/** Where each degree of freedom is; NaN for one at a vertex that no cell uses. */
export const positionsOf = memoPerObject(({ mesh, spaces, offsets, size: total }: Unknowns): Positions => {
  const positions = indices(mesh.dimension).map(() => new Float64Array(total).fill(Number.NaN));
  const map = new CellMap(mesh);
  for (const [slot, space] of spaces.entries()) {
    for (const [block, { type, first, count }] of mesh.cells.entries()) {
      const { nodes, size, components } = cellDofs(space, { block, type });
      const table = lagrangeBasis(type, mesh.order).tabulate(elementOf(space, type).nodes);
      for (let row = 0; row < count; row++) {
        let isSelected = false;
        for (let local = 0; local < size; local++) {
          const dof = offsets[slot] + nodes[row * size + local] * components;
          if (!Number.isNaN(positions[0][dof])) continue;
          if (!isSelected) map.select(first + row);
          isSelected = true;
          const position = map.tabulatedPosition(table, local);
          for (let axis = 0; axis < positions.length; axis++)
            positions[axis].fill(position[axis], dof, dof + components);
        }
      }
    }
  }
  return positions;
});
