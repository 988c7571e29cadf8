import { useRef, useState } from "react";
import type { Vector } from "../../core/base/vector.ts";
import type { Pixel } from "../../core/figure/shapes.ts";
import type { Camera } from "../../core/scene/camera.ts";
import { cameraAfterDrag, cameraAfterZoom, type Viewport } from "../../store/navigation.ts";
import { studio } from "../../store/state.ts";
import { setCamera } from "../../store/view.ts";
import type { Gestures } from "./gestures.ts";

type Move = (viewport: Viewport, held: Vector | undefined) => Camera;

/** One press of the pointer on a picture in three dimensions. */
interface Grip {
  /** The point of the scene that was under the pointer. */
  held?: Vector;
  /** The moves that are made until the worker has found that point. They are then made again, about it. */
  early?: Move[];
  /** The camera that the last move gave. */
  latest: Camera;
  isReleased?: boolean;
}

interface CameraGestures extends Pick<Gestures, "press" | "release" | "drag" | "zoom"> {
  /** The point about which the picture is being turned. */
  readonly pivot: Vector | undefined;
}

/** Moves the camera so that the point under the pointer stays there. `hovered` is the last one that it passed over. */
export function useCameraGestures(
  viewport: Viewport | undefined,
  pointAt: (pixel: Pixel) => Promise<Vector | undefined>,
  hovered: Vector | undefined,
): CameraGestures {
  const latestGrip = useRef<Grip>(undefined);
  const [pivot, setPivot] = useState<Vector>();
  const activeGrip = (): Grip | undefined => (latestGrip.current?.isReleased ? undefined : latestGrip.current);

  const apply = (move: Move): void => {
    if (!viewport) return;
    const grip = activeGrip();
    // Several events may come between two renders, so each starts from the store's camera.
    const camera = move({ ...viewport, camera: studio().camera }, grip ? grip.held : hovered);
    if (grip) grip.latest = camera;
    grip?.early?.push(move);
    setCamera(camera);
  };

  const press = async (at: Pixel): Promise<void> => {
    if (!viewport || viewport.picture.placement.isFlat || viewport.picture.plot) return;
    const start = studio().camera;
    const early: Move[] = [];
    const grip: Grip = { early, latest: start };
    latestGrip.current = grip;
    const held = await pointAt(at);
    Object.assign(grip, { held, early: undefined });
    if (!held || early.length === 0 || latestGrip.current !== grip || studio().camera !== grip.latest) return;
    setCamera(early.reduce((camera, move) => move({ ...viewport, camera }, held), start));
  };

  return {
    pivot,
    press: (at) => void press(at),
    release: () => {
      if (latestGrip.current) latestGrip.current.isReleased = true;
      setPivot(undefined);
    },
    drag: (by, isPan) => {
      apply((from, held) => cameraAfterDrag(from, by, isPan, held));
      setPivot(isPan ? undefined : activeGrip()?.held);
    },
    zoom: (factor, anchor) => apply((from, held) => cameraAfterZoom(from, factor, anchor, held)),
  };
}
