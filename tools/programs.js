// Finds and installs the programs that tests need.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path of the first of these programs that is on the path. */
export function onPath(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function canUseApt() {
  return process.getuid?.() === 0 && onPath(["apt-get"]) !== undefined;
}

export function installWithApt(packages) {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  const install = `apt-get install -y ${packages.join(" ")}`;
  execSync(`apt-get update && ${install}`, { stdio: "inherit", env });
}
