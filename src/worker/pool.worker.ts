import { serve, type WorkerInit } from "../kernels/pool.ts";

addEventListener("message", ({ data }: MessageEvent<WorkerInit>) => serve(data));
postMessage("ready");
