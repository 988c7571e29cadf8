import { heap } from "../../../kernels/heap.ts";
import { indices, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { BoundedCache, memoPerObject } from "../../base/memo.ts";
import { formatCount, gigabytes } from "../../base/wording.ts";
import { elementOf } from "../../element/approximation.ts";
import { lagrangeBasis } from "../../element/lagrange-basis.ts";
import { componentCount } from "../../field/components.ts";
import { dofCount } from "../../field/dofs.ts";
import { onOwnMesh, type Space } from "../../field/space.ts";
import type { Positions } from "../../linalg/dissection.ts";
import { CellMap } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { blockDofs } from "./cell-dofs.ts";

const MAX_MATRIX_BYTES = 3 * 2 ** 30;
const BYTES_PER_ENTRY = 12;

/** The degrees of freedom of a product of spaces on one mesh, one space after another. */
export class Unknowns {
  readonly mesh: Mesh;
  /** Where each slot begins, and then the total. */
  readonly offsets: readonly number[];
  readonly size: number;
  /** Of a matrix on them. */
  readonly estimatedEntries: number;

  constructor(readonly spaces: readonly Space[]) {
    this.mesh = spaces[0].mesh;
    this.estimatedEntries = estimateEntries(spaces);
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
}

/** From the cells alone, so that a refusal comes before any large allocation. */
function estimateEntries(spaces: readonly Space[]): number {
  const own = spaces.map(onOwnMesh);
  const byBlock = [...new Set(own.map(({ mesh }) => mesh))].flatMap((mesh) =>
    mesh.cells.map(({ type, count }) => {
      const onMesh = own.filter((space) => space.mesh === mesh);
      const perCell = sum(onMesh.map((space) => elementOf(space, type).size * componentCount(space)));
      // Neighbouring cells share roughly half of their entries.
      return (count * perCell ** 2) / 2;
    }),
  );
  const bytes = BYTES_PER_ENTRY * sum(byBlock);
  const limit = Math.min(MAX_MATRIX_BYTES, heap().limit);
  if (bytes <= limit) return sum(byBlock);
  throw new InputError(
    `This problem is too large: its matrix has about ${formatCount(Number(sum(byBlock).toPrecision(2)))} entries and needs ${gigabytes(bytes)}, and the limit is ${gigabytes(limit)} on this device. Use a coarser mesh or a lower degree.`,
  );
}

const knownUnknowns = memoPerObject((_mesh: Mesh) => new BoundedCache<string, Unknowns>(8));

let spaceCount = 0;
const numberOfSpace = memoPerObject((_space: Space): number => spaceCount++);

export function unknownsOf(spaces: readonly Space[]): Unknowns {
  const key = spaces.map((space) => numberOfSpace(space)).join();
  return knownUnknowns(spaces[0].mesh).getOrCreate(key, () => new Unknowns(spaces));
}

/** Where each degree of freedom is; NaN for one of the whole mesh, or at a vertex that no cell uses. */
export const positionsOf = memoPerObject(({ mesh, spaces, offsets, size: total }: Unknowns): Positions => {
  const positions = indices(mesh.dimension).map(() => new Float64Array(total).fill(Number.NaN));
  for (const [slot, space] of spaces.map(onOwnMesh).entries()) {
    if (space.support === "whole") continue;
    const map = new CellMap(space.mesh);
    for (const [block, { type, first, count }] of space.mesh.cells.entries()) {
      const { nodes, size, components } = blockDofs(space, block);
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
