// Checks Node's version, then installs the packages unless they match the lock file and this Node.
// It is CommonJS without recent syntax, so that an old Node gets as far as the message.
const [major, minor] = process.versions.node.split(".").map(Number);
const isSupported = (major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22;
if (!isSupported) {
  console.error(`Weakform needs Node 20.19 or a later 20.x, or Node 22.12 or later, but this is ${process.version}.`);
  process.exit(1);
}

const { execSync } = require("node:child_process");
const { createHash } = require("node:crypto");
const { existsSync, readFileSync, writeFileSync } = require("node:fs");

const STAMP = "node_modules/.installed";
const lock = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");
// npm chooses the native packages by these, and silently leaves out those that do not fit.
const wanted = [lock, process.version, process.platform, process.arch].join(" ");

// npm runs this as part of `prepare` right after it has installed everything itself.
const isJustInstalled = ["ci", "install"].includes(process.env.npm_command) && existsSync("node_modules/vite");

if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== wanted) {
  // The flags undo those of an outer `npm install --global` or `npm pack --dry-run`, and skip `prepare`.
  const flags = "--include=dev --ignore-scripts --global=false --location=project --dry-run=false --prefix .";
  if (!isJustInstalled) execSync(`npm ci ${flags}`, { stdio: ["ignore", process.stderr, "inherit"] });
  writeFileSync(STAMP, wanted);
}
