export function innerProduct(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index] * b[index];
  return total;
}

export function euclideanNorm(vector: Float64Array): number {
  return Math.sqrt(innerProduct(vector, vector));
}

/** target += factor · source */
export function addMultiple(target: Float64Array, source: Float64Array, factor: number): Float64Array {
  for (let index = 0; index < target.length; index++) target[index] += factor * source[index];
  return target;
}

export function allZero(vector: Float64Array): boolean {
  for (let index = 0; index < vector.length; index++) if (vector[index] !== 0) return false;
  return true;
}

export function gather(source: Float64Array, positions: Int32Array): Float64Array {
  const gathered = new Float64Array(positions.length);
  for (let index = 0; index < positions.length; index++) gathered[index] = source[positions[index]];
  return gathered;
}

export function allFinite(vector: Float64Array): boolean {
  let total = 0;
  for (let index = 0; index < vector.length; index++) total += 0 * vector[index];
  return total === 0;
}

/** Entries in (-1, 1) from Lehmer's generator, so that every run gives the same answer. */
export function pseudoRandomVector(size: number, seed: number): Float64Array {
  const vector = new Float64Array(size);
  let state = 1 + ((seed * 1_103_515_245) % 2_147_483_646);
  for (let index = 0; index < size; index++) {
    state = (state * 48_271) % 2_147_483_647;
    vector[index] = state / 1_073_741_824 - 1;
  }
  return vector;
}
