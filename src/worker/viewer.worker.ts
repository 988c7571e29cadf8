import { expose } from "comlink";
import { sweepSpills } from "./viewer/spill.ts";
import { Viewer } from "./viewer/viewer.ts";

expose(new Viewer((event) => postMessage({ event })));
// Without storage there is nothing to sweep.
sweepSpills().catch(() => {});
