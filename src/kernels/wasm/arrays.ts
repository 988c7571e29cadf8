// Typed views of the heap. They have no length and no checks, and the host allocates all of them.

@unmanaged
@final
export class Items<Item> {
  @inline
  @operator("[]")
  get(index: i32): Item {
    return load<Item>(changetype<usize>(this) + ((index as usize) << alignof<Item>()));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: Item): void {
    store<Item>(changetype<usize>(this) + ((index as usize) << alignof<Item>()), value);
  }

  /** The items from `index` on. */
  @inline
  from(index: i32): Items<Item> {
    return changetype<Items<Item>>(changetype<usize>(this) + ((index as usize) << alignof<Item>()));
  }

  /** Two doubles, as SIMD lanes. */
  @inline
  pair(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((index as usize) << 3));
  }

  @inline
  setPair(index: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((index as usize) << 3), value);
  }

  /** One double, in both lanes. */
  @inline
  splat(index: i32): v128 {
    return v128.load64_splat(changetype<usize>(this) + ((index as usize) << 3));
  }

  @inline
  swap(first: i32, second: i32): void {
    const kept = this[first];
    this[first] = this[second];
    this[second] = kept;
  }
}

export type Floats = Items<f64>;
export type Ints = Items<i32>;
export type Bytes = Items<i8>;

/** A length, followed by the items. */
@unmanaged
@final
export class List<Item> {
  length: i32;

  @inline
  @operator("[]")
  get(index: i32): Item {
    return load<Item>(changetype<usize>(this) + 4 * index, 4);
  }
}

/** Records of one class, laid end to end. */
@unmanaged
@final
export class Table<Row> {
  @inline
  @operator("[]")
  get(index: i32): Row {
    return changetype<Row>(changetype<usize>(this) + index * offsetof<Row>());
  }
}

// On shared memory, the instructions that fill and copy are calls into the engine, and slower than these loops.

export function clear(target: Floats, count: i32): void {
  for (let at = 1; at < count; at += 2) target.setPair(at - 1, f64x2.splat(0));
  if (count & 1) target[count - 1] = 0;
}

export function copy(target: Floats, source: Floats, count: i32): void {
  for (let at = 1; at < count; at += 2) target.setPair(at - 1, source.pair(at - 1));
  if (count & 1) target[count - 1] = source[count - 1];
}

export function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** total + a · b */
export function multiplyAdd(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}

/** Shell's sort with Knuth's gaps, which is insertion on the short lists that are usual here. */
export function sort<Item>(items: Items<Item>, count: i32): void {
  let gap = 1;
  while (12 * gap < count) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let next = gap; next < count; next++) {
      const item = items[next];
      let place = next;
      for (; place >= gap && items[place - gap] > item; place -= gap) items[place] = items[place - gap];
      items[place] = item;
    }
  }
}
