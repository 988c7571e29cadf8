import { chosenView, effectiveView, isOffered, OPTION_KEYS, OPTIONS, splitShared } from "../core/scene/options.ts";
import type { Layer } from "../core/scene/picture.ts";
import type { View } from "../core/scene/view.ts";
import { activeLayerOf, chosenInLayer } from "./layers.ts";
import { type Pane, viewOptionsOf } from "./state.ts";

/** What controls show of the active layer. They follow the choices at once, before the picture does. */
export interface LayerOptions {
  readonly index: number;
  readonly layer: Layer;
  readonly view: View;
  /** The options that get a control. */
  readonly offered: readonly (keyof View)[];
}

export function layerOptionsOf(pane: Pane): LayerOptions | undefined {
  const index = activeLayerOf(pane);
  const { picture } = pane;
  const layer = picture?.layers[index];
  if (!picture || !layer) return undefined;
  const [ofFirst, own] = [viewOptionsOf(pane), chosenInLayer(pane, index)];
  const first = effectiveView(picture.subject, ofFirst);
  const effective = index === 0 ? first : effectiveView(layer.subject, { ...own, ...splitShared(first).shared });
  const offered = OPTION_KEYS.filter((key) =>
    OPTIONS[key].isShared ? isOffered(key, picture.subject, first) : isOffered(key, layer.subject, effective),
  );
  const view = { ...chosenView(layer.subject, own), ...splitShared(chosenView(picture.subject, ofFirst)).shared };
  return { index, layer, view, offered };
}
