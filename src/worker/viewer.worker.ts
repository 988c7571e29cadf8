import { startOnceLoaded } from "./entry.ts";

startOnceLoaded(import("./viewer/start-viewer.ts").then(({ startViewer }) => startViewer));
