import { expose } from "comlink";
import { Solver } from "./solver.ts";

export function start(): void {
  expose(new Solver());
}
