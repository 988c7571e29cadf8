declare module "lz4js" {
  /** Gives the position in `target` after the last byte. */
  export function decompressBlock(
    source: Uint8Array,
    target: Uint8Array,
    from: number,
    length: number,
    to: number,
  ): number;
}
