import { expose } from "comlink";
import { Solver } from "./solver/solver.ts";

expose(new Solver());
