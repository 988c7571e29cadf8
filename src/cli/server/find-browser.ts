import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { InputError } from "../../core/base/errors.ts";
import { kindOf, namesInFolder } from "../disk.ts";

const NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "microsoft-edge",
  "microsoft-edge-stable",
  "brave-browser",
];
const MAC_NAMES = ["Google Chrome", "Chromium", "Microsoft Edge", "Brave Browser"];
const WINDOWS_PATHS = [
  "Google/Chrome/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
  "Chromium/Application/chrome.exe",
  "BraveSoftware/Brave-Browser/Application/brave.exe",
];

function onPath(): string[] {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
}

/** A user who is not an administrator installs programs in the home folder. */
function onMac(): string[] {
  const folders = ["/Applications", join(homedir(), "Applications")];
  return MAC_NAMES.flatMap((name) => folders.map((folder) => join(folder, `${name}.app/Contents/MacOS/${name}`)));
}

function onWindows(): string[] {
  const folders = ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"].flatMap((name) => process.env[name] ?? []);
  return WINDOWS_PATHS.flatMap((path) => folders.map((folder) => join(folder, path)));
}

function installedByPlaywright(): string[] {
  const cache = join(homedir(), ".cache", "ms-playwright");
  return namesInFolder(cache).flatMap((version) =>
    ["chrome-linux", "chrome-linux64"].map((folder) => join(cache, version, folder, "chrome")),
  );
}

/** A browser that can draw without a window. */
export function findBrowser(): string {
  if (process.env.CHROME_PATH) return process.env.CHROME_PATH;
  const places = [...onPath(), ...onMac(), ...onWindows(), ...installedByPlaywright()];
  const found = places.find((path) => kindOf(path) === "file");
  if (found) return found;
  throw new InputError(
    "This image is drawn by Chromium, Chrome or Edge without a window, and none was found. Install one, or name it in CHROME_PATH. SVG and PDF of flat pictures need none.",
  );
}
