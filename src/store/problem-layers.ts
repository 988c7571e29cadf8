// A user who changes one further layer chooses the whole list. This keeps that list in step with the problem's `show`.
import { MAX_LAYERS } from "../core/scene/flags.ts";
import type { View } from "../core/scene/view.ts";

type LayerView = Partial<View>;
type Layers = View["layers"];

interface Origin {
  /** The list as the user left it, and the problem's list at that time. */
  readonly chosen: Layers;
  readonly base: Layers;
  /** The problem's list as it was last seen. */
  readonly latest: Layers;
}

/** By the identity of a chosen list, so that the lists in undo steps and named views have theirs too. */
const origins = new WeakMap<Layers, Origin>();

function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

function keysOf(...layers: LayerView[]): (keyof View)[] {
  return [...new Set(layers.flatMap((layer) => Object.keys(layer) as (keyof View)[]))];
}

/** For each layer of `base`, its place in `edited`, if it has one: that of the most similar layer of the same field. */
function placesIn(edited: Layers, base: Layers): (number | undefined)[] {
  const pairs = base.flatMap((old, from) =>
    edited.flatMap((layer, to) => {
      if (layer.file !== old.file || layer.mark !== old.mark) return [];
      const shared = keysOf(old).filter((key) => isSame(old[key], layer[key]));
      return [{ from, to, likeness: shared.length }];
    }),
  );
  const places: (number | undefined)[] = base.map(() => undefined);
  for (const { from, to } of pairs.toSorted((a, b) => b.likeness - a.likeness)) {
    if (places[from] === undefined && !places.includes(to)) places[from] = to;
  }
  return places;
}

function mergeOptions(chosen: LayerView, base: LayerView, opening: LayerView): LayerView {
  const entries = keysOf(chosen, opening).map((key) => {
    const isUntouched = isSame(chosen[key], base[key]);
    return [key, isUntouched ? opening[key] : chosen[key]];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** A three-way merge: the user has turned `base` into `chosen`, and the problem has turned it into `opening`. */
export function mergeLayers(chosen: Layers, base: Layers, opening: Layers): Layers {
  const inChosen = placesIn(chosen, base);
  const inOpening = placesIn(opening, base);
  const kept = chosen.flatMap((layer, place) => {
    const from = inChosen.indexOf(place);
    if (from < 0) return [layer];
    const to = inOpening[from];
    return to === undefined ? [] : [mergeOptions(layer, base[from], opening[to])];
  });
  const added = opening.filter((_, place) => !inOpening.includes(place));
  return [...kept, ...added].slice(0, MAX_LAYERS - 1);
}

/** A copy of a list that the user has just chosen in place of `previous`, which remembers the problem's list. */
export function withOrigin(layers: Layers, previous: Layers | undefined, opening: Layers | undefined): Layers {
  const chosen = [...layers];
  const base = (previous && origins.get(previous)?.latest) ?? opening;
  if (base) origins.set(chosen, { chosen, base, latest: base });
  return chosen;
}

/** The same list, unless the problem's has changed. A stored list is taken to go with the first that it meets. */
export function followOpening(layers: Layers, opening: Layers): Layers {
  const { chosen, base } = origins.get(layers) ?? { chosen: layers, base: opening };
  const merged = mergeLayers(chosen, base, opening);
  const followed = isSame(merged, layers) ? layers : merged;
  origins.set(followed, { chosen, base, latest: opening });
  return followed;
}
