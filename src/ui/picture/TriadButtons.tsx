import type { ReactNode } from "react";
import type { Triad } from "../../core/scene/annotation/triad.ts";
import { lookAlong } from "../../store/camera-commands.ts";

/** A clear button over each tip of the triad, which is itself part of the drawing. */
export function TriadButtons({ triad }: { triad: Triad }): ReactNode {
  const [x, y] = triad.centre;
  return triad.tips.map(({ name, at: [left, top], nearness }, axis) => (
    <button
      key={"xyz"[axis]}
      type="button"
      className="triad-tip"
      aria-label={`Look along ${name}`}
      title={Math.hypot(left - x, top - y) < 0.01 ? "Look from the other side" : `Look along ${name}`}
      style={{ left, top, zIndex: Math.round(2 * (nearness + 1)) }}
      onClick={() => lookAlong(axis)}
    />
  ));
}
