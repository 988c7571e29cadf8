import { type Invitation, serve } from "../kernels/pool.ts";

addEventListener("message", ({ data }: MessageEvent<Invitation>) => serve(data));
postMessage("ready");
