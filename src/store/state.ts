import { create } from "zustand";
import type { Fault } from "../core/base/errors.ts";
import type { Vector } from "../core/base/vector.ts";
import type { Param, ParamValue } from "../core/language/host.ts";
import { type Camera, FITTED } from "../core/scene/camera.ts";
import type { Size } from "../core/scene/drawing/layout.ts";
import type { Picture } from "../core/scene/picture.ts";
import type { View } from "../core/scene/view.ts";
import type { Item, LastSolve, Notice, RunNews } from "../worker/protocol.ts";

export interface Pane {
  readonly item?: string;
  /** What the user has chosen, by item. */
  readonly views: Readonly<Record<string, Partial<View>>>;
  readonly size?: Size;
  /** The last good picture of the item. */
  readonly picture?: Picture;
  readonly fault?: Fault;
  readonly isPainting: boolean;
}

export interface ViewState {
  /** One, or two side by side. They share the camera and the time. */
  readonly panes: readonly Pane[];
  readonly activePane: number;
  readonly camera: Camera;
  readonly probes: readonly Vector[];
  /** The ends of the line along which the field is plotted, as far as they have been chosen. */
  readonly line: readonly Vector[];
  readonly tool: "probe" | "line" | undefined;
}

export interface PlayerState {
  /** Of the active pane's item. It may be ahead of a branch that is still growing. */
  readonly frame: number;
  readonly isPlaying: boolean;
  readonly speed: number;
  readonly loops: boolean;
}

export interface Run {
  readonly status: "running" | "done" | "failed" | "stopped";
  readonly progress: number;
  readonly reports: Readonly<Record<string, readonly number[]>>;
  readonly warnings: readonly Fault[];
  readonly diagram: RunNews["diagram"];
  readonly lastSolve?: LastSolve;
  readonly fault?: Fault;
  readonly seconds?: number;
  /** The text that ran, to which the places of its faults refer. */
  readonly text: string;
}

export interface Problem {
  readonly id: string;
  readonly path: string;
  readonly text: string;
  /** As it was opened or last saved. */
  readonly savedText: string;
  readonly settings: Readonly<Record<string, ParamValue>>;
  readonly params: readonly Param[];
  readonly domains: readonly string[];
  readonly run?: Run;
}

export type Analysis = "statistics" | "profile" | "probes" | "reports" | "solver";

export interface State extends ViewState, PlayerState {
  readonly items: readonly Item[];
  /** It changes when the range of a branch has grown. */
  readonly rangeVersion: number;
  readonly notices: readonly (Notice & { readonly key: number })[];
  readonly problem?: Problem;
  /** Edited problems that another has replaced. */
  readonly setAside: readonly Problem[];
  readonly theme: "light" | "dark";
  readonly sidebar: "files" | "problem" | undefined;
  readonly hasInspector: boolean;
  readonly analysis: Analysis | undefined;
  readonly dialog: "gallery" | "export" | undefined;
}

export const EMPTY_PANE: Pane = { views: {}, isPainting: false };

/** The whole state of the studio, as plain data. The other files of this folder change it. */
export const useStudio = create<State>(() => ({
  items: [],
  rangeVersion: 0,
  notices: [],
  setAside: [],
  panes: [EMPTY_PANE],
  activePane: 0,
  camera: FITTED,
  probes: [],
  line: [],
  tool: undefined,
  frame: 0,
  isPlaying: false,
  speed: 1,
  loops: true,
  theme: matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light",
  sidebar: "files",
  hasInspector: innerWidth > 1000,
  analysis: undefined,
  dialog: undefined,
}));

export const { getState: studio, setState: update } = useStudio;

export function activePane({ panes, activePane: index }: State): Pane {
  return panes[index];
}

export function itemOf({ items }: State, pane: Pane): Item | undefined {
  return items.find(({ id }) => id === pane.item);
}

export function activeItem(state: State): Item | undefined {
  return itemOf(state, activePane(state));
}

const NOTHING_CHOSEN: Partial<View> = {};

export function chosenIn({ item, views }: Pane): Partial<View> {
  return (item !== undefined && views[item]) || NOTHING_CHOSEN;
}

export function updatePane(index: number, change: Partial<Pane>): void {
  update(({ panes }) => ({ panes: panes.map((pane, at) => (at === index ? { ...pane, ...change } : pane)) }));
}
