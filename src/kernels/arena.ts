import type { AddressRange } from "./free-list.ts";
import { type HeapView, heap } from "./heap.ts";

interface ViewType<Kind extends HeapView> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, address: number, length: number): Kind;
}

/** Arrays in the heap that are freed together. The garbage collector never frees them, and none may outlive it. */
export class Arena {
  private readonly extents = new Map<number, AddressRange>();
  private readonly children: Arena[] = [];

  /** Its contents are arbitrary. Pages that are never written to cost nothing. */
  reserve<Kind extends HeapView>(Type: ViewType<Kind>, length: number): Kind {
    const extent = heap().allocate(Type.BYTES_PER_ELEMENT * length);
    this.extents.set(extent.start, extent);
    return new Type(heap().buffer, extent.start, length);
  }

  floats(length: number): Float64Array {
    return this.reserve<Float64Array>(Float64Array, length);
  }

  integers(length: number): Int32Array {
    return this.reserve<Int32Array>(Int32Array, length);
  }

  zeros(length: number): Float64Array {
    return this.floats(length).fill(0);
  }

  copy<Kind extends HeapView>(view: Kind): Kind {
    const copy = this.reserve(view.constructor as ViewType<Kind>, view.length);
    copy.set(view);
    return copy;
  }

  /** The array itself if it is in the heap, or else a copy that is. */
  adopt<Kind extends HeapView>(view: Kind): Kind {
    return heap().holds(view) ? view : this.copy(view);
  }

  /** Frees the end of an array that belongs to it, or to one of its children. */
  shorten<Kind extends HeapView>(view: Kind, length: number): Kind {
    heap().release(this.extentAt(view.byteOffset) as AddressRange, view.BYTES_PER_ELEMENT * length);
    return view.subarray(0, length) as Kind;
  }

  /** An arena that is released with this one, if not before. */
  child(): Arena {
    const child = new Arena();
    this.children.push(child);
    return child;
  }

  /** It can be used again afterwards. */
  release(): void {
    for (const child of this.children) child.release();
    for (const extent of this.extents.values()) heap().release(extent);
    this.extents.clear();
  }

  private extentAt(address: number): AddressRange | undefined {
    return this.extents.get(address) ?? this.children.map((child) => child.extentAt(address)).find(Boolean);
  }
}

/** Lends an arena to work that does not wait. */
export function withScratch<Result>(work: (scratch: Arena) => Result): Result {
  const scratch = new Arena();
  try {
    return work(scratch);
  } finally {
    scratch.release();
  }
}
