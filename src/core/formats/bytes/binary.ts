/** The types of numbers in binary files, by VTK's names, with their sizes in bytes. */
export const SCALAR_SIZES = {
  Int8: 1,
  UInt8: 1,
  Int16: 2,
  UInt16: 2,
  Int32: 4,
  UInt32: 4,
  Int64: 8,
  UInt64: 8,
  Float32: 4,
  Float64: 8,
} as const;

export type ScalarType = keyof typeof SCALAR_SIZES;

export function dataViewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function readScalar(view: DataView, at: number, type: ScalarType, isLittleEndian: boolean): number {
  switch (type) {
    case "Float64":
      return view.getFloat64(at, isLittleEndian);
    case "Float32":
      return view.getFloat32(at, isLittleEndian);
    case "Int32":
      return view.getInt32(at, isLittleEndian);
    case "UInt32":
      return view.getUint32(at, isLittleEndian);
    case "Int16":
      return view.getInt16(at, isLittleEndian);
    case "UInt16":
      return view.getUint16(at, isLittleEndian);
    case "Int8":
      return view.getInt8(at);
    case "UInt8":
      return view.getUint8(at);
    default: {
      const high = view.getInt32(isLittleEndian ? at + 4 : at, isLittleEndian);
      const low = view.getUint32(isLittleEndian ? at : at + 4, isLittleEndian);
      return (type === "Int64" ? high : high >>> 0) * 2 ** 32 + low;
    }
  }
}

/** As many numbers as the bytes hold. */
export function decodeScalars(bytes: Uint8Array, type: ScalarType, isLittleEndian: boolean): Float64Array {
  const view = dataViewOf(bytes);
  const size = SCALAR_SIZES[type];
  const values = new Float64Array(Math.floor(bytes.length / size));
  for (let at = 0; at < values.length; at++) values[at] = readScalar(view, at * size, type, isLittleEndian);
  return values;
}

/** Bits are packed from the highest of each byte. */
export function decodeBits(bytes: Uint8Array, count: number): Float64Array {
  return new Float64Array(count).map((_, at) => (bytes[at >> 3] >> (7 - (at & 7))) & 1);
}

/** Where some ASCII text next occurs, or -1. */
export function indexOfText(bytes: Uint8Array, text: string, from: number = 0): number {
  const codes = new TextEncoder().encode(text);
  for (let at = bytes.indexOf(codes[0], from); at >= 0; at = bytes.indexOf(codes[0], at + 1)) {
    if (codes.every((code, offset) => bytes[at + offset] === code)) return at;
  }
  return -1;
}
