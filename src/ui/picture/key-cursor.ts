import { type FocusEvent, type KeyboardEvent, useState } from "react";
import { clamp } from "../../core/base/vector.ts";
import type { Pixel, Size } from "../../core/figure/shapes.ts";

const STEP_PIXELS = 10;
const DIRECTIONS: Record<string, Pixel> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

interface KeyCursor {
  readonly cursor: Pixel | undefined;
  onFocus(event: FocusEvent<HTMLElement>): void;
  onBlur(): void;
  onPointerDown(): void;
  onKeyDown(event: KeyboardEvent): void;
}

/** A pointer for the keyboard. It appears when Tab reaches the picture; after a click the arrows still step frames. */
export function useKeyCursor(
  size: Size | undefined,
  hover: (at: Pixel | undefined) => void,
  tap: (at: Pixel) => void,
): KeyCursor {
  const [cursor, setCursor] = useState<Pixel>();
  const place = (at: Pixel | undefined): void => {
    setCursor(at);
    hover(at);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!cursor || !size || event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = DIRECTIONS[event.key];
    if (direction) {
      const moved = (axis: number, side: number): number =>
        clamp(cursor[axis] + STEP_PIXELS * direction[axis], 0, side);
      place([moved(0, size.width), moved(1, size.height)]);
    } else if (event.key === "Enter") tap(cursor);
    else return;
    event.preventDefault();
  };
  return {
    cursor,
    onFocus: ({ currentTarget }) => {
      if (size && currentTarget.matches(":focus-visible")) place([size.width / 2, size.height / 2]);
    },
    onBlur: () => cursor && place(undefined),
    onPointerDown: () => setCursor(undefined),
    onKeyDown,
  };
}
