import { Canvas, useThree } from "@react-three/fiber";
import { memo, type ReactNode, type Ref, useEffect, useImperativeHandle } from "react";
import type { Pixel } from "../core/figure/shapes.ts";
import type { PickTarget } from "../session/view/requests.ts";
import { CONTEXT_LOST } from "./graphics-monitor.ts";
import type { GraphicsLimits } from "./limits.ts";
import { pick } from "./pick.ts";
import { Scene, type SceneProps } from "./Scene.tsx";

export type Picker = (pixel: Pixel) => PickTarget | undefined;

export const RENDERER_OPTIONS = { antialias: true, alpha: false, preserveDrawingBuffer: true } as const;

/** More device pixels in a pixel would cost time and show nothing new. */
const MAX_RATIO = 2;

interface Props {
  readonly scene: Omit<SceneProps, "ratio"> | undefined;
  readonly picker: Ref<Picker>;
  readonly limits: GraphicsLimits;
  /** Called after each draw, with the reason if the picture is incomplete. */
  onDrawn(fault: string | undefined): void;
}

function Contents({ scene: props, picker, onDrawn }: Props): ReactNode {
  const gl = useThree((state) => state.gl);
  const scene = useThree((state) => state.scene);
  const invalidate = useThree((state) => state.invalidate);
  const ratio = useThree((state) => state.viewport.dpr);
  useImperativeHandle(picker, () => (pixel: Pixel) => props && pick(gl, scene, props, pixel));
  useEffect(() => {
    // three.js uploads everything again by itself; it only has to be asked to draw.
    const redraw = (): void => invalidate();
    const listening = new AbortController();
    gl.domElement.addEventListener("webglcontextrestored", redraw, listening);
    gl.domElement.addEventListener("webglcontextlost", () => onDrawn(CONTEXT_LOST), listening);
    return () => listening.abort();
  }, [gl, invalidate, onDrawn]);
  return props && <Scene {...props} ratio={ratio} onDrawn={onDrawn} />;
}

/** Memoised, so that hovering and other changes around it draw nothing. */
export const PictureCanvas = memo((props: Props): ReactNode => {
  const { width = 1, height = 1 } = props.scene?.window ?? {};
  const maxRatio = Math.min(MAX_RATIO, props.limits.canvas / Math.max(width, height));
  return (
    <Canvas
      className="picture"
      frameloop="demand"
      flat
      linear
      dpr={[Math.min(1, maxRatio), maxRatio]}
      gl={RENDERER_OPTIONS}
      resize={{ debounce: 0 }}
      style={{ position: "absolute", inset: 0, visibility: props.scene ? "visible" : "hidden" }}
    >
      <Contents {...props} />
    </Canvas>
  );
});
