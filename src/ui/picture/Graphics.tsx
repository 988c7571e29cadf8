import { MonitorX } from "lucide-react";
import { Component, type ComponentProps, type ReactNode, useState } from "react";
import { memo } from "../../core/base/memo.ts";
import { probeLimits } from "../../render/limits.ts";
import { PictureCanvas } from "../../render/PictureCanvas.tsx";

type CanvasProps = ComponentProps<typeof PictureCanvas>;

const NO_WEBGL =
  "This browser offers no WebGL 2, which pictures need. Turn on hardware acceleration, or restart or update the browser.";

const firstLimits = memo(probeLimits);

/** A canvas that cannot get a context throws, which must not take the rest of the studio with it. */
class CanvasBoundary extends Component<{ children: ReactNode; onFailed(fault: string): void }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override componentDidCatch(error: Error): void {
    this.props.onFailed(`The picture could not be drawn: ${error.message}`);
  }

  override render(): ReactNode {
    return this.state.hasFailed ? null : this.props.children;
  }
}

/** A pane's canvas, and the message that covers it while its picture is incomplete. */
export function useGraphics(
  scene: CanvasProps["scene"],
  picker: CanvasProps["picker"],
): { canvas: ReactNode; message: ReactNode } {
  const [{ attempt, limits }, setContext] = useState(() => ({ attempt: 0, limits: firstLimits() }));
  const [drawnFault, setFault] = useState<string>();
  const fault = limits ? drawnFault : NO_WEBGL;
  const retry = (): void => {
    setContext({ attempt: attempt + 1, limits: probeLimits() });
    setFault(undefined);
  };
  const canvas = limits && (
    <CanvasBoundary key={attempt} onFailed={setFault}>
      <PictureCanvas scene={scene} picker={picker} limits={limits} onDrawn={setFault} />
    </CanvasBoundary>
  );
  const message = scene && fault && (
    <div className="pane-message" role="alert">
      <MonitorX />
      <p>{fault}</p>
      <p className="muted">Your work is unharmed. Plots, numbers and the SVG export of flat pictures still work.</p>
      <button type="button" className="primary" onClick={retry}>
        Draw again
      </button>
    </div>
  );
  return { canvas, message };
}
