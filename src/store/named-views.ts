import { clamp } from "../core/base/vector.ts";
import { type NamedView, type State, studio, update, type Viewpoint } from "./state.ts";
import { applyViewpoint, viewpointOf } from "./viewpoint.ts";

let keys = 0;

export function createNamedView(name: string, viewpoint: Viewpoint): NamedView {
  return { ...viewpoint, name, key: ++keys };
}

/** Adds the present view to the list. Without a name it gets a number. */
export function nameView(name: string = ""): void {
  const state = studio();
  const view = createNamedView(name.trim() || `View ${state.namedViews.length + 1}`, viewpointOf(state));
  update({ namedViews: [...state.namedViews, view], namedView: view.key });
}

export function changeNamedView(key: number, change: Partial<NamedView>): void {
  update(({ namedViews }) => ({
    namedViews: namedViews.map((view) => (view.key === key ? { ...view, ...change } : view)),
  }));
}

export function removeNamedView(key: number): void {
  update(({ namedViews }) => ({ namedViews: namedViews.filter((view) => view.key !== key) }));
}

export function moveNamedView(from: number, to: number): void {
  update(({ namedViews }) => ({ namedViews: namedViews.toSpliced(from, 1).toSpliced(to, 0, namedViews[from]) }));
}

export function showNamedView(view: NamedView): void {
  applyViewpoint(view);
  update({ namedView: view.key });
}

/** It is -1 before any has been shown. */
export function namedViewIndex({ namedViews, namedView }: State): number {
  return namedViews.findIndex(({ key }) => key === namedView);
}

export function stepNamedView(by: number): void {
  const state = studio();
  const present = namedViewIndex(state);
  const wanted = clamp(present + by, 0, state.namedViews.length - 1);
  if (state.isBlanked) update({ isBlanked: false });
  else if (wanted !== present) showNamedView(state.namedViews[wanted]);
}
