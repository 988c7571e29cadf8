// Installs the packages unless they match the lock file. It runs before any is there, so it is plain JavaScript.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const STAMP = "node_modules/.installed";
const wanted = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");

if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== wanted) {
  execSync("npm ci --include=dev", { stdio: "inherit" });
  writeFileSync(STAMP, wanted);
}
