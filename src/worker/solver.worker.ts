import { startOnceLoaded } from "./entry.ts";

startOnceLoaded(import("./solver/start-solver.ts").then(({ startSolver }) => startSolver));
