// Installs the packages unless they match the lock file. It runs before any is there, so it is plain JavaScript.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const STAMP = "node_modules/.installed";
const wanted = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");

// npm runs this as part of `prepare` right after it has installed everything itself.
const isJustInstalled = ["ci", "install"].includes(process.env.npm_command) && existsSync("node_modules/vite");

if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== wanted) {
  // The flags undo those of an outer `npm install --global` or `npm pack --dry-run`, and skip `prepare`.
  const flags = "--include=dev --ignore-scripts --global=false --location=project --dry-run=false --prefix .";
  if (!isJustInstalled) execSync(`npm ci ${flags}`, { stdio: ["ignore", process.stderr, "inherit"] });
  writeFileSync(STAMP, wanted);
}
