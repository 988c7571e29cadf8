import { CELLS } from "../element/cell.ts";
import type { Mesh } from "./mesh.ts";

/** Odd numbers with no pattern, from Marsaglia's xorshift. */
function randomKeys(count: number): Int32Array {
  const keys = new Int32Array(count);
  for (let at = 0, state = 88_675_123; at < count; at++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    keys[at] = state | 1;
  }
  return keys;
}

/**
 * Flags each vertex that is the lowest of some unpaired side. Every side toggles a signature of about
 * 60 bits at its lowest vertex, so paired sides cancel.
 */
export function openVertices(mesh: Mesh): Uint8Array {
  const keys = randomKeys(2 * mesh.vertexCount);
  const signatures = new Int32Array(2 * mesh.vertexCount);
  for (const { type, vertices } of mesh.cells) {
    if (type === "tetrahedron") {
      toggleTetrahedra(signatures, keys, vertices);
      continue;
    }
    for (const side of CELLS[type].parts[mesh.mapDimension - 1]) {
      toggleSignatures(signatures, keys, vertices, CELLS[type].vertices.length, side.vertices);
    }
  }
  const isOpen = new Uint8Array(mesh.vertexCount);
  for (let at = 0; at < signatures.length; at++) if (signatures[at] !== 0) isOpen[at >> 1] = 1;
  return isOpen;
}

function toggleSignatures(
  signatures: Int32Array,
  keys: Int32Array,
  vertices: Int32Array,
  size: number,
  corners: readonly number[],
): void {
  const { length } = corners;
  for (let start = 0; start < vertices.length; start += size) {
    let lowest = vertices[start + corners[0]];
    let low = keys[2 * lowest];
    let high = keys[2 * lowest + 1];
    for (let corner = 1; corner < length; corner++) {
      const vertex = vertices[start + corners[corner]];
      lowest = Math.min(lowest, vertex);
      low = Math.imul(low, keys[2 * vertex]);
      high = Math.imul(high, keys[2 * vertex + 1]);
    }
    signatures[2 * lowest] ^= low;
    signatures[2 * lowest + 1] ^= high;
  }
}

/** The same for all four faces at once. Three of them share the lowest vertex of the cell. */
function toggleTetrahedra(signatures: Int32Array, keys: Int32Array, vertices: Int32Array): void {
  for (let start = 0; start < vertices.length; start += 4) {
    const low = Math.min(vertices[start], vertices[start + 1]);
    const high = Math.max(vertices[start], vertices[start + 1]);
    const otherLow = Math.min(vertices[start + 2], vertices[start + 3]);
    const otherHigh = Math.max(vertices[start + 2], vertices[start + 3]);
    const a = 2 * Math.min(low, otherLow);
    const b = 2 * Math.max(low, otherLow);
    const c = 2 * Math.min(high, otherHigh);
    const d = 2 * Math.max(high, otherHigh);
    for (let half = 0; half < 2; half++) {
      const ab = Math.imul(keys[a + half], keys[b + half]);
      const cd = Math.imul(keys[c + half], keys[d + half]);
      signatures[a + half] ^=
        Math.imul(ab, keys[c + half]) ^ Math.imul(ab, keys[d + half]) ^ Math.imul(keys[a + half], cd);
      signatures[Math.min(b, c) + half] ^= Math.imul(keys[b + half], cd);
    }
  }
}
