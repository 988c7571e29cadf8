const PAGE_BYTES = 65_536;
/** Just under the 4 GiB that 32-bit addresses reach. */
export const HEAP_LIMIT = 65_000 * PAGE_BYTES;

/** A WebAssembly memory that grows on request. Growing replaces its views, so never keep one across `ensure`. */
export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: 1, maximum: HEAP_LIMIT / PAGE_BYTES });
  floats = new Float64Array(this.memory.buffer);
  integers = new Int32Array(this.memory.buffer);
  /** The first free address. Allocation only moves it up; setting it back frees what lies above. */
  top = 0;

  ensure(bytes: number): void {
    const missing = bytes - this.floats.byteLength;
    if (missing <= 0) return;
    const spare = Math.max(Math.min(bytes / 8, HEAP_LIMIT - bytes - PAGE_BYTES), 0);
    try {
      this.memory.grow(Math.ceil((missing + spare) / PAGE_BYTES));
    } catch {
      throw new RangeError("WebAssembly is out of memory");
    }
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
