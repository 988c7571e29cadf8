import "../styles/layers.css";
import type { ReactNode } from "react";
import type { Vector } from "../../core/base/vector.ts";
import type { Projection } from "../../core/scene/camera.ts";
import type { Layer, Picture } from "../../core/scene/picture.ts";
import { chosenInLayer, setLayerOptions } from "../../store/layers.ts";
import { activePane, studio } from "../../store/state.ts";
import { CutHandle } from "./CutHandle.tsx";
import { PointHandle } from "./PointHandle.tsx";

function planeKey({ plane, view }: Layer): string | undefined {
  return plane && view.visible ? JSON.stringify([plane.origin, view.slices || plane.normal]) : undefined;
}

/** Of the layers that have one plane, those that only follow another's are left to follow it. */
function movePlane({ layers }: Picture, index: number, origin: Vector): void {
  for (const [other, layer] of layers.entries()) {
    const chosen = chosenInLayer(activePane(studio()), other);
    const isOwn = other === index || chosen?.cut || chosen?.origin;
    if (isOwn && planeKey(layer) === planeKey(layers[index])) setLayerOptions(other, { origin });
  }
}

/** What can be dragged on a picture: each plane once, and each seed. */
export function Handles({ picture, projection }: { picture: Picture; projection: Projection }): ReactNode {
  const { placement, layers } = picture;
  const common = { placement, projection };
  const keys = layers.map(planeKey);
  return layers.flatMap(({ plane, seed, view }, index) => {
    const onMove = (origin: Vector): void => movePlane(picture, index, origin);
    const handles: ReactNode[] = [];
    const [key, seedKey] = [`plane ${index}`, `seed ${index}`];
    if (plane && keys[index] && keys.indexOf(keys[index]) === index) {
      handles.push(
        view.slices ? (
          <PointHandle
            key={key}
            label="Meeting point of the slices"
            className="cut-handle"
            point={plane.origin}
            onMove={onMove}
            {...common}
          />
        ) : (
          <CutHandle key={key} plane={plane} onMove={onMove} {...common} />
        ),
      );
    }
    if (seed && view.visible && !placement.revolution) {
      const moveSeed = (point: Vector): void => setLayerOptions(index, { seed: point });
      handles.push(
        <PointHandle
          key={seedKey}
          label="Seed of the streamlines"
          className="cut-handle seed"
          point={seed.centre}
          onMove={moveSeed}
          {...common}
        />,
      );
    }
    return handles;
  });
}
