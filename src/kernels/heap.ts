import { type AddressRange, FreeList } from "./free-list.ts";
import { requireWebAssembly, Unsupported } from "./support.ts";

const PAGE_BYTES = 65_536;
/** Just under the 4 GiB that 32-bit addresses reach. */
const MAX_PAGES = 65_000;
/** About 16 MB, which still solves a small problem. */
const MIN_PAGES = 250;
const GROWTH_PAGES = 512;
/** Whole cache lines, which two threads then never share. */
const ALIGNMENT = 64;
/** SIMD loads may go this far beyond an array. */
const OVERREAD = 128;
/** The lowest addresses belong to the pool of threads. */
const RESERVED_BYTES = 4096;

export type HeapView = Float64Array | Int32Array | Int8Array | Uint8Array;

export class OutOfMemory extends RangeError {
  constructor(
    readonly neededBytes: number,
    /** Absent if the device refused memory below the heap's limit. */
    readonly limitBytes?: number,
  ) {
    super("WebAssembly is out of memory");
  }
}

/** Shared even where no other thread can have it, because growing it then leaves earlier views valid. */
function createMemory(): { memory: WebAssembly.Memory; limit: number } {
  requireWebAssembly("Computing");
  for (let maximum = MAX_PAGES; maximum >= MIN_PAGES; maximum >>= 1) {
    try {
      return { memory: new WebAssembly.Memory({ initial: 1, maximum, shared: true }), limit: maximum * PAGE_BYTES };
    } catch {
      // Phones reserve less address space.
    }
  }
  throw new Unsupported("This browser gives the solver no memory. Close other tabs, or restart the browser.");
}

/** The one WebAssembly memory in which all kernels work. Allocate from it through an `Arena`. */
class Heap {
  readonly memory: WebAssembly.Memory;
  readonly limit: number;
  buffer: ArrayBufferLike;
  usedBytes = 0;
  /** Frees one cached item when memory runs out, and returns whether there was one. */
  evict: (() => boolean) | undefined;
  private readonly freeList: FreeList;
  private readonly buffers = new WeakSet<ArrayBufferLike>();

  constructor() {
    ({ memory: this.memory, limit: this.limit } = createMemory());
    this.freeList = new FreeList(RESERVED_BYTES, this.limit - OVERREAD);
    this.buffer = this.memory.buffer;
    this.buffers.add(this.buffer);
  }

  /** The sizes of the free blocks in order of address, after evicting cached items until `bytes` are free in all. */
  freeBlockSizes(bytes: number): number[] {
    while (this.limit - this.usedBytes < bytes && this.evict?.()) {}
    return this.freeList.lengths;
  }

  contains(view: HeapView): boolean {
    return this.buffers.has(view.buffer);
  }

  allocate(bytes: number): AddressRange {
    const block = this.freeList.allocate(aligned(bytes));
    if (block && this.growTo(block.end + OVERREAD)) {
      this.usedBytes += block.end - block.start;
      return block;
    }
    if (block) this.freeList.free(block);
    if (this.evict?.()) return this.allocate(bytes);
    throw new OutOfMemory(this.usedBytes + bytes, block ? undefined : this.limit);
  }

  /** Frees a block, except for its first `keptBytes`. */
  release(block: AddressRange, keptBytes?: number): void {
    const start = block.start + (keptBytes === undefined ? 0 : aligned(keptBytes));
    this.freeList.free({ start, end: block.end });
    this.usedBytes -= block.end - start;
    block.end = start;
  }

  private growTo(end: number): boolean {
    const size = this.buffer.byteLength;
    if (end <= size) return true;
    const needed = Math.ceil((end - size) / PAGE_BYTES);
    const preferred = Math.min(Math.max(needed, GROWTH_PAGES), (this.limit - size) / PAGE_BYTES);
    return this.grow(preferred) || this.grow(needed);
  }

  private grow(pages: number): boolean {
    try {
      this.memory.grow(pages);
    } catch {
      return false;
    }
    this.buffer = this.memory.buffer;
    this.buffers.add(this.buffer);
    return true;
  }
}

function aligned(bytes: number): number {
  return Math.max(Math.ceil(bytes / ALIGNMENT), 1) * ALIGNMENT;
}

let current: Heap | undefined;

/** Unlike `heap`, it never makes one, and so cannot fail. */
export function existingHeap(): Heap | undefined {
  return current;
}

export function heap(): Heap {
  current ??= new Heap();
  return current;
}
