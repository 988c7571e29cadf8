// Finds the Chromium that tests and pictures use. Run as a script, it installs one if there is none.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";
import { canUseApt, installWithApt, onPath } from "./programs.js";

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

function findChromium() {
  return process.env.CHROME_PATH || onPath(NAMES) || [chromium.executablePath()].find(existsSync);
}

export function launchOptions() {
  return { executablePath: findChromium(), args: FLAGS };
}

if (process.argv[1] === fileURLToPath(import.meta.url) && !findChromium()) {
  if (canUseApt()) installWithApt(["chromium"]);
  else execSync("npx playwright install chromium", { stdio: "inherit" });
}
