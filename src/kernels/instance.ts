import { Unsupported } from "./support.ts";
import binary from "./wasm/index.ts?assemblyscript";

export type KernelFunction = (...numbers: number[]) => number | undefined;

/** What a thread supplies to the kernels as imports. */
export interface KernelHost {
  readonly memory: WebAssembly.Memory;
  /** From 0, which is the thread that owns the heap. */
  readonly thread: number;
  /** See `wasm/host.ts`. */
  shareUpdate?(update: number, tasks: number): void;
}

const MAX_PROGRAMS = 512;

let compiled: WebAssembly.Module | undefined;

function kernelModule(): WebAssembly.Module {
  try {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(binary), (character) => character.charCodeAt(0)));
    return compiled;
  } catch (error) {
    if (!(error instanceof WebAssembly.CompileError)) throw error;
    throw new Unsupported(
      `Computing needs WebAssembly with SIMD, which this browser refuses (${error.message}). Use Safari 16.4 or later, or a current Firefox or Chrome.`,
    );
  }
}

/** Compiles a module that `core/compiler` has generated, and returns its function. */
export function instantiateGenerated(code: Uint8Array<ArrayBuffer>, memory: WebAssembly.Memory): KernelFunction {
  // In a browser without SIMD this fails first, with a message that says so.
  kernelModule();
  const math = Math as unknown as WebAssembly.ModuleImports;
  return new WebAssembly.Instance(new WebAssembly.Module(code), { env: { memory }, math }).exports
    .run as KernelFunction;
}

/** Each thread compiles a generated program on first use, from its code in the heap. */
function programRunner(memory: WebAssembly.Memory): KernelFunction {
  const programs = new Map<number, KernelFunction>();
  return (id, code, length, constants, records, pairCount) => {
    let program = programs.get(id);
    if (!program) {
      if (programs.size === MAX_PROGRAMS) programs.clear();
      program = instantiateGenerated(new Uint8Array(memory.buffer, code >>> 0, length).slice(), memory);
      programs.set(id, program);
    }
    return program(constants, records, pairCount);
  };
}

/** One thread's kernels, by name. */
export function instantiate({ memory, thread, shareUpdate = () => {} }: KernelHost): Record<string, KernelFunction> {
  const imports = { env: { memory }, host: { thread, shareUpdate, runProgram: programRunner(memory) } };
  return new WebAssembly.Instance(kernelModule(), imports).exports as Record<string, KernelFunction>;
}
