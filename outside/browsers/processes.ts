import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";

const MAX_START_MILLISECONDS = 90_000;

export function temporaryFolder() {
  return mkdtempSync(join(tmpdir(), "weakform-browser-"));
}

/**
 * Starts a program with `home` as its home folder, in a process group that its children join, and waits until `check`
 * no longer throws. It returns the function that ends the group and removes the folder.
 */
export async function startProgram(program, flags, home, check) {
  // With a session bus, the desktop's services would start and outlive the test.
  const env = { ...process.env, HOME: home, DBUS_SESSION_BUS_ADDRESS: "disabled:" };
  const child = spawn(program, flags, { detached: true, stdio: ["ignore", "ignore", "pipe"], env });
  const complaints = [];
  child.stderr.on("data", (chunk) => complaints.push(chunk));
  const exited = once(child, "exit");
  const kill = () => {
    try {
      process.kill(-child.pid, "SIGKILL");
    } catch {
      // It has ended by itself.
    }
  };
  process.once("exit", kill);
  const stop = async () => {
    process.off("exit", kill);
    kill();
    await exited;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    await expect(check).toPass({ timeout: MAX_START_MILLISECONDS, intervals: [200] });
  } catch (cause) {
    await stop();
    throw new Error(`${program} did not start. It wrote:\n${complaints.join("")}`, { cause });
  }
  return stop;
}
