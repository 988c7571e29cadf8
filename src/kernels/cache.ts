import { Arena } from "./arena.ts";
import { heap } from "./heap.ts";

interface Entry {
  readonly key: readonly unknown[];
  readonly arena: Arena;
  readonly value: unknown;
}

const MAX_OWNERS = 16;

/** The most recent owner comes last. */
const owners = new Map<object, Map<string, Entry>>();

/** The most recent owner's entries may be in use, so they are never evicted. */
function evictOldest(): boolean {
  if (owners.size < 2) return false;
  const [[owner, entries]] = owners;
  for (const { arena } of entries.values()) arena.release();
  return owners.delete(owner);
}

function entriesOf(owner: object): Map<string, Entry> {
  const entries = owners.get(owner) ?? new Map<string, Entry>();
  owners.delete(owner);
  owners.set(owner, entries);
  if (owners.size > MAX_OWNERS) evictOldest();
  heap().evict = evictOldest;
  return entries;
}

export function evictFromHeap(owner: object, name: string): void {
  const entries = entriesOf(owner);
  entries.get(name)?.arena.release();
  entries.delete(name);
}

/**
 * Caches a value in the heap for as long as every item of its key stays the same. Allocations for other owners may
 * evict it, so ask for it again after working for another owner, and after any `await`.
 */
export function cachedInHeap<Value>(
  owner: object,
  name: string,
  key: readonly unknown[],
  build: (arena: Arena) => Value,
): Value {
  const known = entriesOf(owner).get(name);
  if (known?.key.length === key.length && known.key.every((item, at) => item === key[at])) return known.value as Value;
  evictFromHeap(owner, name);
  const arena = new Arena();
  try {
    const value = build(arena);
    entriesOf(owner).set(name, { key, arena, value });
    return value;
  } catch (error) {
    arena.release();
    throw error;
  }
}
