import { spawn } from "node:child_process";
import { once } from "node:events";

/** Starts the built `weakform` command on a free port. */
export async function startServer(...files) {
  const child = spawn(process.execPath, ["dist/cli/weakform.js", "--port", "0", "--no-browser", ...files]);
  const [line] = await once(child.stdout, "data");
  return { url: String(line).trim(), stop: () => child.kill() };
}
