import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { InputError } from "../../core/base/errors.ts";
import { type Addresses, browserArgument } from "./browser-address.ts";
import { findBrowser } from "./find-browser.ts";

const EXIT_TIMEOUT_MILLISECONDS = 3000;

/** WebGL is drawn in software, so that no display or graphics card is needed, and pictures are alike everywhere. */
const FLAGS = [
  "--headless",
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--disable-gpu-compositing",
  "--disable-background-networking",
  "--disable-background-timer-throttling",
  "--disable-component-update",
  "--disable-dev-shm-usage",
  "--disable-extensions",
  "--disable-quic",
  "--no-first-run",
  "--no-proxy-server",
  // Otherwise macOS may ask for the keychain's password.
  "--use-mock-keychain",
  // The browser ends when this pipe closes, so it cannot outlive the command.
  "--remote-debugging-pipe",
];

/** A browser without a window, with a profile of its own. */
export class HeadlessBrowser {
  /** Rejects when the browser ends or cannot start. */
  readonly failure: Promise<never>;
  private readonly profile: string;
  private readonly child: ChildProcess;

  constructor(addresses: Addresses) {
    const program = findBrowser();
    this.profile = mkdtempSync(join(tmpdir(), "weakform-"));
    // Chromium refuses to run as root with its sandbox.
    const sandbox = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
    const flags = [...FLAGS, ...sandbox, `--user-data-dir=${this.profile}`, browserArgument(addresses)];
    this.child = spawn(program, flags, { stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"] });
    let lastErrorLine = "";
    this.child.stderr?.on("data", (chunk: Buffer) => {
      lastErrorLine = String(chunk).trim().split("\n").at(-1) ?? "";
    });
    this.failure = new Promise((_, reject) => {
      this.child.once("error", ({ message }) =>
        reject(new InputError(`The browser could not be started (${message}).`)),
      );
      this.child.once("exit", () =>
        reject(new InputError(`The browser ${program} ended before the image was made. ${lastErrorLine}`.trim())),
      );
    });
  }

  /** The browser's helpers write to the profile until they have ended too, which closes the streams that they share. */
  async close(): Promise<void> {
    const { child } = this;
    this.failure.catch(() => {});
    if (child.kill())
      await Promise.race([once(child, "close"), pause(EXIT_TIMEOUT_MILLISECONDS, undefined, { ref: false })]);
    child.kill("SIGKILL");
    for (const stream of child.stdio) stream?.destroy();
    await rm(this.profile, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }
}
