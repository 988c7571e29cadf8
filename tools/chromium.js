// Finds the Chromium that tests and pictures use. Run as a script, it installs one if there is none.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** WebGL is drawn in software, so that pictures are the same on any machine. */
const FLAGS = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--disable-gpu-compositing",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
];

function onPath(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

function findChromium() {
  return process.env.CHROME_PATH || onPath(NAMES) || [chromium.executablePath()].find(existsSync);
}

export function launchOptions() {
  return { executablePath: findChromium(), args: FLAGS };
}

if (process.argv[1] === fileURLToPath(import.meta.url) && !findChromium()) {
  const hasApt = process.getuid?.() === 0 && onPath(["apt-get"]);
  const install = hasApt ? "apt-get update && apt-get install -y chromium" : "npx playwright install chromium";
  execSync(install, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
}
