import { viewRegionFor } from "../core/scene/annotation/layout.ts";
import type { PaintRequest, ViewRequest } from "../session/view/requests.ts";
import { PictureReceiver } from "../worker/picture-transfer.ts";
import { frameIn } from "./player.ts";
import { itemOf, type Pane, type State, studio, updatePane, useStudio, viewOptionsOf } from "./state.ts";
import { viewer } from "./viewer-worker.ts";

export function paneName(index: number): string {
  return `pane ${index}`;
}

export function viewRequestOf(state: State, pane: Pane): ViewRequest | undefined {
  const item = itemOf(state, pane);
  return item?.kind && { item: item.id, frame: frameIn(state, item.id), view: viewOptionsOf(pane) };
}

export function paintRequestOf(state: State, pane: Pane): PaintRequest | undefined {
  const viewRequest = viewRequestOf(state, pane);
  return viewRequest && pane.size && { ...viewRequest, camera: state.camera, size: pane.size, probes: state.probes };
}

/** Two requests with the same key give the same picture. Most moves of the camera do not change it. */
function keyOf(state: State, pane: Pane, { camera, size, ...rest }: PaintRequest): string {
  const focus = pane.picture && !pane.picture.plot && viewRegionFor(pane.picture, camera, size);
  return JSON.stringify([
    rest,
    focus,
    state.rangeVersion,
    state.items.map(({ version, values }) => [version, values.length]),
  ]);
}

/** Keeps one pane's picture up to date, with one request at a time: a newer one supersedes any that waits. */
class PaneUpdater {
  private receiver = new PictureReceiver();
  private key: string | undefined;
  private isBusy = false;

  constructor(private readonly index: number) {}

  refresh(): void {
    if (this.isBusy) return;
    const state = studio();
    const pane = state.panes[this.index];
    const request = pane && paintRequestOf(state, pane);
    if (request && keyOf(state, pane, request) !== this.key) void this.paint(request);
    if (request || this.key === undefined) return;
    this.key = undefined;
    this.receiver = new PictureReceiver();
    void viewer.closePane(paneName(this.index));
  }

  private async paint(request: PaintRequest): Promise<void> {
    const { index } = this;
    const requestedState = studio();
    this.isBusy = true;
    updatePane(index, { isPainting: true });
    const { result, fault } = await viewer.paint(paneName(index), request, false);
    const pane = studio().panes[index];
    const picture = result ? this.receiver.unpack(result) : pane?.picture;
    const isWanted = pane?.item === request.item;
    this.key = isWanted ? keyOf(requestedState, { ...pane, picture }, request) : "";
    this.isBusy = false;
    updatePane(index, isWanted ? { picture, fault, isPainting: false } : { isPainting: false });
  }
}

export function startPainting(): void {
  const updaters = [0, 1].map((index) => new PaneUpdater(index));
  useStudio.subscribe(() => {
    for (const updater of updaters) updater.refresh();
  });
}
