import { Columns2, Crosshair, Plus, Ruler, Scan, Tent } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import type { Vector } from "../../core/base/vector.ts";
import { THEMES, type Theme } from "../../core/figure/colour-maps.ts";
import type { Pixel } from "../../core/figure/shapes.ts";
import { disc, line, type Shape } from "../../core/figure/shapes.ts";
import { atPhase, isAnimated } from "../../core/scene/animation.ts";
import { figureDrawing } from "../../core/scene/annotation/figure.ts";
import { layoutOf } from "../../core/scene/annotation/layout.ts";
import { projectPoint } from "../../core/scene/camera.ts";
import { toScene } from "../../core/scene/picture.ts";
import type { Picker } from "../../render/PictureCanvas.tsx";
import type { PointReading } from "../../session/view/requests.ts";
import { useAnimation } from "../../store/animation.ts";
import { COMMANDS } from "../../store/commands.ts";
import { cameraAfterDrag, cameraAfterZoom, type Viewport } from "../../store/navigation.ts";
import { paneName } from "../../store/painting.ts";
import { EMPTY_PANE, itemOf, studio, updatePane, useStudio } from "../../store/state.ts";
import { activatePane, applyTool, fit, setCamera } from "../../store/view.ts";
import { viewer } from "../../store/viewer-worker.ts";
import { CommandButton } from "../controls/buttons.tsx";
import { useLatest, useSize } from "../controls/hooks.ts";
import { pickNode } from "../teaching/pick-node.ts";
import { DrawingView } from "./DrawingView.tsx";
import { useGraphics } from "./Graphics.tsx";
import { useGestures } from "./gestures.ts";
import { Handles } from "./Handles.tsx";
import { useKeyCursor } from "./key-cursor.ts";
import { PaneMessage } from "./PaneMessage.tsx";
import { Readout } from "./Readout.tsx";
import { targetAt } from "./target.ts";
import { useThumbnail } from "./thumbnail.ts";

/** Letters that can be read from the back of a hall. On a phone they would leave no room for the picture. */
const PRESENTING_LETTERING = 1.5;
const PHONE_WIDTH = 760;

const TOOL_HINTS = { probe: "Click to pin a probe. Esc when done.", line: "Click the two ends of the line." };

function lineShapes({ picture, camera, size }: Viewport, ends: readonly Vector[], theme: Theme): Shape[] {
  if (picture.plot || picture.view.elevation || picture.view.deformation || ends.length === 0) return [];
  const pixels = ends.map((end) =>
    projectPoint(layoutOf(picture, camera, size).projection, toScene(picture.placement, end)),
  );
  const dots = pixels.map((pixel, index) =>
    disc(pixel, 4, {
      fill: index === 0 ? theme.background : theme.ink,
      stroke: index === 0 ? theme.ink : theme.background,
      width: 1.5,
    }),
  );
  return [line(pixels, theme.background, 3.5), line(pixels, theme.ink, 1.5), ...dots];
}

function Tools(): ReactNode {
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
}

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
  const drawing = useMemo(
    () =>
      viewport && [
        ...figureDrawing(viewport.picture, camera, viewport.size, theme),
        ...lineShapes(viewport, ends, theme),
      ],
    [viewport, camera, theme, ends],
  );
  const scene = useMemo(() => {
    if (!viewport || viewport.picture.plot) return undefined;
    const { projection } = layoutOf(viewport.picture, viewport.camera, viewport.size);
    return { picture: viewport.picture, projection, theme, window: { left: 0, top: 0, ...viewport.size } };
  }, [viewport, theme]);

  const graphics = useGraphics(scene, picker);

  // An animation never stops changing, so its thumbnail is whichever frame is shown.
  const isPlaying = useStudio((state) => state.isPlaying);
  useThumbnail(
    surface,
    hasTools && index === 0 && (isPlaying ? pane.item && !!drawing : drawing),
    drawing,
    theme.background,
  );

  const readAt = async (pixel: Pixel | undefined): Promise<PointReading | undefined> => {
    const target = viewport && pixel && targetAt(viewport, pixel, picker.current);
    return target && viewer.read(paneName(index), target);
  };
  const reading = useLatest(
    JSON.stringify([pointer, camera, picture?.frame, picture?.layers.map(({ scale }) => scale)]),
    () => readAt(pointer),
  );
  // Several events may come between two renders, so each starts from the store's camera.
  const current = (): Viewport | undefined => viewport && { ...viewport, camera: studio().camera };
  const tap = (at: Pixel): void =>
    void readAt(at).then((found) => {
      if (found && tool) applyTool(found.position);
      else if (viewport?.picture.dots) pickNode(viewport, at, found);
      else setPointer(at);
    });
  const { cursor, ...keyHandlers } = useKeyCursor(size, setPointer, tap);
  useGestures(surface, {
    drag: (by, isPan) => viewport && setCamera(cameraAfterDrag(current() as Viewport, by, isPan)),
    zoom: (factor, anchor) => viewport && setCamera(cameraAfterZoom(current() as Viewport, factor, anchor)),
    hover: setPointer,
    tap,
    doubleTap: () => tool || fit(),
  });

  return (
    <section
      className={`pane${isActive && title ? " active" : ""}`}
      aria-label={`View ${index + 1}`}
      aria-busy={pane.isPainting}
      onPointerDownCapture={() => activatePane(index)}
      onFocusCapture={() => activatePane(index)}
    >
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
      {graphics.message}
      {scene && isActive && !graphics.message && <Handles picture={scene.picture} projection={scene.projection} />}
      {reading && pointer && viewport && (
        <Readout reading={reading} picture={viewport.picture} zoom={camera.zoom} at={pointer} size={viewport.size} />
      )}
      {isActive && hasTools && <Tools />}
      {title && <span className="pane-title">{title}</span>}
      <PaneMessage pane={pane} />
    </section>
  );
}
