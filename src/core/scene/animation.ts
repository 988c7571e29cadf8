// Pictures that move by themselves: a mode that swings, and the texture of a flow.
import { addScaled } from "../base/vector.ts";
import type { Label, Picture } from "./picture.ts";

export const PERIOD_SECONDS = 1.6;

export function isAnimated({ view, layers }: Picture): boolean {
  return view.swing || layers.some(({ drawables }) => drawables.some(({ style }) => style.isFlowTexture));
}

/** The picture after a share of its period. At 0 a mode is at its peak. */
export function atPhase(picture: Picture, phase: number): Picture {
  if (!isAnimated(picture)) return picture;
  if (!picture.view.swing) return { ...picture, phase };
  const swing = Math.cos(2 * Math.PI * phase);
  const swung = (label: Label): Label =>
    label.moved ? { ...label, position: addScaled(label.position, label.moved, swing - 1) } : label;
  return { ...picture, phase, placement: { ...picture.placement, swing }, labels: picture.labels.map(swung) };
}
