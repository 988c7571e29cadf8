import { InputError } from "../../base/errors.ts";
import { meshBounds } from "../geometry.ts";
import type { Mesh } from "../mesh.ts";

/** The ends of `count` cells that fill [0, 1], each `factor` times as long as the one before. */
export function geometricLevels(count: number, factor: number): number[] {
  if (Math.abs(factor - 1) < 1e-13) return Array.from({ length: count + 1 }, (_, step) => step / count);
  const growth = Math.log(factor);
  if (count * Math.abs(growth) > 27)
    throw new InputError(`With a factor of ${factor}, the cells would differ in length by more than 1e11.`);
  return Array.from({ length: count + 1 }, (_, step) => Math.expm1(step * growth) / Math.expm1(count * growth));
}

/** The factor that gives the first of `count` cells a share of the whole length. */
export function factorFor(count: number, share: number): number {
  if (count === 1 ? Math.abs(share - 1) > 1e-12 : !(share > 0 && share < 1)) {
    throw new InputError(
      count === 1 ? "A single cell has the length of its box." : "The first cell must be shorter than its box.",
    );
  }
  const shareAt = (growth: number): number =>
    growth === 0 ? 1 / count : Math.expm1(growth) / Math.expm1(count * growth);
  let [low, high] = [-40, 40];
  for (let halving = 0; count > 1 && halving < 100; halving++) {
    const middle = (low + high) / 2;
    if (shareAt(middle) > share) low = middle;
    else high = middle;
  }
  return Math.exp((low + high) / 2);
}

/** A grid of equal cells, with its vertices moved along each axis to the given shares of its length. */
export function stretched(grid: Mesh, levels: readonly (readonly number[])[]): Mesh {
  const { min, max } = meshBounds(grid);
  const nodes = grid.nodes.map((coordinate, at) => {
    const axis = at % grid.dimension;
    const [length, count] = [max[axis] - min[axis], levels[axis].length - 1];
    const step = Math.round((count * (coordinate - min[axis])) / length);
    return step === count ? max[axis] : min[axis] + length * levels[axis][step];
  });
  return { ...grid, name: `${grid.name}-stretched`, nodes, domains: [...grid.domains] };
}
