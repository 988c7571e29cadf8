export interface AddressRange {
  start: number;
  end: number;
}

/** A first-fit allocator of address ranges. It prefers low addresses, whose pages are already in use. */
export class FreeList {
  /** In increasing order, and never adjacent. */
  private readonly gaps: AddressRange[];

  constructor(start: number, end: number) {
    this.gaps = [{ start, end }];
  }

  /** The lengths of the gaps, lowest first. */
  get lengths(): number[] {
    return this.gaps.map(({ start, end }) => end - start);
  }

  allocate(length: number): AddressRange | undefined {
    const index = this.gaps.findIndex(({ start, end }) => end - start >= length);
    if (index < 0) return undefined;
    const gap = this.gaps[index];
    const taken = { start: gap.start, end: gap.start + length };
    gap.start = taken.end;
    if (gap.start === gap.end) this.gaps.splice(index, 1);
    return taken;
  }

  free({ start, end }: AddressRange): void {
    if (start === end) return;
    const { gaps } = this;
    const index = gaps.findLastIndex((gap) => gap.start < start) + 1;
    if (gaps[index]?.start === end) gaps[index].start = start;
    else gaps.splice(index, 0, { start, end });
    if (index > 0 && gaps[index - 1].end === start) gaps[index - 1].end = gaps.splice(index, 1)[0].end;
  }
}
