import { expose } from "comlink";
import { postEvent } from "../events.ts";
import { SolverApi } from "./solver-api.ts";

export function startSolver(): void {
  expose(new SolverApi(postEvent));
}
