// The cells that a threshold and the hidden domains leave.
import { type Quantity, tabulatedQuantity } from "../../analysis/quantity.ts";
import { equalArrays } from "../../base/arrays.ts";
import { memo, memoPerObject } from "../../base/memo.ts";
import { CELLS } from "../../element/cell.ts";
import { lagrangeBasis } from "../../element/lagrange-basis.ts";
import { cellNodes } from "../../field/dofs.ts";
import { sideOf } from "../../mesh/adjacency.ts";
import { countOf, type Domain, type Mesh } from "../../mesh/mesh.ts";
import { type Patches, partsOfCells } from "../geometry/patches.ts";
import {
  boundaryPatches,
  creasesOf,
  filterPatches,
  outlinePatches,
  sidesAround,
  visiblePatches,
} from "../geometry/surface.ts";
import { hasThreshold } from "../options/conditions.ts";
import type { View } from "../view.ts";
import type { PictureCache } from "./picture-cache.ts";

export interface Selection {
  /** 1 for each cell that is drawn. Absent if all are. */
  readonly kept?: Uint8Array;
  /** The outer faces of a solid, and the cells of any other mesh. */
  surface(): readonly Patches[];
  /** The sides around the cells. */
  boundary(): readonly Patches[];
  /** The lines that show the shape. */
  outline(): readonly Patches[];
}

export const wholeSelection = memoPerObject(
  (mesh: Mesh): Selection => ({
    surface: () => visiblePatches(mesh),
    boundary: () => boundaryPatches(mesh),
    outline: () => outlinePatches(mesh),
  }),
);

/** Cells with NaN are in no range. */
function dropOutOfRange(kept: Uint8Array, quantity: Quantity, { above, below }: View): void {
  const { mesh, degree } = quantity.space;
  const [low, high] = [above ?? -Infinity, below ?? Infinity];
  // A value that is typed as it is printed must keep its cells, whatever the rounding of their mean.
  const slack = (bound: number): number => 1e-12 * Math.abs(bound);
  for (const [block, { type, first, count }] of mesh.cells.entries()) {
    const table = cellNodes(quantity.space).tables[block];
    const size = table.length / count;
    const shapes = lagrangeBasis(type, degree).tabulate([CELLS[type].centre]);
    for (let row = 0; row < count; row++) {
      const value = tabulatedQuantity(quantity, table.subarray(row * size, (row + 1) * size), shapes, 0);
      if (!(value >= low - slack(low) && value <= high + slack(high))) kept[first + row] = 0;
    }
  }
}

function selectionOf(mesh: Mesh, kept: Uint8Array, hiddenSides: readonly Domain[]): Selection {
  const boundary = memo((): Patches[] => sidesAround(mesh, kept));
  const surface = memo((): Patches[] => {
    if (mesh.mapDimension < 3) return partsOfCells(mesh, mesh.mapDimension, (cell) => kept[cell] === 1);
    const hidden = new Set(hiddenSides.flatMap(({ entities }) => Array.from(entities)));
    return hidden.size === 0 ? boundary() : filterPatches(boundary(), (face) => !hidden.has(sideOf(mesh, face)));
  });
  const outline = memo((): Patches[] => {
    if (mesh.mapDimension < 2) return [];
    return mesh.dimension === 2 ? boundary() : creasesOf(mesh, surface());
  });
  return { kept, surface, boundary, outline };
}

const lastSelections = memoPerObject((_mesh: Mesh): { sides?: string; selection?: Selection } => ({}));

/** `quantity` is what a threshold is taken of. A part without it has no cell in the range. */
export function select(mesh: Mesh, view: View, quantity: Quantity | undefined, cache: PictureCache): Selection {
  const hidden = mesh.domains.filter(({ name }) => view.hidden.includes(name));
  const regions = hidden.filter(({ dimension }) => dimension === mesh.mapDimension);
  const sides = hidden.filter(({ dimension }) => dimension === 2 && mesh.mapDimension === 3);
  const isRanged = hasThreshold(view);
  if (!isRanged && regions.length + sides.length === 0) return wholeSelection(mesh);
  const key = ["selection", mesh, ...regions, ...sides, ...(isRanged ? [quantity, view.above, view.below] : [])];
  return cache.getOrBuild(key, () => {
    const kept = new Uint8Array(countOf(mesh.cells)).fill(isRanged && !quantity ? 0 : 1);
    for (const { entities } of regions) for (const cell of entities) kept[cell] = 0;
    if (isRanged && quantity) dropOutOfRange(kept, quantity, view);
    // A new frame or bound that keeps the same cells keeps their geometry.
    const last = lastSelections(mesh);
    const names = JSON.stringify(sides.map(({ name }) => name));
    if (last.sides === names && last.selection?.kept && equalArrays(last.selection.kept, kept)) return last.selection;
    return Object.assign(last, { sides: names, selection: selectionOf(mesh, kept, sides) }).selection;
  });
}
