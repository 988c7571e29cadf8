import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync } from "node:fs";
import { rm } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { InputError } from "../../core/base/errors.ts";
import { kindOf } from "../disk.ts";

const NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "microsoft-edge",
  "brave-browser",
];
const MAC_NAMES = ["Google Chrome", "Chromium", "Microsoft Edge", "Brave Browser"];
const WINDOWS_PATHS = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];

const PATIENCE_MILLISECONDS = 3000;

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
  // The browser ends when this pipe closes, so it cannot outlive the command.
  "--remote-debugging-pipe",
];

function installedByPlaywright(): string[] {
  const cache = join(homedir(), ".cache", "ms-playwright");
  const versions = kindOf(cache) === "folder" ? readdirSync(cache) : [];
  return versions.flatMap((version) =>
    ["chrome-linux", "chrome-linux64"].map((folder) => join(cache, version, folder, "chrome")),
  );
}

function findBrowser(): string {
  const { CHROME_PATH, PATH = "", PROGRAMFILES, LOCALAPPDATA } = process.env;
  if (CHROME_PATH) return CHROME_PATH;
  const windowsFolders = [PROGRAMFILES, process.env["PROGRAMFILES(X86)"], LOCALAPPDATA];
  const found = [
    ...NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name))),
    ...MAC_NAMES.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...WINDOWS_PATHS.flatMap((path) => windowsFolders.flatMap((folder) => (folder ? [join(folder, path)] : []))),
    ...installedByPlaywright(),
  ].find((path) => kindOf(path) === "file");
  if (found) return found;
  throw new InputError(
    "This image is drawn by Chromium, Chrome or Edge without a window, and none was found. Install one, or name it in CHROME_PATH. SVG and PDF of flat pictures need none.",
  );
}

/** A browser without a window, with a profile of its own. */
export class HiddenBrowser {
  /** Rejects when the browser ends or cannot start. */
  readonly failure: Promise<never>;
  private readonly profile: string;
  private readonly child: ChildProcess;

  constructor(url: string) {
    const program = findBrowser();
    this.profile = mkdtempSync(join(tmpdir(), "weakform-"));
    // Chromium refuses to run as root with its sandbox.
    const sandbox = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
    const flags = [...FLAGS, ...sandbox, `--user-data-dir=${this.profile}`, url];
    this.child = spawn(program, flags, { stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"] });
    let lastWords = "";
    this.child.stderr?.on("data", (chunk: Buffer) => {
      lastWords = String(chunk).trim().split("\n").at(-1) ?? "";
    });
    this.failure = new Promise((_, reject) => {
      this.child.once("error", ({ message }) =>
        reject(new InputError(`The browser could not be started (${message}).`)),
      );
      this.child.once("exit", () =>
        reject(new InputError(`The browser ${program} ended before the image was made. ${lastWords}`.trim())),
      );
    });
  }

  /** The browser's helpers write to the profile until they have ended too, which closes the streams that they share. */
  async close(): Promise<void> {
    const { child } = this;
    this.failure.catch(() => {});
    if (child.kill())
      await Promise.race([once(child, "close"), pause(PATIENCE_MILLISECONDS, undefined, { ref: false })]);
    child.kill("SIGKILL");
    for (const stream of child.stdio) stream?.destroy();
    await rm(this.profile, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }
}
