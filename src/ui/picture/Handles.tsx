import type { ReactNode } from "react";
import type { Projection } from "../../core/scene/camera.ts";
import type { Picture } from "../../core/scene/picture.ts";
import { CutHandle } from "./CutHandle.tsx";

/** What can be dragged on a picture. */
export function Handles({ picture, projection }: { picture: Picture; projection: Projection }): ReactNode {
  const [{ plane }] = picture.layers;
  return plane && <CutHandle placement={picture.placement} plane={plane} projection={projection} />;
}
