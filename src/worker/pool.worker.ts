import { runWorkerLoop, type WorkerInit } from "../kernels/pool.ts";

addEventListener("message", ({ data }: MessageEvent<WorkerInit>) => runWorkerLoop(data));
postMessage("ready");
