// Other users can read a program's arguments in the process list, so a browser is not started with the secret.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { escapeXml } from "../../core/formats/xml-text.ts";

export interface Addresses {
  /** The one that is printed. */
  readonly url: string;
  /** One that other users may see, if the system allows one. */
  readonly publicUrl?: string;
}

/** A page that only this user can read, and that leads on to `url`. It lasts as long as the command. */
function redirectFile(url: string): string {
  const folder = mkdtempSync(join(tmpdir(), "weakform-"));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  process.once("exit", remove);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.once(signal, () => {
      remove();
      process.kill(process.pid, signal);
    });
  }
  const page = [
    "<!doctype html>",
    `<meta http-equiv="refresh" content="0; url=${escapeXml(url)}" />`,
    `<a href="${escapeXml(url)}">Open Weakform</a>`,
  ];
  const path = join(folder, "open.html");
  writeFileSync(path, page.join("\n"), { mode: 0o600 });
  return pathToFileURL(path).href;
}

/** What to give a browser as its argument. A file is the last choice, because a sandboxed browser cannot read it. */
export function browserArgument({ url, publicUrl }: Addresses): string {
  // Windows shows arguments to their owner only, and each of its users has a WSL of their own.
  if (process.platform === "win32" || process.env.WSL_DISTRO_NAME) return url;
  return publicUrl ?? redirectFile(url);
}
