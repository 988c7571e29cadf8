// The smallest set of unknowns that covers every coupling across a cut: a maximum matching by breadth-first
// augmenting forests, then König's theorem.

import { Ints } from "./arrays";
import { Matrix } from "./sparse";

const NONE = -1;

@unmanaged
export class CutCover {
  pattern: Matrix;
  /** All are -1 between cuts. */
  mates: Ints;
  /** For a right unknown in the forest, the left one that reached it. For a left one, the root of its tree. */
  origins: Ints;
  /** They begin as 0. */
  visitedIn: Ints;
  queue: Ints;
  phase: i32;

  /**
   * `left` holds every left unknown with a neighbour whose entry in `sides` is `right`.
   * The entries of the cover become `mark`.
   */
  mark(left: Ints, count: i32, sides: Ints, right: i32, mark: i32): void {
    while (this.augment(left, count, sides, right)) {}
    for (let index = 0; index < count; index++) {
      const unknown = left[index];
      const mate = this.mates[unknown];
      if (mate === NONE) continue;
      sides[this.visitedIn[mate] === this.phase ? mate : unknown] = mark;
      this.mates[mate] = NONE;
      this.mates[unknown] = NONE;
    }
  }

  /** Grows a tree from every unmatched left unknown, and flips one path in each tree that finds one. */
  private augment(left: Ints, count: i32, sides: Ints, right: i32): bool {
    const mates = this.mates;
    const pattern = this.pattern;
    const phase = ++this.phase;
    let queued = 0;
    for (let index = 0; index < count; index++) {
      if (mates[left[index]] !== NONE) continue;
      this.origins[left[index]] = left[index];
      this.queue[queued++] = left[index];
    }
    let grew = false;
    for (let next = 0; next < queued; next++) {
      const unknown = this.queue[next];
      const root = this.origins[unknown];
      for (let at = pattern.rowStarts[unknown]; at < pattern.rowStarts[unknown + 1] && mates[root] === NONE; at++) {
        const neighbour = pattern.columns[at];
        if (sides[neighbour] !== right || this.visitedIn[neighbour] === phase) continue;
        this.visitedIn[neighbour] = phase;
        this.origins[neighbour] = unknown;
        if (mates[neighbour] === NONE) {
          this.flipPath(neighbour);
          grew = true;
        } else {
          this.origins[mates[neighbour]] = root;
          this.queue[queued++] = mates[neighbour];
        }
      }
    }
    return grew;
  }

  private flipPath(end: i32): void {
    for (let unknown = end; unknown !== NONE; ) {
      const parent = this.origins[unknown];
      const previous = this.mates[parent];
      this.mates[parent] = unknown;
      this.mates[unknown] = parent;
      unknown = previous;
    }
  }
}
