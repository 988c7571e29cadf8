/** A map for each key in turn, so that a look-up builds no string. */
interface Trie<Result> {
  readonly children: Map<unknown, Trie<Result>>;
  known?: { readonly result: Result };
}

/**
 * Memoises `build(owner, ...keys)` for as long as `owner` lives. Meshes and spaces stay plain data, and what derives
 * from them is built on first use.
 */
export function memoPerObject<Owner extends object, Keys extends (string | number | boolean)[], Result>(
  build: (owner: Owner, ...keys: Keys) => Result,
): (owner: Owner, ...keys: Keys) => Result {
  const owners = new WeakMap<Owner, Trie<Result>>();
  return (owner: Owner, ...keys: Keys): Result => {
    let node = owners.get(owner);
    if (!node) {
      node = { children: new Map() };
      owners.set(owner, node);
    }
    for (const key of keys) {
      const child: Trie<Result> | undefined = node.children.get(key);
      if (!child) node.children.set(key, { children: new Map() });
      node = child ?? (node.children.get(key) as Trie<Result>);
    }
    node.known ??= { result: build(owner, ...keys) };
    return node.known.result;
  };
}

/** Memoises `build(...keys)` permanently: for small tables with few distinct keys. */
export function memo<Keys extends (string | number | boolean)[], Result>(
  build: (...keys: Keys) => Result,
): (...keys: Keys) => Result {
  const memoized = memoPerObject((_owner: object, ...keys: Keys) => build(...keys));
  return (...keys: Keys): Result => memoized(build, ...keys);
}

/** A least-recently-used cache whose entries' sizes fit a budget. The newest entry always stays. */
export class BoundedCache<Key, Value> {
  private readonly entries = new Map<Key, Value>();
  private size = 0;

  constructor(
    private readonly budget: number,
    private readonly sizeOf: (value: Value) => number = () => 1,
  ) {}

  get(key: Key): Value | undefined {
    const value = this.entries.get(key);
    if (value !== undefined) {
      this.entries.delete(key);
      this.entries.set(key, value);
    }
    return value;
  }

  set(key: Key, value: Value): Value {
    this.delete(key);
    this.entries.set(key, value);
    this.size += this.sizeOf(value);
    for (const oldest of this.entries.keys()) {
      if (this.size <= this.budget || oldest === key) break;
      this.delete(oldest);
    }
    return value;
  }

  getOrCreate(key: Key, build: () => Value): Value {
    return this.get(key) ?? this.set(key, build());
  }

  private delete(key: Key): void {
    const value = this.entries.get(key);
    if (value === undefined) return;
    this.size -= this.sizeOf(value);
    this.entries.delete(key);
  }
}
