// Options are stored under their flags, which never change, and results under ids without the problem's number.
import { length, vectorOf } from "../../core/base/vector.ts";
import { numberError } from "../../core/scene/flags.ts";
import { OPTION_KEYS, OPTIONS, type Option } from "../../core/scene/options.ts";
import type { View } from "../../core/scene/view.ts";
import type { Viewpoint } from "../state.ts";
import type { StoredViewpoint } from "./snapshot.ts";

const RESULT = "result";

/** Swaps one problem's name in an item's id for another. The results of any other problem are gone. */
function renamed(item: string | undefined, from: string | undefined, to: string | undefined): string | undefined {
  if (item?.startsWith("file:")) return item;
  return from && to && item?.startsWith(`${from}:`) ? to + item.slice(from.length) : undefined;
}

function mapItems<From, To>(
  byItem: Readonly<Record<string, From>>,
  rename: (item: string) => string | undefined,
  convert: (value: From) => To,
): Record<string, To> {
  return Object.fromEntries(
    Object.entries(byItem).flatMap(([item, value]) => {
      const name = rename(item);
      return name === undefined ? [] : [[name, convert(value)]];
    }),
  );
}

function byFlag(view: Partial<View>): Record<string, unknown> {
  return Object.fromEntries(OPTION_KEYS.filter((key) => key in view).map((key) => [OPTIONS[key].flag, view[key]]));
}

function accepts({ type, default: fallback }: Option, value: unknown): boolean {
  if (value === null) return fallback === null;
  if (type.kind === "toggle") return typeof value === "boolean";
  if (type.kind === "number") return Number.isFinite(value) && !numberError(type, value as number);
  if (type.kind === "vector") {
    const isPoint = Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);
    return isPoint && (fallback === null || length(vectorOf(value)) > 0);
  }
  return typeof value === "string" && (type.kind === "text" || (type.fixed?.includes(value) ?? true));
}

function fromFlags(options: Readonly<Record<string, unknown>>, refused: Set<string>): Partial<View> {
  const view: Record<string, unknown> = {};
  for (const [flag, value] of Object.entries(options)) {
    const key = OPTION_KEYS.find((each) => OPTIONS[each].flag === flag);
    if (key && accepts(OPTIONS[key], value)) view[key] = value;
    else refused.add(flag);
  }
  return view;
}

/** With `items`, the options of any other are left out. */
export function serializeViewpoint(
  { panes, activePane, camera, probes, line, frame, isPlaying, settings }: Viewpoint,
  problem: string | undefined,
  items?: ReadonlySet<string>,
): StoredViewpoint {
  const rename = (item: string | undefined): string | undefined => renamed(item, problem, RESULT);
  const renameWanted = (item: string): string | undefined => (items?.has(item) === false ? undefined : rename(item));
  return {
    panes: panes.map(({ item, views }) => ({ item: rename(item), options: mapItems(views, renameWanted, byFlag) })),
    activePane,
    camera,
    probes: [...probes],
    line: [...line],
    frame,
    plays: isPlaying,
    settings,
  };
}

/** The flags that are unknown, or whose values are impossible, are left out and added to `refused`. */
export function deserializeViewpoint(
  { panes, activePane, camera, probes, line, frame, plays, settings }: StoredViewpoint,
  problem: string | undefined,
  refused: Set<string>,
): Viewpoint {
  const rename = (item: string | undefined): string | undefined => renamed(item, RESULT, problem);
  return {
    panes: panes.map(({ item, options }) => ({
      item: rename(item),
      views: mapItems(options, rename, (chosen) => fromFlags(chosen, refused)),
    })),
    activePane: Math.min(activePane, panes.length - 1),
    camera,
    probes,
    line,
    frame,
    isPlaying: plays,
    settings,
  };
}
