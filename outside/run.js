// Installs the programs that the checks of this folder need, and runs those checks. Arguments go to Playwright.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { canUseApt, installWithApt } from "../tools/programs.js";

/** The virtual display that all checks share. */
const DISPLAY_PACKAGES = ["xvfb", "xauth"];

/** Each folder of checks lists its Debian packages in `packages.txt`, one on a line. */
function listedPackages() {
  const lists = readdirSync("outside").map((folder) => `outside/${folder}/packages.txt`);
  const lines = lists.filter(existsSync).flatMap((list) => readFileSync(list, "utf8").split("\n"));
  return lines.map((line) => line.trim()).filter((line) => line !== "");
}

function isInstalled(name) {
  const { stdout } = spawnSync("dpkg-query", ["--status", name], { encoding: "utf8" });
  return stdout?.includes("Status: install ok installed");
}

const missing = [...DISPLAY_PACKAGES, ...listedPackages()].filter((name) => !isInstalled(name));
if (missing.length > 0) {
  if (!canUseApt()) {
    console.error(`These checks need Debian, with the packages from "sudo apt-get install ${missing.join(" ")}".`);
    process.exit(1);
  }
  installWithApt(missing);
}

// A display that reset when one program ended would refuse the next for a moment.
const display = ["--auto-servernum", "--server-args=-screen 0 1400x1000x24 -noreset"];
const playwright = ["npx", "playwright", "test", "--config", "outside", ...process.argv.slice(2)];
const env = { ...process.env, LIBGL_ALWAYS_SOFTWARE: "1" };
process.exit(spawnSync("xvfb-run", [...display, ...playwright], { stdio: "inherit", env }).status ?? 1);
