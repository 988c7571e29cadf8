// To build a package from a git URL, npm runs `npm install` in a temporary clone. Under `--global` that links the
// clone into the global folder, and the package is then unpacked through the link and deleted with the clone.
// This puts back the empty folder that the link replaced.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const { _PACOTE_NO_PREPARE_: isGitInstall, npm_config_global_prefix: prefix } = process.env;

if (isGitInstall && prefix) {
  const folder = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "weakform");
  if (existsSync(folder) && lstatSync(folder).isSymbolicLink() && realpathSync(folder) === realpathSync(".")) {
    unlinkSync(folder);
    mkdirSync(folder);
  }
}
