import { InputError } from "../../base/errors.ts";
import type { Task } from "../../base/task.ts";
import { counted } from "../../base/wording.ts";
import { readNumbers } from "../bytes/numbers.ts";
import { HASH, parseNumber, type Scanner } from "../bytes/scanner.ts";
import { parseFactor, parseProductSpace, type StoredFactor } from "./constitution.ts";
import { keywordAt } from "./keywords.ts";

/** One `field` section as read, before its mesh is at hand. */
export interface FieldRecord {
  readonly line: number;
  /** Several for a product of spaces. */
  readonly factors: readonly StoredFactor[];
  readonly values: Float64Array;
  /** Whether all of one component comes before the next, as in old files. */
  readonly blocked: boolean;
  /** The scalar fields that an `mfield` is made of. */
  readonly components?: readonly FieldRecord[];
}

const MAX_COMPONENTS = 9;

/** The next mark's name, consumed, if a mark comes next. */
export function readMark(scanner: Scanner): string | undefined {
  return scanner.peek() === HASH ? scanner.word("a mark").slice(1) : undefined;
}

function onThisLine<Result>(scanner: Scanner, parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    if (error instanceof InputError && error.place.line === undefined) scanner.fail(error.message);
    throw error;
  }
}

function readHeader(scanner: Scanner, version: number): { factors: StoredFactor[]; count: number } {
  if (version === 1) {
    const count = scanner.natural("the number of values");
    const mesh = scanner.word("the name of the mesh");
    const basis = scanner.word("the approximation");
    return { count, factors: [onThisLine(scanner, () => parseFactor(basis, mesh))] };
  }
  let factors: StoredFactor[] | undefined;
  let count: number | undefined;
  scanner.expect("header");
  while (!scanner.accept("end")) {
    if (scanner.accept("size")) count = scanner.natural("the number of values");
    else if (!scanner.accept("constitution")) scanner.failExpecting('"constitution", "size" or "end header"');
    else factors = onThisLine(scanner, () => parseProductSpace(scanner.restOfLine()));
  }
  scanner.expect("header");
  if (!factors || count === undefined) scanner.fail('The header needs both "constitution" and "size".');
  return { factors, count };
}

async function readPlainField(scanner: Scanner, task: Task): Promise<FieldRecord> {
  scanner.expect("field");
  const version = scanner.natural("the version number");
  const { line } = scanner;
  if (version < 1 || version > 3) scanner.fail(`Field format version ${version} is unknown: versions 1 to 3 exist.`);
  const { factors, count } = readHeader(scanner, version);
  const values = await readNumbers(scanner, count, "value", task);

  const after = { position: scanner.position, line: scanner.line };
  if (parseNumber(scanner.peekWord()) !== undefined) {
    scanner.fail(`More numbers follow than the ${counted(count, "value")} that the header declares.`);
  }
  Object.assign(scanner, after);
  return { line, factors, values, blocked: version === 2 };
}

/** The old way to store a vector: one scalar field per component. */
async function readMultiField(scanner: Scanner, task: Task): Promise<FieldRecord> {
  scanner.expect("mfield");
  scanner.natural("the version number");
  const count = scanner.natural("the number of components");
  if (count < 1 || count > MAX_COMPONENTS) scanner.fail(`An mfield cannot have ${count} components.`);
  const parts: FieldRecord[] = [];
  while (parts.length < count) {
    readMark(scanner);
    const part = await readPlainField(scanner, task);
    if (part.values.length !== (parts[0] ?? part).values.length) {
      scanner.fail("The components of this mfield have different sizes.", part.line);
    }
    parts.push(part);
  }
  const [{ line, factors, values: first }] = parts;
  const values = new Float64Array(count * first.length);
  for (const [index, part] of parts.entries()) values.set(part.values, index * first.length);
  const valued = count === 1 ? factors[0].valued : "vector";
  return { line, factors: [{ ...factors[0], valued }], values, blocked: true, components: parts };
}

/** Reads a `field` or `mfield` section if one comes next. */
export async function readFieldRecord(scanner: Scanner, task: Task): Promise<FieldRecord | undefined> {
  const keyword = keywordAt(scanner);
  if (keyword === "field") return readPlainField(scanner, task);
  return keyword === "mfield" ? readMultiField(scanner, task) : undefined;
}
