import { memoPerObject } from "../../base/memo.ts";
import { meshBounds } from "../../mesh/geometry.ts";
import type { Block, Mesh } from "../../mesh/mesh.ts";
import { mortonCodes, sortedByCode } from "../../mesh/morton.ts";

/** The bits of a word. */
export const RUN_ROWS = 32;
/** Cells are sorted into buckets of so many vertices, which hold about as many tetrahedra as a run. */
const BUCKET_VERTICES = 4;

/** Rows of a table of nodes of degree 1, in runs. A run of near cells has few nodes, and a surface crosses few such runs. */
export interface CellRuns {
  /** The number of nodes in a row. */
  readonly size: number;
  /** Run after run, `RUN_ROWS` in each but the last. */
  readonly rows: Int32Array;
  /** The nodes of each run, laid end to end. */
  readonly nodes: Int32Array;
  /** Their coordinates. The copy is read in order, which is far quicker than to gather from the mesh. */
  readonly points: Float64Array;
  /** Where each run begins in `nodes`, and where the last one ends. */
  readonly starts: Int32Array;
  /** For each of `nodes`, the set of the rows of its run that have it, as bits. */
  readonly rowsOfNodes: Int32Array;
  /** For each of `rows`, the places of its nodes among those of its run. */
  readonly places: Uint8Array;
}

/** Consecutive vertices along a Morton curve share a bucket, so buckets are small where the mesh is fine. */
const bucketsOfVertices = memoPerObject((mesh: Mesh): Int32Array => {
  const { nodes, vertexCount } = mesh;
  const sorted = sortedByCode(mortonCodes(vertexCount, (vertex, axis) => nodes[3 * vertex + axis], meshBounds(mesh)));
  const buckets = new Int32Array(vertexCount);
  for (let rank = 0; rank < vertexCount; rank++) buckets[sorted[rank]] = rank / BUCKET_VERTICES;
  return buckets;
});

/** The place of each row of a block in a counting sort by the first bucket that has a vertex of its cell. */
function spatialRanks(mesh: Mesh, { count, vertices }: Block): Int32Array {
  const buckets = bucketsOfVertices(mesh);
  const size = (vertices.length / count) | 0;
  const ranks = new Int32Array(count);
  const starts = new Int32Array(Math.ceil(buckets.length / BUCKET_VERTICES) + 1);
  for (let row = 0, at = 0; row < count; row++) {
    let first = buckets[vertices[at++]];
    for (let corner = 1; corner < size; corner++) {
      // A minimum without a branch, which would be mispredicted half the time.
      const difference = buckets[vertices[at++]] - first;
      first += difference & (difference >> 31);
    }
    ranks[row] = first;
    starts[first + 1]++;
  }
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  for (let row = 0; row < count; row++) ranks[row] = starts[ranks[row]]++;
  return ranks;
}

function sortedTable(table: Int32Array, ranks: Int32Array): { rows: Int32Array; sorted: Int32Array } {
  const size = (table.length / ranks.length) | 0;
  const rows = new Int32Array(ranks.length);
  const sorted = new Int32Array(table.length);
  for (let row = 0; row < ranks.length; row++) {
    const rank = ranks[row];
    rows[rank] = row;
    for (let local = 0; local < size; local++) sorted[rank * size + local] = table[row * size + local];
  }
  return { rows, sorted };
}

function withRowsOfNodes(runs: Omit<CellRuns, "rowsOfNodes">): CellRuns {
  const { size, rows, nodes, starts, places } = runs;
  const rowsOfNodes = new Int32Array(nodes.length);
  for (let rank = 0, at = 0; rank < rows.length; rank++) {
    const start = starts[(rank / RUN_ROWS) | 0];
    const bit = 1 << (rank % RUN_ROWS);
    for (const end = at + size; at < end; at++) rowsOfNodes[start + places[at]] |= bit;
  }
  return { ...runs, rowsOfNodes };
}

/** The nodes of a discontinuous function are not the mesh's vertices. */
function verticesAt(nodes: Int32Array, { vertices }: Block, table: Int32Array, nodeCount: number): Int32Array {
  if (table === vertices) return nodes;
  const vertexOfNode = new Int32Array(nodeCount);
  for (let at = 0; at < table.length; at++) vertexOfNode[table[at]] = vertices[at];
  return nodes.map((node) => vertexOfNode[node]);
}

function pointsAt({ nodes }: Mesh, vertices: Int32Array): Float64Array {
  const points = new Float64Array(3 * vertices.length);
  for (let at = 0; at < vertices.length; at++) {
    const from = 3 * vertices[at];
    points[3 * at] = nodes[from];
    points[3 * at + 1] = nodes[from + 1];
    points[3 * at + 2] = nodes[from + 2];
  }
  return points;
}

/** The distinct nodes of each run of a sorted table, which they overwrite, and the places of each row's among them. */
function distinctNodes(
  sorted: Int32Array,
  size: number,
  nodeCount: number,
): Pick<CellRuns, "nodes" | "starts" | "places"> {
  const starts = new Int32Array(Math.ceil(sorted.length / (size * RUN_ROWS)) + 1);
  const places = new Uint8Array(sorted.length);
  const lastPlace = new Int32Array(nodeCount).fill(-1);
  let found = 0;
  for (let run = 0, at = 0; at < sorted.length; run++) {
    const start = found;
    for (const end = Math.min(at + RUN_ROWS * size, sorted.length) | 0; at < end; at++) {
      const node = sorted[at];
      if (lastPlace[node] < start) {
        lastPlace[node] = found;
        sorted[found++] = node;
      }
      places[at] = lastPlace[node] - start;
    }
    starts[run + 1] = found;
  }
  return { nodes: sorted.slice(0, found), starts, places };
}

/**
 * All rows of a block's table, whose nodes are below `nodeCount`, with near cells in one run whatever their order.
 * It pauses after each pass over the cells.
 */
export function* spatialRuns(
  mesh: Mesh,
  block: Block,
  table: Int32Array,
  nodeCount: number,
): Generator<undefined, CellRuns> {
  const size = (table.length / block.count) | 0;
  const ranks = spatialRanks(mesh, block);
  yield;
  const { rows, sorted } = sortedTable(table, ranks);
  yield;
  const { nodes, starts, places } = distinctNodes(sorted, size, nodeCount);
  yield;
  const points = pointsAt(mesh, verticesAt(nodes, block, table, nodeCount));
  yield;
  return withRowsOfNodes({ size, rows, nodes, points, starts, places });
}

function gatherRows(table: Int32Array, size: number, rows: Int32Array): Int32Array {
  const gathered = new Int32Array(rows.length * size);
  for (let at = 0; at < rows.length; at++) {
    for (let local = 0; local < size; local++) gathered[at * size + local] = table[rows[at] * size + local];
  }
  return gathered;
}

/** Some rows in the order given. A node is listed again for each row that has it. */
export function runsOfRows(mesh: Mesh, block: Block, table: Int32Array, rows: Int32Array): CellRuns {
  const size = (table.length / block.count) | 0;
  const nodes = gatherRows(table, size, rows);
  const vertices = table === block.vertices ? nodes : gatherRows(block.vertices, size, rows);
  const runLength = RUN_ROWS * size;
  const starts = new Int32Array(Math.ceil(rows.length / RUN_ROWS) + 1).map((_, run) =>
    Math.min(run * runLength, nodes.length),
  );
  const places = new Uint8Array(nodes.length);
  for (let at = 0; at < places.length; at++) places[at] = at % runLength;
  return withRowsOfNodes({ size, rows, nodes, points: pointsAt(mesh, vertices), starts, places });
}
