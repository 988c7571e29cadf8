import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, renameSync } from "node:fs";
import { resolve } from "node:path";
import { SCRATCH } from "./measure.ts";

export const WEAKFORM = [process.execPath, resolve("dist/cli/weakform.js")];
export const PEERS = resolve("bench/peers");
export const PROBLEMS = resolve("bench/problems");

const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
const ENVIRONMENT = {
  FF_LOADPATH: "/usr/lib/freefem++",
  ...inherited,
  FF_INCLUDEPATH: `${PEERS}/freefem`,
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
};
const TIMED_OUT = 124;

export interface Measured {
  /** Infinite if the process was stopped. */
  readonly seconds: number;
  readonly megabytes: number;
  readonly output: string;
}

/** The wall time and peak resident size of a whole process, which may use the first `cores` cores. */
export function measureProcess(command: readonly string[], cores: number, limit: number = 600): Measured {
  const wrappers = ["-f", "%M", "timeout", String(limit), "taskset", "-c", `0-${cores - 1}`];
  const env = { ...ENVIRONMENT, OPENBLAS_NUM_THREADS: String(cores), OMP_NUM_THREADS: String(cores) };
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync("/usr/bin/time", [...wrappers, ...command], {
    cwd: SCRATCH,
    env,
    encoding: "utf8",
  });
  const seconds = status === TIMED_OUT ? Infinity : (performance.now() - start) / 1000;
  if (status !== 0 && status !== TIMED_OUT) throw new Error(`${command.join(" ")} failed:\n${stdout}${stderr}`);
  return { seconds, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024, output: stdout };
}

/** Runs a shell script that writes the file "$1", unless an earlier run has made it. */
export function makeOnce(name: string, script: string): string {
  const path = `${SCRATCH}/${name}`;
  if (existsSync(path)) return path;
  console.error(`Making ${name}`);
  const partial = `${SCRATCH}/partial-${name}`;
  execFileSync("sh", ["-c", script, "sh", partial], { cwd: SCRATCH, env: { ...ENVIRONMENT, PEERS, PROBLEMS } });
  renameSync(partial, path);
  return path;
}
