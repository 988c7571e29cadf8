import { Move } from "lucide-react";
import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef } from "react";
import { addScaled, clamp, type Vector, vectorOf } from "../../core/base/vector.ts";
import type { Pixel } from "../../core/figure/shapes.ts";
import { magnificationAt, type Projection, projectPoint } from "../../core/scene/camera.ts";
import { fromScene, type ScenePlacement, toScene } from "../../core/scene/picture.ts";
import { roundedPoint } from "./CutHandle.tsx";

const KEY_STEPS: Record<string, Pixel> = {
  ArrowLeft: [-8, 0],
  ArrowRight: [8, 0],
  ArrowUp: [0, -8],
  ArrowDown: [0, 8],
};

interface Props {
  readonly label: string;
  readonly className: string;
  /** In the mesh's coordinates. */
  readonly point: Vector;
  readonly placement: ScenePlacement;
  readonly projection: Projection;
  onMove(point: Vector): void;
}

/** Dragging it moves a point parallel to the screen, within the box of the scene. */
export function PointHandle({ label, className, point, placement, projection, onMove }: Props): ReactNode {
  const start = useRef<{ pointer: Pixel; point: Vector }>(undefined);
  const [x, y] = projectPoint(projection, toScene(placement, point));
  const move = (from: Vector, [dx, dy]: Pixel): void => {
    const inScene = toScene(placement, from);
    const pixel = 1 / magnificationAt(projection, inScene);
    const moved = addScaled(addScaled(inScene, projection.right, dx * pixel), projection.up, -dy * pixel);
    const { min, max } = placement.box;
    const inside = vectorOf(moved.map((part, axis) => clamp(part, min[axis], max[axis])));
    onMove(roundedPoint(placement, fromScene(placement, inside)));
  };
  const onPointerMove = ({ currentTarget, pointerId, clientX, clientY }: PointerEvent): void => {
    const { current } = start;
    if (current && currentTarget.hasPointerCapture(pointerId))
      move(current.point, [clientX - current.pointer[0], clientY - current.pointer[1]]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!(event.key in KEY_STEPS) || event.shiftKey) return;
    event.preventDefault();
    move(point, KEY_STEPS[event.key]);
  };
  return (
    <button
      type="button"
      className={className}
      aria-label={label}
      title={`${label}: drag it, or use the arrow keys`}
      style={{ left: x, top: y }}
      onPointerDown={({ currentTarget, pointerId, clientX, clientY }) => {
        currentTarget.setPointerCapture(pointerId);
        start.current = { pointer: [clientX, clientY], point };
      }}
      onPointerMove={onPointerMove}
      onKeyDown={onKeyDown}
    >
      <Move />
    </button>
  );
}
