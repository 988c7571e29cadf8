import { expose } from "comlink";
import { sweepSpills } from "./spill-file.ts";
import { Viewer } from "./viewer.ts";

export function start(): void {
  expose(new Viewer((event) => postMessage({ event })));
  // Without storage there is nothing to sweep.
  sweepSpills().catch(() => {});
}
