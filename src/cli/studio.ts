import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { InputError } from "../core/base/errors.ts";
import { type Arguments, type Command, warn } from "./command.ts";
import { filesToServe } from "./companions.ts";
import { Disk, INCLUDE_FLAG, kindOf } from "./disk.ts";
import { serve } from "./server.ts";

const STUDIO = fileURLToPath(new URL("../studio", import.meta.url));
const USUAL_PORT = 4717;
const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

function openBrowser(url: string): void {
  const opener = spawn(process.env.BROWSER || OPENERS[process.platform] || "xdg-open", [url], {
    stdio: "ignore",
    detached: true,
  });
  opener.once("error", () => warn("No browser could be started. Open the address yourself."));
  opener.unref();
}

export const command: Command = {
  synopsis: "weakform [FILE...] [--port N] [--no-browser]",
  summary: [
    "Opens the studio in a browser, with these files and the meshes that they name.",
    "",
    "Other commands, each with its own --help:",
    "  weakform info FILE   describe a mesh, field or branch",
    "  weakform run FILE    run a problem",
  ].join("\n"),
  flags: [
    { name: "--port", value: "N", help: `listen on this port of 127.0.0.1 (default: ${USUAL_PORT}, or any free one)` },
    { name: "--no-browser", help: "only print the address" },
    INCLUDE_FLAG,
  ],
  async run(parsed: Arguments): Promise<void> {
    const port = parsed.natural("--port");
    if (port !== undefined && port > 65_535) throw new InputError("--port needs a number up to 65535.");
    if (kindOf(STUDIO) !== "folder") throw new InputError('The studio has not been built. Run "npm run build".');
    const files = await filesToServe(new Disk(parsed), parsed.operands);
    const { url } = await serve(STUDIO, files, port ?? USUAL_PORT).catch((error: unknown) =>
      port === undefined ? serve(STUDIO, files, 0) : Promise.reject(error),
    );
    process.stdout.write(`${url}\n`);
    process.stderr.write("Weakform is running. Press Ctrl+C to stop it.\n");
    if (!parsed.has("--no-browser")) openBrowser(url);
  },
};
