import { GrowingArray } from "../base/arrays.ts";
import type { Pattern } from "./sparse.ts";

/** Sets of unknowns that are all coupled to each other, such as those of one cell, laid end to end. */
export interface Cliques {
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

/** For each unknown, the cliques that hold it. */
function invert(size: number, { starts, members }: Cliques): Cliques {
  const ownStarts = new Int32Array(size + 1);
  for (let at = 0; at < members.length; at++) ownStarts[members[at] + 1]++;
  for (let unknown = 0; unknown < size; unknown++) ownStarts[unknown + 1] += ownStarts[unknown];
  const next = ownStarts.slice(0, size);
  const cliques = new Int32Array(members.length);
  for (let clique = 0; clique + 1 < starts.length; clique++) {
    for (let at = starts[clique]; at < starts[clique + 1]; at++) cliques[next[members[at]]++] = clique;
  }
  return { starts: ownStarts, members: cliques };
}

/** The pattern is symmetric, so transposing its unsorted rows sorts them. */
export function patternOfCliques(size: number, cliques: Cliques): Pattern {
  const { starts, members } = cliques;
  const holders = invert(size, cliques);
  const rowStarts = new Int32Array(size + 1);
  const unsorted = new GrowingArray<Int32Array>(Int32Array, 2 * members.length);
  const lastSeenIn = new Int32Array(size).fill(-1);
  for (let row = 0; row < size; row++) {
    for (let held = holders.starts[row]; held < holders.starts[row + 1]; held++) {
      const clique = holders.members[held];
      for (let at = starts[clique]; at < starts[clique + 1]; at++) {
        if (lastSeenIn[members[at]] === row) continue;
        lastSeenIn[members[at]] = row;
        unsorted.push(members[at]);
      }
    }
    rowStarts[row + 1] = unsorted.length;
  }
  const sorted = invert(size, { starts: rowStarts, members: unsorted.items.subarray(0, unsorted.length) });
  return { size, rowStarts, columns: sorted.members };
}
