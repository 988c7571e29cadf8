import "../styles/camera.css";
import { Columns2, Crosshair, Plus, Ruler, Scan, Tent } from "lucide-react";
import { memo, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { memoPerObject } from "../../core/base/memo.ts";
import { THEMES } from "../../core/figure/colour-maps.ts";
import type { Pixel } from "../../core/figure/shapes.ts";
import { atPhase, isAnimated } from "../../core/scene/animation.ts";
import { layoutOf } from "../../core/scene/annotation/layout.ts";
import { triadOf } from "../../core/scene/annotation/triad.ts";
import { projectPoint } from "../../core/scene/camera.ts";
import type { Picture } from "../../core/scene/picture.ts";
import type { Picker } from "../../render/PictureCanvas.tsx";
import type { PointReading } from "../../session/view/requests.ts";
import { useAnimation } from "../../store/animation.ts";
import { COMMANDS } from "../../store/commands.ts";
import type { Viewport } from "../../store/navigation.ts";
import { paneName } from "../../store/painting.ts";
import { EMPTY_PANE, itemOf, updatePane, useStudio } from "../../store/state.ts";
import { activatePane, applyTool, fit } from "../../store/view.ts";
import { viewer } from "../../store/viewer-worker.ts";
import { CommandButton } from "../controls/buttons.tsx";
import { useLatest, useSize } from "../controls/hooks.ts";
import { pickNode } from "../teaching/pick-node.ts";
import { useCameraGestures } from "./camera-gestures.ts";
import { DrawingView } from "./DrawingView.tsx";
import { useGraphics } from "./Graphics.tsx";
import { useGestures } from "./gestures.ts";
import { Handles } from "./Handles.tsx";
import { useKeyCursor } from "./key-cursor.ts";
import { PaneMessage } from "./PaneMessage.tsx";
import { usePaneDrawing } from "./pane-drawing.ts";
import { Readout } from "./Readout.tsx";
import { TriadButtons } from "./TriadButtons.tsx";
import { targetAt } from "./target.ts";
import { useThumbnail } from "./thumbnail.ts";

/** Letters that can be read from the back of a hall. On a phone they would leave no room for the picture. */
const PRESENTING_LETTERING = 1.5;
const PHONE_WIDTH = 760;

const TOOL_HINTS = { probe: "Click to pin a probe. Esc when done.", line: "Click the two ends of the line." };

/** How often in a period the value under the pointer is read while a mode swings. */
const READINGS_PER_PERIOD = 12;

let pictureCount = 0;
const serialOf = memoPerObject((_picture: Picture): number => ++pictureCount);

/** It changes when the value under the pointer may have. A moving texture changes none. */
function readingKey({ picture, camera, size }: Viewport, pointer: Pixel, phase: number): string {
  const instant = picture.view.swing ? Math.floor(READINGS_PER_PERIOD * phase) : 0;
  return JSON.stringify([pointer, camera, size, serialOf(picture), instant]);
}

const Tools = memo(function Tools(): ReactNode {
  const tool = useStudio((state) => state.tool);
  return (
    <div className="tools" role="toolbar" aria-label="Picture tools">
      <CommandButton command={COMMANDS.fit} icon={Scan} />
      <CommandButton command={COMMANDS.probe} icon={Crosshair} />
      <CommandButton command={COMMANDS.line} icon={Ruler} />
      <CommandButton command={COMMANDS.meshBasis} icon={Tent} />
      <CommandButton command={COMMANDS.compare} icon={Columns2} />
      {tool && <span>{TOOL_HINTS[tool]}</span>}
    </div>
  );
});

export function PaneView({ index, hasTools }: { index: number; hasTools: boolean }): ReactNode {
  const pane = useStudio(({ panes }) => panes[index] ?? EMPTY_PANE);
  const isActive = useStudio(({ activePane }) => activePane === index);
  const title = useStudio((state) => state.panes.length > 1 && itemOf(state, pane)?.name);
  const camera = useStudio((state) => state.camera);
  const ends = useStudio((state) => state.line);
  const tool = useStudio((state) => state.tool);
  const theme = THEMES[useStudio((state) => state.theme)];
  const surface = useRef<HTMLDivElement>(null);
  const picker = useRef<Picker>(null);
  const measured = useSize(surface);
  const lettering = useStudio(({ isPresenting }) =>
    isPresenting && innerWidth >= PHONE_WIDTH ? PRESENTING_LETTERING : 1,
  );
  const size = useMemo(() => measured && { ...measured, lettering }, [measured, lettering]);
  const [pointer, setPointer] = useState<Pixel>();
  useEffect(() => updatePane(index, { size }), [index, size]);

  const phase = useAnimation((state) => (pane.picture && isAnimated(pane.picture) ? state.phase : 0));
  const picture = useMemo(() => pane.picture && atPhase(pane.picture, phase), [pane.picture, phase]);
  const viewport = useMemo(() => picture && size && { picture, camera, size }, [picture, camera, size]);
  const still = useMemo(
    () => pane.picture && size && { picture: pane.picture, camera, size },
    [pane.picture, camera, size],
  );
  const drawing = usePaneDrawing(still, picture, ends, theme);
  const layout = useMemo(
    () => (still && !still.picture.plot ? layoutOf(still.picture, still.camera, still.size) : undefined),
    [still],
  );
  const scene = useMemo(
    () =>
      layout &&
      picture &&
      size && { picture, projection: layout.projection, theme, window: { left: 0, top: 0, ...size } },
    [layout, picture, size, theme],
  );
  const triad = useMemo(() => still && layout && triadOf(still.picture, layout), [still, layout]);

  const graphics = useGraphics(scene, picker);

  // An animation never stops changing, so its thumbnail is whichever frame is shown.
  const isPlaying = useStudio((state) => state.isPlaying);
  const look = useMemo(() => still && [still, theme, ends], [still, theme, ends]);
  useThumbnail(
    surface,
    hasTools && index === 0 && (isPlaying ? pane.item && !!drawing : look),
    drawing,
    theme.background,
  );

  const readAt = async (pixel: Pixel | undefined): Promise<PointReading | undefined> => {
    const target = viewport && pixel && targetAt(viewport, pixel, picker.current);
    return target && viewer.read(paneName(index), target);
  };
  const reading = useLatest(still && pointer ? readingKey(still, pointer, phase) : "", () => readAt(pointer));
  const tap = (at: Pixel): void =>
    void readAt(at).then((found) => {
      // On a picture of space and time, a probe is a point of the line.
      if (found && tool) applyTool(picture?.subject.ordinate ? [found.position[0], 0, 0] : found.position);
      else if (viewport?.picture.dots) pickNode(viewport, at, found);
      else setPointer(at);
    });
  const { cursor, ...keyHandlers } = useKeyCursor(size, setPointer, tap);
  const { pivot, ...moves } = useCameraGestures(still, async (at) => (await readAt(at))?.drawnAt, reading?.drawnAt);
  useGestures(surface, { ...moves, hover: setPointer, tap, doubleTap: () => tool || fit() });
  const pivotAt = pivot && layout && projectPoint(layout.projection, pivot);

  return (
    <section
      className={`pane${isActive && title ? " active" : ""}`}
      aria-label={`View ${index + 1}`}
      aria-busy={pane.isPainting}
      onPointerDownCapture={() => activatePane(index)}
      onFocusCapture={() => activatePane(index)}
    >
      <div className="pane-content">
        <div
          ref={surface}
          className={tool ? "surface with-tool" : "surface"}
          role="application"
          aria-label="Picture: the arrow keys move a cursor, and Enter clicks"
          // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the arrow keys and Enter.
          tabIndex={0}
          {...keyHandlers}
        >
          {graphics.canvas}
          {drawing && viewport && (
            <DrawingView
              drawing={drawing}
              size={viewport.size}
              label={`${viewport.picture.layers[0].quantity || "Mesh"}: ${viewport.picture.subject.summary}`}
            />
          )}
        </div>
        {cursor && <Plus className="key-cursor" style={{ left: cursor[0], top: cursor[1] }} />}
        {pivotAt && <span className="pivot" style={{ left: pivotAt[0], top: pivotAt[1] }} />}
        {triad && !graphics.message && <TriadButtons triad={triad} />}
        {scene && isActive && !graphics.message && <Handles picture={scene.picture} projection={scene.projection} />}
      </div>
      {graphics.message}
      {reading && pointer && viewport && (
        <Readout reading={reading} picture={viewport.picture} zoom={camera.zoom} at={pointer} size={viewport.size} />
      )}
      {isActive && hasTools && <Tools />}
      {title && <span className="pane-title">{title}</span>}
      <PaneMessage pane={pane} />
    </section>
  );
}
