import { clamp, type Vector } from "../core/base/vector.ts";
import type { Pixel } from "../core/figure/shapes.ts";
import { type Camera, FITTED_CAMERA, ZOOM_LIMITS } from "../core/scene/camera.ts";
import { parseViewFlags } from "../core/scene/flags.ts";
import type { View } from "../core/scene/view.ts";
import { activeLayerOf, replaceChosen, setLayerOptions } from "./layers.ts";
import { cameraAfterDrag } from "./navigation.ts";
import { frameIn } from "./playback/frames.ts";
import { activePane, EMPTY_PANE, studio, update, updatePane } from "./state.ts";

const MAX_PROBES = 8;

/** Of the active layer. */
export function setViewOptions(change: Partial<View>): void {
  setLayerOptions(activeLayerOf(activePane(studio())), change);
}

/** Replaces every choice by those of some flags. It throws if they cannot be read. */
export function setViewFlags(flags: string): void {
  replaceChosen(parseViewFlags(flags));
}

export function setCamera(camera: Camera): void {
  update({ camera });
}

/** It keeps the direction of view. A second fit resets that too. */
export function fit(): void {
  const { camera } = studio();
  const isFitted = camera.zoom === 1 && camera.pan.every((part) => part === 0);
  setCamera(isFitted ? FITTED_CAMERA : { ...camera, pan: FITTED_CAMERA.pan, zoom: 1 });
}

export function zoomBy(factor: number): void {
  const { camera } = studio();
  setCamera({ ...camera, zoom: clamp(camera.zoom * factor, ...ZOOM_LIMITS) });
}

/** As if the picture had been dragged so far. */
export function nudge(by: Pixel, isPan: boolean): void {
  const state = studio();
  const { picture, size } = activePane(state);
  if (picture && size) setCamera(cameraAfterDrag({ picture, camera: state.camera, size }, by, isPan));
}

export function showItem(item: string | undefined): void {
  const state = studio();
  if (activePane(state).item === item) return;
  const frame = frameIn(state, item);
  updatePane(state.activePane, { item, picture: undefined, fault: undefined, activeLayer: 0 });
  update(
    state.panes.length > 1
      ? { frame }
      : { frame: 0, isPlaying: false, camera: FITTED_CAMERA, probes: [], line: [], tool: undefined },
  );
}

export function activatePane(index: number): void {
  update((state) =>
    index === state.activePane ? {} : { activePane: index, frame: frameIn(state, state.panes[index].item) },
  );
}

export function toggleComparison(): void {
  const state = studio();
  if (state.panes.length > 1) activatePane(0);
  const [first] = state.panes;
  update(
    state.panes.length > 1
      ? { panes: [first] }
      : { panes: [first, { ...EMPTY_PANE, item: first.item, views: first.views }], activePane: 1 },
  );
}

export function toggleTool(tool: "probe" | "line"): void {
  update((state) => (state.tool === tool ? { tool: undefined } : { tool, line: tool === "line" ? [] : state.line }));
}

/** A click on the picture while a tool is selected. */
export function applyTool(position: Vector): void {
  const { tool, probes, line } = studio();
  if (tool === "probe") update({ probes: [...probes, position].slice(-MAX_PROBES), analysis: "probes" });
  if (tool === "line")
    update(
      line.length === 1 ? { line: [line[0], position], tool: undefined, analysis: "profile" } : { line: [position] },
    );
}
