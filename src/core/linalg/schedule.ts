import { sum } from "../base/arrays.ts";
import { type Cost, childrenOf, complementSize, type EliminationPlan, subtreeCost } from "./fronts.ts";

/** Threads first take whole subtrees, and then work together on each front above those. */
export interface Schedule {
  /** The costliest first. */
  readonly roots: readonly number[];
  /** What one thread needs, whichever subtrees it takes. */
  readonly room: Pick<Cost, "largestFront" | "stackSize">;
  /** In increasing order. */
  readonly above: readonly number[];
}

/** Below this, a factorisation is over before another thread is awake. */
const SHARED_MULTIPLICATIONS = 1e6;
const SUBTREES_PER_THREAD = 2;

/** Splits the costliest subtree until there are enough of them (Geist and Ng). */
export function scheduleOf(plan: EliminationPlan, threads: number): Schedule {
  const { fronts } = plan;
  const subtrees: { root: number; cost: Cost }[] = [{ root: plan.frontCount - 1, cost: plan }];
  const above: number[] = [];
  const isShared = threads > 1 && plan.multiplications > SHARED_MULTIPLICATIONS;
  while (isShared && subtrees.length < SUBTREES_PER_THREAD * threads) {
    const children = childrenOf(fronts, subtrees[0].root);
    if (children.length === 0) break;
    above.push(subtrees[0].root);
    subtrees.splice(0, 1, ...children.map((root) => ({ root, cost: subtreeCost(fronts, root) })));
    subtrees.sort((a, b) => b.cost.multiplications - a.cost.multiplications);
  }
  const roots = subtrees.map(({ root }) => root);
  const leftOver = sum(roots.map((root) => complementSize(fronts, root)));
  const room = {
    largestFront: Math.max(...subtrees.map(({ cost }) => cost.largestFront)),
    stackSize: leftOver + Math.max(...subtrees.map(({ cost }) => cost.stackSize)),
  };
  return { roots, room, above: above.sort((a, b) => a - b) };
}
