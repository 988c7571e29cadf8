import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/wording.ts";
import { indexOfText } from "../bytes/binary.ts";
import { decodeText } from "../bytes/decode.ts";
import { LINE_FEED } from "../bytes/scanner.ts";
import { findHeader } from "../header.ts";
import { limitMessage, MAX_FILE_NESTING, MAX_FILES } from "../limits.ts";

export interface XmlElement {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  /** Where its tag begins in the file. */
  readonly offset: number;
  /** The parts of text directly inside it, as bytes of the file. */
  readonly texts: Uint8Array[];
}

const [OPEN, CLOSE, DOUBLE_QUOTE, SINGLE_QUOTE] = [..."<>\"'"].map((character) => character.charCodeAt(0));
const MAX_TAG_BYTES = 65_536;
const MAX_ELEMENTS = 10 * MAX_FILES;
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

function unescaped(text: string): string {
  return text.replace(/&(lt|gt|amp|quot|apos|#\d{1,6}|#x[\da-fA-F]{1,5});/g, (_, name: string) =>
    name[0] === "#" ? String.fromCodePoint(Number(name.replace("#", "0"))) : ENTITIES[name],
  );
}

export function childElements({ children }: XmlElement, name: string): XmlElement[] {
  return children.filter((child) => child.name === name);
}

/**
 * The XML of a VTK file. General parsers cannot serve, because raw binary data may follow `<AppendedData>`. It
 * stops there, and expands no entities but the predefined ones.
 */
export class XmlFile {
  readonly root: XmlElement;
  /** From the underscore that follows `<AppendedData>` on. */
  appended: { readonly element: XmlElement; readonly bytes: Uint8Array } | undefined;

  constructor(readonly bytes: Uint8Array) {
    this.root = this.parse();
  }

  lineAt(offset: number): number {
    return this.bytes.subarray(0, offset).reduce((line, byte) => line + Number(byte === LINE_FEED), 1);
  }

  fail({ offset }: Pick<XmlElement, "offset">, message: string): never {
    throw new InputError(message, { line: this.lineAt(offset) });
  }

  child(parent: XmlElement, name: string): XmlElement {
    return childElements(parent, name)[0] ?? this.fail(parent, `<${parent.name}> lacks its <${name}>.`);
  }

  /** An attribute of so many finite numbers. It must be there unless there is a `fallback`. */
  numbers(element: XmlElement, name: string, count: number, fallback?: number[]): number[] {
    const text = element.attributes.get(name)?.trim();
    if (!text) return fallback ?? this.fail(element, `<${element.name}> lacks its ${name}.`);
    const numbers = text.split(/\s+/).map(Number);
    if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
    const hint = /\d,\d/.test(text) ? " Write decimals with a point, not a comma." : "";
    return this.fail(
      element,
      `${name} needs ${count === 1 ? "a number" : `${count} numbers`}, not ${quote(text)}.${hint}`,
    );
  }

  count(element: XmlElement, name: string, noun: string, fallback?: number): number {
    const [count] = this.numbers(element, name, 1, fallback === undefined ? undefined : [fallback]);
    if (!Number.isInteger(count) || count < 0) this.fail(element, `${name} cannot be ${count}.`);
    const tooLarge = noun === "byte" ? undefined : limitMessage(count, noun);
    return tooLarge ? this.fail(element, tooLarge) : count;
  }

  private failAtEnd(): never {
    return this.fail({ offset: this.bytes.length - 1 }, "The file ends in the middle of its XML. Is it truncated?");
  }

  private tagEnd(start: number): number {
    const { bytes } = this;
    if (bytes[start + 1] === "!".charCodeAt(0) && bytes[start + 2] === "-".charCodeAt(0)) {
      const end = indexOfText(bytes, "-->", start);
      return end < 0 ? this.failAtEnd() : end + 2;
    }
    let quoting = 0;
    for (let at = start; at < bytes.length; at++) {
      if (at - start > MAX_TAG_BYTES) this.fail({ offset: start }, "This tag is never closed.");
      if (bytes[at] === CLOSE && !quoting) return at;
      if (bytes[at] === quoting) quoting = 0;
      else if (!quoting && (bytes[at] === DOUBLE_QUOTE || bytes[at] === SINGLE_QUOTE)) quoting = bytes[at];
    }
    return this.failAtEnd();
  }

  private parse(): XmlElement {
    const { bytes } = this;
    const open: XmlElement[] = [];
    for (let at = findHeader(bytes)?.position ?? -1, count = 0; ; count++) {
      const offset = at < 0 ? -1 : bytes.indexOf(OPEN, at);
      if (offset < 0) this.failAtEnd();
      const parent = open.at(-1);
      parent?.texts.push(bytes.subarray(at, offset));
      at = this.tagEnd(offset) + 1;
      const tag = decodeText(bytes.subarray(offset + 1, at - 1));
      if (/^[!?]/.test(tag)) continue;
      if (tag[0] === "/") {
        if (tag.slice(1).trim() !== parent?.name)
          this.fail({ offset }, `Expected </${parent?.name}>, but found ${quote(`<${tag}>`)}.`);
        open.pop();
        if (open.length === 0) return parent;
        continue;
      }
      const tooLarge =
        limitMessage(open.length, "nested tag", MAX_FILE_NESTING) ?? limitMessage(count, "tag", MAX_ELEMENTS);
      if (tooLarge) this.fail({ offset }, tooLarge);
      const pairs = [...tag.matchAll(/\s([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)];
      const attributes = new Map(pairs.map(([, key, double, single]) => [key, unescaped(double ?? single)]));
      const element = { name: /^[^\s/]*/.exec(tag)?.[0] ?? "", attributes, children: [], offset, texts: [] };
      parent?.children.push(element);
      if (element.name === "AppendedData") {
        this.appended = { element, bytes: bytes.subarray(bytes.indexOf("_".charCodeAt(0), at) + 1 || bytes.length) };
        return open[0];
      }
      if (!tag.endsWith("/")) open.push(element);
      else if (!parent) return element;
    }
  }
}
