// The options of the active pane's layers.

import { MAX_LAYERS } from "../core/scene/flags.ts";
import { splitShared } from "../core/scene/options.ts";
import type { Layer, Picture } from "../core/scene/picture.ts";
import type { View } from "../core/scene/view.ts";
import { followOpening, withOrigin } from "./problem-layers.ts";
import { activePane, type Pane, type State, studio, updatePane, viewOptionsOf } from "./state.ts";

/** The options that are reset when another field is selected, and those that are reset with another file. */
const FIELD_SPECIFIC = [
  "component",
  "min",
  "max",
  "isoValue",
  "isoValues",
  "above",
  "below",
  "label",
  "units",
] as const;
const FILE_SPECIFIC = [...FIELD_SPECIFIC, "mark", "formula", "domain", "hidden", "colourBy"] as const;
const NO_LAYERS: View["layers"] = [];

/** The further layers that a problem's `show` asks for. */
export function openingLayersOf({ subject }: Picture): View["layers"] {
  return subject.opening.layers ?? NO_LAYERS;
}

/** The pane with its chosen layers in step with those of its problem. It is the same pane if they already are. */
export function withOpeningLayers(pane: Pane, opening: View["layers"]): Pane {
  const chosen = viewOptionsOf(pane);
  if (pane.item === undefined || !chosen.layers) return pane;
  const layers = followOpening(chosen.layers, opening);
  if (layers === chosen.layers) return pane;
  return { ...pane, views: { ...pane.views, [pane.item]: withLaterLayers(chosen, layers) } };
}

/** A first layer that is left alone is shown, or the picture would be blank. */
export function withLaterLayers(view: Partial<View>, layers: View["layers"]): Partial<View> {
  const { visible: _, ...shown } = view;
  return { ...(layers.length > 0 ? view : shown), layers };
}

/** What is chosen for the layers after the first: by the user, or else by the problem. */
export function laterLayersOf(pane: Pane): View["layers"] {
  return viewOptionsOf(pane).layers ?? (pane.picture ? openingLayersOf(pane.picture) : NO_LAYERS);
}

/** The one that the View panel edits, and that numbers and charts are of. */
export function activeLayerOf(pane: Pane): number {
  const { activeLayer = 0 } = pane;
  return activeLayer <= laterLayersOf(pane).length ? activeLayer : 0;
}

export function activeLayerIn(state: State): Layer | undefined {
  const pane = activePane(state);
  return pane.picture?.layers[activeLayerOf(pane)];
}

export function chosenInLayer(pane: Pane, layer: number): Partial<View> {
  return layer === 0 ? viewOptionsOf(pane) : laterLayersOf(pane)[layer - 1];
}

export function canAddLayer(state: State): boolean {
  const pane = activePane(state);
  return pane.picture !== undefined && laterLayersOf(pane).length + 1 < MAX_LAYERS;
}

export function replaceChosen(view: Partial<View>, activeLayer?: number): void {
  const state = studio();
  const pane = activePane(state);
  if (pane.item === undefined) return;
  const previous = viewOptionsOf(pane).layers;
  const opening = pane.picture && openingLayersOf(pane.picture);
  const layers = view.layers && view.layers !== previous && withOrigin(view.layers, previous, opening);
  updatePane(state.activePane, {
    views: { ...pane.views, [pane.item]: layers ? { ...view, layers } : view },
    activeLayer: activeLayer ?? pane.activeLayer,
  });
}

function changed(chosen: Partial<View>, change: Partial<View>): Partial<View> {
  const kept: Partial<View> = { ...chosen };
  const stale = "file" in change ? FILE_SPECIFIC : "mark" in change || "formula" in change ? FIELD_SPECIFIC : [];
  for (const key of stale) delete kept[key];
  return { ...kept, ...change };
}

/** The options that all layers share are kept with the first. */
export function setLayerOptions(layer: number, change: Partial<View>): void {
  const pane = activePane(studio());
  const chosen = viewOptionsOf(pane);
  const { shared, own } = splitShared(change);
  if (layer === 0 || Object.keys(own).length === 0) {
    replaceChosen(changed(chosen, change));
    return;
  }
  const layers = laterLayersOf(pane).map((each, at) => (at === layer - 1 ? changed(each, own) : each));
  replaceChosen({ ...chosen, ...shared, layers });
}

export function activateLayer(activeLayer: number): void {
  updatePane(studio().activePane, { activeLayer });
}

export function addLayer(view: Partial<View>): void {
  const state = studio();
  if (!canAddLayer(state)) return;
  const pane = activePane(state);
  const layers = [...laterLayersOf(pane), view];
  replaceChosen({ ...viewOptionsOf(pane), layers }, layers.length);
}

/** The first cannot be removed. */
export function removeLayer(layer: number): void {
  const pane = activePane(studio());
  const active = activeLayerOf(pane);
  const layers = laterLayersOf(pane).filter((_, at) => at !== layer - 1);
  replaceChosen(withLaterLayers(viewOptionsOf(pane), layers), active >= layer ? active - 1 : active);
}

/** Swaps a layer with the one before it, which is not the first. */
export function moveLayerBack(layer: number): void {
  const pane = activePane(studio());
  const later = laterLayersOf(pane);
  const layers = later.with(layer - 2, later[layer - 1]).with(layer - 1, later[layer - 2]);
  replaceChosen({ ...viewOptionsOf(pane), layers }, layer - 1);
}
