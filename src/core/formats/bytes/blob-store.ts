/** Bytes that come piece by piece. They are kept in blobs, which a browser may move to disk. */
export class BlobStore {
  size = 0;
  private readonly pages: { start: number; blob: Blob }[] = [];

  append(pieces: readonly Uint8Array[]): void {
    const blob = new Blob(pieces as Uint8Array<ArrayBuffer>[]);
    this.pages.push({ start: this.size, blob });
    this.size += blob.size;
  }

  private slice(offset: number, end: number): Blob {
    const { pages } = this;
    const first = pages.findLastIndex(({ start }) => start <= offset);
    const pieces: Blob[] = [];
    for (let at = Math.max(first, 0); at < pages.length && pages[at].start < end; at++) {
      const { start, blob } = pages[at];
      pieces.push(blob.slice(Math.max(offset - start, 0), end - start));
    }
    return new Blob(pieces);
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    return new Uint8Array(await this.slice(offset, offset + length).arrayBuffer());
  }
}
