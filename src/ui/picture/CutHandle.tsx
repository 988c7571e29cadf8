import { MoveHorizontal } from "lucide-react";
import { type PointerEvent, type ReactNode, useRef } from "react";
import { addScaled, boxCorners, clamp, dot, subtract, type Vector, vectorOf } from "../../core/base/vector.ts";
import { type Projection, projectPoint } from "../../core/scene/camera.ts";
import { fromScene, type Plane, type ScenePlacement, toScene } from "../../core/scene/picture.ts";

/** Where the plane is along its normal, from the middle of the mesh, and how far it can go. */
export function planeTravel(
  placement: ScenePlacement,
  { origin, normal }: Plane,
): { offset: number; low: number; high: number } {
  const offsets = boxCorners(placement.box).map((corner) =>
    dot(subtract(fromScene(placement, corner), placement.centre), normal),
  );
  return {
    offset: dot(subtract(origin, placement.centre), normal),
    low: Math.min(...offsets),
    high: Math.max(...offsets),
  };
}

/** With no more digits than a drag can set. */
export function roundedPoint({ size }: ScenePlacement, point: Vector): Vector {
  const step = 10 ** Math.floor(Math.log10(size / 1000));
  return vectorOf(point.map((part) => Number((step * Math.round(part / step)).toPrecision(14))));
}

/** The origin of the plane at some offset, but short of the ends, where it would miss the mesh. */
export function originAt(placement: ScenePlacement, plane: Plane, offset: number): Vector {
  const { low, high } = planeTravel(placement, plane);
  const margin = 10 ** Math.floor(Math.log10(placement.size / 1000));
  return roundedPoint(placement, addScaled(placement.centre, plane.normal, clamp(offset, low + margin, high - margin)));
}

interface Props {
  readonly placement: ScenePlacement;
  readonly plane: Plane;
  readonly projection: Projection;
  onMove(origin: Vector): void;
}

/** Dragging it slides the plane along its normal. */
export function CutHandle({ placement, plane, projection, onMove }: Props): ReactNode {
  const moveTo = (wanted: number): void => onMove(originAt(placement, plane, wanted));
  const dragOffset = useRef(0);
  const { offset, low, high } = planeTravel(placement, plane);
  const [x, y] = projectPoint(projection, toScene(placement, addScaled(placement.centre, plane.normal, offset)));
  const across = [dot(plane.normal, projection.right), -dot(plane.normal, projection.up)];
  // Seen end on, the normal has no direction on the screen, so dragging goes sideways.
  const [dx, dy] = Math.hypot(...across) > 0.2 ? across : [1, 0];
  const travelOf = ({ clientX, clientY }: PointerEvent): number =>
    (placement.size * (clientX * dx + clientY * dy)) / (projection.pixelsPerUnit * (dx * dx + dy * dy));
  return (
    <div
      className="cut-handle"
      role="slider"
      tabIndex={0}
      aria-label="Cutting plane"
      title="Drag to move the cutting plane"
      aria-valuenow={offset}
      aria-valuemin={low}
      aria-valuemax={high}
      style={{ left: x, top: y, rotate: `${Math.atan2(dy, dx)}rad` }}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        dragOffset.current = travelOf(event) - offset;
      }}
      onPointerMove={(event) =>
        event.currentTarget.hasPointerCapture(event.pointerId) && moveTo(travelOf(event) - dragOffset.current)
      }
      onKeyDown={({ key }) =>
        key.startsWith("Arrow") && moveTo(offset + ((/Up|Right/.test(key) ? 1 : -1) * (high - low)) / 50)
      }
    >
      <MoveHorizontal />
    </div>
  );
}
