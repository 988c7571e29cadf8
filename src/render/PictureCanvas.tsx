import { Canvas, useThree } from "@react-three/fiber";
import { memo, type ReactNode, type Ref, useEffect, useImperativeHandle } from "react";
import type { Pixel } from "../core/scene/camera.ts";
import type { Target } from "../worker/protocol.ts";
import { pick } from "./pick.ts";
import { Scene, type SceneProps } from "./Scene.tsx";

export type Picker = (pixel: Pixel) => Target | undefined;

export const RENDERER_OPTIONS = { antialias: true, alpha: false, preserveDrawingBuffer: true } as const;

interface Props {
  readonly scene: Omit<SceneProps, "ratio"> | undefined;
  readonly picker: Ref<Picker>;
}

function Contents({ scene: props, picker }: Props): ReactNode {
  const gl = useThree((state) => state.gl);
  const scene = useThree((state) => state.scene);
  const invalidate = useThree((state) => state.invalidate);
  const ratio = useThree((state) => state.viewport.dpr);
  useImperativeHandle(picker, () => (pixel: Pixel) => props && pick(gl, scene, props, pixel));
  useEffect(() => {
    // three.js uploads everything again by itself; it only has to be asked to draw.
    const redraw = (): void => invalidate();
    gl.domElement.addEventListener("webglcontextrestored", redraw);
    return () => gl.domElement.removeEventListener("webglcontextrestored", redraw);
  }, [gl, invalidate]);
  return props && <Scene {...props} ratio={ratio} />;
}

/** Memoised, so that hovering and other changes around it draw nothing. */
export const PictureCanvas = memo((props: Props): ReactNode => {
  return (
    <Canvas
      className="picture"
      frameloop="demand"
      flat
      linear
      dpr={[1, 2]}
      gl={RENDERER_OPTIONS}
      resize={{ debounce: 0 }}
      style={{ position: "absolute", inset: 0, visibility: props.scene ? "visible" : "hidden" }}
    >
      <Contents {...props} />
    </Canvas>
  );
});

export function hasWebGl(): boolean {
  const context = document.createElement("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return context !== null;
}
