import type { Pattern } from "./sparse.ts";

const NONE = -1;

/**
 * The smallest set of unknowns that covers every coupling across a cut: a maximum matching by
 * breadth-first augmenting forests, then König's theorem.
 */
export class CutCover {
  private readonly mates: Int32Array;
  /** For a right unknown in the forest, the left one that reached it. */
  private readonly parents: Int32Array;
  /** For a left unknown in the forest, the root of its tree. */
  private readonly roots: Int32Array;
  private readonly visitedIn: Int32Array;
  private phase = 0;

  constructor(private readonly pattern: Pattern) {
    this.mates = new Int32Array(pattern.size).fill(NONE);
    this.parents = new Int32Array(pattern.size);
    this.roots = new Int32Array(pattern.size);
    this.visitedIn = new Int32Array(pattern.size);
  }

  /** `left` holds every left unknown with a neighbour whose entry in `sides` is `right`. */
  find(left: readonly number[], sides: Int32Array, right: number): number[] {
    const { mates, visitedIn } = this;
    while (this.augment(left, sides, right)) {}
    const cover: number[] = [];
    for (const unknown of left) {
      const mate = mates[unknown];
      if (mate === NONE) continue;
      cover.push(visitedIn[mate] === this.phase ? mate : unknown);
      mates[mate] = NONE;
      mates[unknown] = NONE;
    }
    return cover;
  }

  /** Grows a tree from every unmatched left unknown, and flips one path in each tree that finds one. */
  private augment(left: readonly number[], sides: Int32Array, right: number): boolean {
    const { mates, parents, roots, visitedIn } = this;
    const { rowStarts, columns } = this.pattern;
    const phase = ++this.phase;
    const queue = left.filter((unknown) => mates[unknown] === NONE);
    for (const root of queue) roots[root] = root;
    let grew = false;
    for (const unknown of queue) {
      const root = roots[unknown];
      for (let at = rowStarts[unknown]; at < rowStarts[unknown + 1] && mates[root] === NONE; at++) {
        const neighbour = columns[at];
        if (sides[neighbour] !== right || visitedIn[neighbour] === phase) continue;
        visitedIn[neighbour] = phase;
        parents[neighbour] = unknown;
        if (mates[neighbour] === NONE) {
          this.flipPath(neighbour);
          grew = true;
        } else {
          roots[mates[neighbour]] = root;
          queue.push(mates[neighbour]);
        }
      }
    }
    return grew;
  }

  private flipPath(end: number): void {
    const { mates, parents } = this;
    for (let unknown = end; unknown !== NONE; ) {
      const parent = parents[unknown];
      const previous = mates[parent];
      mates[parent] = unknown;
      mates[unknown] = parent;
      unknown = previous;
    }
  }
}
