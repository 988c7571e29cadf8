/** Lehmer's generator, for numbers in (0, 1). */
export function random(seed) {
  let state = seed + 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}
