/** The few instructions that kernels use, in WebAssembly's binary encoding. */
const SIMD_OPCODES = {
  splat: 20,
  equal: 71,
  notEqual: 72,
  less: 73,
  lessOrEqual: 75,
  and: 78,
  or: 80,
  bitselect: 82,
  floor: 117,
  allTrue: 195,
  shiftRight: 205,
  addIntegers: 206,
  abs: 236,
  negate: 237,
  sqrt: 239,
  add: 240,
  subtract: 241,
  multiply: 242,
  divide: 243,
  /** These give their first operand unless the second is strictly smaller, or larger. */
  pseudoMin: 246,
  pseudoMax: 247,
} as const;

type SimdInstruction = keyof typeof SIMD_OPCODES;

/** Sizes in bytes: of a double, and of a SIMD vector, which holds a double in each of its two lanes. */
export const DOUBLE_BYTES = 8;
export const VECTOR_BYTES = 16;

const I32 = 0x7f;
const F64 = 0x7c;
const V128 = 0x7b;
const SIMD_PREFIX = 0xfd;
const END = 0x0b;
const SHARED_MEMORY = 0x03;
/** The function's parameters and the integer locals come before the vector locals. */
const INTEGER_LOCALS = 12;

/** LEB128, the variable-length encoding of integers. */
function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...unsigned(Math.floor(value / 128))];
}

/** Signed LEB128, for a value that is not negative. */
function signed(value: number): number[] {
  return value < 64 ? [value] : [(value % 128) + 128, ...signed(Math.floor(value / 128))];
}

function sized(bytes: number[]): number[] {
  return unsigned(bytes.length).concat(bytes);
}

function list(items: number[][]): number[] {
  return unsigned(items.length).concat(...items);
}

function text(name: string): number[] {
  return sized([...new TextEncoder().encode(name)]);
}

/** Writes one function, `run`, of three integers, that works on pairs of doubles in an imported memory. */
export class FunctionWriter {
  /** The locals that hold the function's parameters. */
  readonly parameters = [0, 1, 2];
  private code: number[] = [];
  private readonly imports: { name: string; arity: number }[] = [];
  private integers = this.parameters.length;
  private vectors = 0;

  newInteger(): number {
    return this.integers++;
  }

  newVector(): number {
    return INTEGER_LOCALS + this.vectors++;
  }

  get(local: number): this {
    return this.emit(0x20, ...unsigned(local));
  }

  set(local: number): this {
    return this.emit(0x21, ...unsigned(local));
  }

  integer(value: number): this {
    return this.emit(0x41, ...signed(value));
  }

  /** target = source + amount, for integer locals. */
  offset(target: number, source: number, amount: number): this {
    return this.get(source).integer(amount).emit(0x6a).set(target);
  }

  /** The 32-bit integer at the address in `pointer`, plus `offset`. */
  loadInteger(pointer: number, offset: number): this {
    return this.get(pointer).emit(0x28, 2, ...unsigned(offset));
  }

  addIntegers(): this {
    return this.emit(0x6a);
  }

  constant(value: number): this {
    return this.emit(SIMD_PREFIX, 12, ...new Uint8Array(Float64Array.of(value, value).buffer));
  }

  simd(instruction: SimdInstruction): this {
    return this.emit(SIMD_PREFIX, ...unsigned(SIMD_OPCODES[instruction]));
  }

  /** The pair of doubles at the address in `pointer`, plus `offset`. */
  load(pointer: number, offset: number): this {
    return this.get(pointer).emit(SIMD_PREFIX, 0, 4, ...unsigned(offset));
  }

  /** One double, in both lanes. */
  loadSplat(pointer: number, offset: number): this {
    return this.get(pointer).emit(SIMD_PREFIX, 10, 3, ...unsigned(offset));
  }

  store(pointer: number, offset: number, value: () => void): this {
    this.get(pointer);
    value();
    return this.emit(SIMD_PREFIX, 11, 4, ...unsigned(offset));
  }

  /** A double for each lane, from its own pointer. */
  gather([first, second]: readonly number[], offset: number): this {
    this.get(second).loadSplat(first, offset);
    return this.emit(SIMD_PREFIX, 87, 3, ...unsigned(offset), 1);
  }

  /** Adds each lane of a vector local to the double at its own pointer. The two may be the same. */
  scatterAdd(pointers: readonly number[], offset: number, local: number): this {
    for (const [lane, pointer] of pointers.entries()) {
      this.get(pointer).loadSplat(pointer, offset).get(local).simd("add");
      this.emit(SIMD_PREFIX, 91, 3, ...unsigned(offset), lane);
    }
    return this;
  }

  /** Calls a function of JavaScript's `Math` on each lane of some vector locals. */
  callPerLane(name: keyof Math & string, operands: readonly number[]): this {
    if (!this.imports.some((known) => known.name === name)) this.imports.push({ name, arity: operands.length });
    const index = this.imports.findIndex((known) => known.name === name);
    for (const lane of [0, 1]) {
      for (const operand of operands) this.get(operand).emit(SIMD_PREFIX, 33, lane);
      this.emit(0x10, ...unsigned(index));
      if (lane === 0) this.simd("splat");
    }
    return this.emit(SIMD_PREFIX, 34, 1);
  }

  /** Runs `body` as many times as the local `counter` says, which must be at least once. */
  countDown(counter: number, body: () => void): this {
    this.emit(0x03, 0x40);
    body();
    return this.get(counter).integer(1).emit(0x6b).set(counter).get(counter).emit(0x0d, 0, END);
  }

  /** Runs `body` unless both lanes of the mask in a vector local are set. */
  unlessAllLanes(mask: number, body: () => void): this {
    this.get(mask).simd("allTrue").emit(0x45, 0x04, 0x40);
    body();
    return this.emit(END);
  }

  /** Inserts the instructions of `write` at the start of the function. */
  prepend(write: () => void): void {
    const rest = this.code;
    this.code = [];
    write();
    this.code = this.code.concat(rest);
  }

  /** Encodes the module. `instantiateGenerated` supplies its imports: `env.memory`, and functions from `math`. */
  finish(): Uint8Array<ArrayBuffer> {
    const signature = (parameters: number[], results: number[]): number[] => [
      0x60,
      ...sized(parameters),
      ...sized(results),
    ];
    const types = [signature([I32, I32, I32], []), signature([F64], [F64]), signature([F64, F64], [F64])];
    const imports = this.imports.map(({ name, arity }) => [...text("math"), ...text(name), 0x00, arity]);
    const memory = [...text("env"), ...text("memory"), 0x02, SHARED_MEMORY, 0x01, ...unsigned(65_536)];
    const locals = list([
      [INTEGER_LOCALS - this.parameters.length, I32],
      [...unsigned(this.vectors), V128],
    ]);
    const sections: [number, number[][]][] = [
      [1, types],
      [2, [...imports, memory]],
      [3, [[0]]],
      [7, [[...text("run"), 0x00, ...unsigned(imports.length)]]],
      [10, [sized(locals.concat(this.code, END))]],
    ];
    const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
    return Uint8Array.from(header.concat(...sections.map(([id, items]) => [id].concat(sized(list(items))))));
  }

  private emit(...bytes: number[]): this {
    this.code.push(...bytes);
    return this;
  }
}
