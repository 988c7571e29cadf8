import { readdirSync, readFileSync } from "node:fs";

/** Makes a host run `prologue` at the start of each built script whose name matches. It reaches workers too. */
export function prependToScripts(host, pattern, prologue) {
  const folder = decodeURI(new URL(host.url).pathname);
  for (const name of readdirSync("dist/studio/assets")) {
    if (!name.endsWith(".js") || !pattern.test(name)) continue;
    host.others[`${folder}assets/${name}`] = `(${prologue})();\n${readFileSync(`dist/studio/assets/${name}`, "utf8")}`;
  }
}
