const PAGE_BYTES = 65_536;
/** Just under the 4 GiB that 32-bit addresses reach. */
export const HEAP_LIMIT = 65_000 * PAGE_BYTES;

function withinMemory<Result>(reserve: () => Result): Result {
  try {
    return reserve();
  } catch {
    throw new RangeError("WebAssembly is out of memory");
  }
}

/**
 * A WebAssembly memory that grows on request. Growing replaces its views, so never keep one across `ensure`.
 * It also detaches a buffer, after which V8 checks every typed array on the thread at every access. So a heap
 * starts generously: pages that are never touched cost nothing.
 */
export class Heap {
  readonly memory: WebAssembly.Memory;
  floats: Float64Array;
  integers: Int32Array;
  /** The first free address. Allocation only moves it up; setting it back frees what lies above. */
  top = 0;

  constructor(expectedBytes: number) {
    const maximum = HEAP_LIMIT / PAGE_BYTES;
    const initial = Math.min(Math.ceil(expectedBytes / PAGE_BYTES) + 1, maximum);
    this.memory = withinMemory(() => new WebAssembly.Memory({ initial, maximum }));
    this.floats = new Float64Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }

  ensure(bytes: number): void {
    const missing = bytes - this.floats.byteLength;
    if (missing <= 0) return;
    const spare = Math.max(Math.min(bytes / 8, HEAP_LIMIT - bytes - PAGE_BYTES), 0);
    withinMemory(() => this.memory.grow(Math.ceil((missing + spare) / PAGE_BYTES)));
    this.floats = new Float64Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }

  /** Gives the address of that many bytes, aligned for SIMD. */
  allocate(bytes: number): number {
    const address = Math.ceil(this.top / 16) * 16;
    this.ensure(address + bytes);
    this.top = address + bytes;
    return address;
  }
}

/** Compiles a kernel module on first use, and links it to a heap. */
export function kernelLoader<Kernels>(base64: string): (heap: Heap) => Kernels {
  let module: WebAssembly.Module | undefined;
  return (heap: Heap): Kernels => {
    module ??= new WebAssembly.Module(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
    return new WebAssembly.Instance(module, { env: { memory: heap.memory } }).exports as Kernels;
  };
}
