import type { AddressRange } from "./free-list.ts";
import { type HeapView, heap } from "./heap.ts";

interface ViewType<Kind extends HeapView> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, address: number, length: number): Kind;
}

/** Arrays in the heap that are freed together. The garbage collector never frees them, and none may outlive it. */
export class Arena {
  private readonly blocks = new Map<number, AddressRange>();
  private readonly children: Arena[] = [];

  /** Allocates without initialising. Pages that are never written to take no physical memory. */
  reserve<Kind extends HeapView>(Type: ViewType<Kind>, length: number): Kind {
    const block = heap().allocate(Type.BYTES_PER_ELEMENT * length);
    this.blocks.set(block.start, block);
    return new Type(heap().buffer, block.start, length);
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
  ensureInHeap<Kind extends HeapView>(view: Kind): Kind {
    return heap().contains(view) ? view : this.copy(view);
  }

  /** Frees the end of an array that belongs to it, or to one of its children. */
  truncate<Kind extends HeapView>(view: Kind, length: number): Kind {
    heap().release(this.blockAt(view.byteOffset) as AddressRange, view.BYTES_PER_ELEMENT * length);
    return view.subarray(0, length) as Kind;
  }

  /** An arena that is released with this one, if not before. */
  child(): Arena {
    const child = new Arena();
    this.children.push(child);
    return child;
  }

  /** Frees all arrays. The arena can be used again afterwards. */
  release(): void {
    for (const child of this.children) child.release();
    for (const block of this.blocks.values()) heap().release(block);
    this.blocks.clear();
  }

  private blockAt(address: number): AddressRange | undefined {
    return this.blocks.get(address) ?? this.children.map((child) => child.blockAt(address)).find(Boolean);
  }
}

/** Runs synchronous work with a temporary arena. */
export function withScratch<Result>(work: (scratch: Arena) => Result): Result {
  const scratch = new Arena();
  try {
    return work(scratch);
  } finally {
    scratch.release();
  }
}
