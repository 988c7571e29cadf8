import { CACHE_BYTES } from "../../session/view/field-selector.ts";
import type { ViewRequest } from "../../session/view/requests.ts";

/** Decodes frames before they are painted, one at a time, while no picture is wanted. */
export class Prefetcher {
  /** It changes when the frames that wait are no longer wanted. */
  private turn = 0;
  private running: { readonly request: ViewRequest; readonly done: Promise<unknown> } | undefined;
  /** The size of one frame of all panes, and the views that it was measured for. */
  private measured: { readonly views: string; readonly bytes: number } | undefined;

  /** `load` puts a frame into the cache of fields, and gives the bytes that it takes there. */
  constructor(private readonly load: (request: ViewRequest) => Promise<number>) {}

  /** It stops before the cache would drop the frames on the screen, or those that it has just loaded. */
  async prefetch(frames: readonly (readonly ViewRequest[])[], blends: boolean): Promise<void> {
    const turn = ++this.turn;
    const shownCount = blends ? 2 : 1;
    await this.running?.done;
    for (const [ahead, requests] of frames.entries()) {
      const views = JSON.stringify(requests.map(({ item, view }) => [item, view]));
      const expected = this.measured?.views === views ? this.measured.bytes : 0;
      if ((shownCount + ahead + 1) * expected > CACHE_BYTES) return;
      let bytes = 0;
      for (const request of requests) {
        if (turn !== this.turn) return;
        bytes += await this.run(request);
        // Lets in a request for a picture.
        await new Promise((resume) => setTimeout(resume));
      }
      this.measured = { views, bytes };
    }
  }

  /** Drops the frames that wait. A picture waits only for a frame that it needs, which it would else decode again. */
  async makeWayFor({ item, frame }: ViewRequest): Promise<void> {
    this.turn++;
    const { request, done } = this.running ?? {};
    if (request?.item === item && Math.abs(request.frame - frame) < 1) await done;
  }

  private async run(request: ViewRequest): Promise<number> {
    // A frame that cannot be drawn says why when it is shown.
    const done = this.load(request).catch(() => 0);
    this.running = { request, done };
    const bytes = await done;
    this.running = undefined;
    return bytes;
  }
}
