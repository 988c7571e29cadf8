import { memoPerObject } from "../../base/memo.ts";

/** Consecutive cells are usually near each other, so a run of them has few nodes, and is seldom mixed. */
const RUN_ROWS = 48;

/** The distinct nodes of each run of rows, laid end to end. */
const runsOf = memoPerObject((table: Int32Array, size: number, nodeCount: number) => {
  const starts = new Int32Array(Math.ceil(table.length / (size * RUN_ROWS)) + 1);
  const nodes = new Int32Array(table.length);
  const lastSeenIn = new Int32Array(nodeCount).fill(-1);
  let found = 0;
  for (let run = 0, at = 0; at < table.length; run++) {
    for (const end = Math.min(at + size * RUN_ROWS, table.length); at < end; at++) {
      const node = table[at];
      if (lastSeenIn[node] !== run) nodes[found++] = node;
      lastSeenIn[node] = run;
    }
    starts[run + 1] = found;
  }
  return { starts, nodes: nodes.slice(0, found) };
});

function isMixed(flags: Uint8Array, nodes: Int32Array, from: number, to: number): boolean {
  const first = flags[nodes[from]];
  for (let at = from + 1; at < to; at++) if (flags[nodes[at]] !== first) return true;
  return false;
}

/** The rows of a table, each of `size` nodes, that have both flagged and unflagged ones. */
export function mixedRows(flags: Uint8Array, table: Int32Array, size: number): Int32Array {
  const { starts, nodes } = runsOf(table, size, flags.length);
  const rows = new Int32Array(table.length / size);
  let found = 0;
  for (let run = 0; run + 1 < starts.length; run++) {
    if (!isMixed(flags, nodes, starts[run], starts[run + 1])) continue;
    for (let row = run * RUN_ROWS, end = Math.min(row + RUN_ROWS, rows.length); row < end; row++) {
      if (isMixed(flags, table, row * size, (row + 1) * size)) rows[found++] = row;
    }
  }
  return rows.slice(0, found);
}
