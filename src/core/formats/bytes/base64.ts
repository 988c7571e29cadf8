const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const [BLANK, PADDING, FOREIGN] = [-1, -2, -3];

const SEXTETS = Int8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  if (ALPHABET.includes(character)) return ALPHABET.indexOf(character);
  return character === "=" ? PADDING : /\s/.test(character) ? BLANK : FOREIGN;
});

/** Returns the next `length` bytes, or nothing if fewer are left. */
export type ByteTaker = (length: number) => Uint8Array | undefined;

/** Decodes as far as is asked. Padding may come anywhere, as where VTK encodes a header and its data apart. */
export function base64Taker(text: Uint8Array): ByteTaker {
  const state = { at: 0, bits: 0, bitCount: 0 };
  return (length: number): Uint8Array | undefined => {
    let { at, bits, bitCount } = state;
    if (length > text.length - at) return undefined;
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length; at++) {
      const sextet = at < text.length ? SEXTETS[text[at]] : FOREIGN;
      if (sextet === FOREIGN) return undefined;
      if (sextet === PADDING) bitCount = 0;
      if (sextet < 0) continue;
      bits = ((bits << 6) | sextet) & 0xffff;
      bitCount += 6;
      if (bitCount >= 8) {
        bitCount -= 8;
        bytes[filled++] = bits >> bitCount;
      }
    }
    Object.assign(state, { at, bits, bitCount });
    return bytes;
  };
}

export function rawTaker(bytes: Uint8Array): ByteTaker {
  let at = 0;
  return (length: number): Uint8Array | undefined => {
    at += length;
    return at <= bytes.length ? bytes.subarray(at - length, at) : undefined;
  };
}

const BYTES_PER_PIECE = 3 * 65_536;
const CODES = new TextEncoder().encode(ALPHABET);

/** In pieces, so that a large array is never held as one string. */
export function* base64Text(bytes: Uint8Array): Iterable<string> {
  for (let from = 0; from < bytes.length; from += BYTES_PER_PIECE) {
    const piece = bytes.subarray(from, from + BYTES_PER_PIECE);
    const text = new Uint8Array(4 * Math.ceil(piece.length / 3));
    for (let at = 0, filled = 0; at < piece.length; at += 3) {
      const bits = (piece[at] << 16) | ((piece[at + 1] ?? 0) << 8) | (piece[at + 2] ?? 0);
      for (let shift = 18; shift >= 0; shift -= 6) text[filled++] = CODES[(bits >> shift) & 63];
    }
    yield new TextDecoder().decode(text.fill("=".charCodeAt(0), Math.ceil((4 * piece.length) / 3)));
  }
}

/** The alphabet for URLs, without padding (RFC 4648, section 5). */
export function toBase64Url(bytes: Uint8Array): string {
  return [...base64Text(bytes)].join("").replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Decodes a whole text, with or without white space and final padding. It returns nothing if that is not base 64. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  const codes = new TextEncoder().encode(text);
  let sextets = 0;
  for (let at = 0; at < codes.length; at++) {
    if (SEXTETS[codes[at]] === FOREIGN) return undefined;
    if (SEXTETS[codes[at]] >= 0) sextets++;
  }
  // One character more than a whole group cannot encode a byte.
  if (sextets % 4 === 1) return undefined;
  return base64Taker(codes)(Math.floor((3 * sextets) / 4)) as Uint8Array<ArrayBuffer> | undefined;
}

export function fromBase64Url(text: string): Uint8Array<ArrayBuffer> | undefined {
  return fromBase64(text.replaceAll("-", "+").replaceAll("_", "/"));
}
