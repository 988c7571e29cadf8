import { sum } from "../base/arrays.ts";
import { childFronts, complementSize, type EliminationCost, type EliminationPlan, subtreeCost } from "./fronts.ts";

/** Threads first take whole subtrees, and then work together on each front above those. */
export interface FactorSchedule {
  /** The roots of the subtrees, the costliest first. */
  readonly roots: readonly number[];
  /** The sizes of one thread's workspace, whichever subtrees it takes. */
  readonly perThread: Pick<EliminationCost, "largestFront" | "stackSize">;
  /** The fronts above the subtrees, in the order of elimination. */
  readonly topFronts: readonly number[];
}

/** A smaller factorisation takes less time than waking another thread. */
const MIN_PARALLEL_MULTIPLICATIONS = 1e6;
const SUBTREES_PER_THREAD = 2;

/** Splits the costliest subtree until there are enough of them (Geist and Ng). */
export function scheduleOf(plan: EliminationPlan, threads: number): FactorSchedule {
  const { fronts } = plan;
  const subtrees: { root: number; cost: EliminationCost }[] = [{ root: plan.frontCount - 1, cost: plan }];
  const topFronts: number[] = [];
  const isShared = threads > 1 && plan.multiplications > MIN_PARALLEL_MULTIPLICATIONS;
  while (isShared && subtrees.length < SUBTREES_PER_THREAD * threads) {
    const children = childFronts(fronts, subtrees[0].root);
    if (children.length === 0) break;
    topFronts.push(subtrees[0].root);
    subtrees.splice(0, 1, ...children.map((root) => ({ root, cost: subtreeCost(fronts, root) })));
    subtrees.sort((a, b) => b.cost.multiplications - a.cost.multiplications);
  }
  const roots = subtrees.map(({ root }) => root);
  const leftOver = sum(roots.map((root) => complementSize(fronts, root)));
  const perThread = {
    largestFront: Math.max(...subtrees.map(({ cost }) => cost.largestFront)),
    stackSize: leftOver + Math.max(...subtrees.map(({ cost }) => cost.stackSize)),
  };
  return { roots, perThread, topFronts: topFronts.sort((a, b) => a - b) };
}
