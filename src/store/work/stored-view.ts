// Options are stored under their flags, which never change, and results under ids without the problem's number.

import { length, vectorOf } from "../../core/base/vector.ts";
import { MAX_LAYERS, numberError, numbersError } from "../../core/scene/flags.ts";
import type { Option } from "../../core/scene/options/option.ts";
import { OPTION_KEYS, OPTIONS } from "../../core/scene/options.ts";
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
  const stored = (key: keyof View): unknown => (key === "layers" ? view.layers?.map(byFlag) : view[key]);
  return Object.fromEntries(OPTION_KEYS.filter((key) => key in view).map((key) => [OPTIONS[key].flag, stored(key)]));
}

function isListOf(value: unknown, isMember: (member: unknown) => boolean): boolean {
  return Array.isArray(value) && value.every(isMember);
}

function accepts({ type, default: fallback }: Option, value: unknown): boolean {
  if (value === null) return fallback === null;
  if (type.kind === "toggle") return typeof value === "boolean";
  if (type.kind === "number") return Number.isFinite(value) && !numberError(type, value as number);
  if (type.kind === "numbers") return isListOf(value, Number.isFinite) && !numbersError(type, value as number[]);
  if (type.kind === "vector") {
    const isPoint = isListOf(value, Number.isFinite) && (value as number[]).length === 3;
    return isPoint && (fallback === null || length(vectorOf(value as number[])) > 0);
  }
  if (type.kind === "layers") {
    const isRecord = (layer: unknown): boolean => typeof layer === "object" && layer !== null;
    return isListOf(value, isRecord) && (value as object[]).length < MAX_LAYERS;
  }
  const isWord = (word: unknown): boolean =>
    typeof word === "string" && (type.kind === "text" || (type.fixed?.includes(word) ?? true));
  return type.kind === "names" ? isListOf(value, isWord) : isWord(value);
}

type StoredOptions = Readonly<Record<string, unknown>>;

function fromFlags(options: StoredOptions, refused: Set<string>, isFirstLayer: boolean = true): Partial<View> {
  const view: Record<string, unknown> = {};
  for (const [flag, value] of Object.entries(options)) {
    const key = OPTION_KEYS.find((each) => OPTIONS[each].flag === flag);
    if (!key || !accepts(OPTIONS[key], value) || (OPTIONS[key].isShared && !isFirstLayer)) refused.add(flag);
    else if (key === "layers")
      view.layers = (value as StoredOptions[]).map((layer) => fromFlags(layer, refused, false));
    else view[key] = value;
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
