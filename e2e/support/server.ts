import { spawn } from "node:child_process";
import { once } from "node:events";

/** Starts the built `weakform` command on a free port. */
export async function startServer(...words) {
  const child = spawn(process.execPath, ["dist/cli/weakform.js", ...words, "--port", "0", "--no-browser"]);
  const [line] = await once(child.stdout, "data");
  return { url: String(line).trim(), stop: () => child.kill() };
}
