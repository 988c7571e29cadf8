import { type ReactNode, useRef } from "react";
import { clamp } from "../../core/base/vector.ts";

interface Props {
  readonly label: string;
  readonly size: number;
  readonly limits: readonly [number, number];
  /** On the top edge of its panel, instead of the right one. */
  readonly isOnTop?: boolean;
  onResize(size: number): void;
}

const KEY_STEPS: Record<string, number> = { ArrowLeft: -24, ArrowDown: -24, ArrowRight: 24, ArrowUp: 24 };

export function Splitter({ label, size, limits, isOnTop, onResize }: Props): ReactNode {
  const dragOffset = useRef(0);
  const along = ({ clientX, clientY }: { clientX: number; clientY: number }): number => (isOnTop ? -clientY : clientX);
  return (
    <hr
      className={isOnTop ? "splitter on-top" : "splitter"}
      tabIndex={0}
      aria-label={label}
      aria-orientation={isOnTop ? "horizontal" : "vertical"}
      aria-valuenow={size}
      aria-valuemin={limits[0]}
      aria-valuemax={limits[1]}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
        dragOffset.current = along(event) - size;
      }}
      onPointerMove={(event) =>
        event.currentTarget.hasPointerCapture(event.pointerId) &&
        onResize(clamp(along(event) - dragOffset.current, ...limits))
      }
      onKeyDown={(event) => {
        if (!(event.key in KEY_STEPS)) return;
        event.preventDefault();
        onResize(clamp(size + KEY_STEPS[event.key], ...limits));
      }}
    />
  );
}
