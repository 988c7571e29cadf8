import { spawn } from "node:child_process";
import { InputError } from "../../core/base/errors.ts";
import type { Launch } from "../../core/scene/launch.ts";
import { type Arguments, warn } from "../command.ts";
import { USUAL_PORT } from "./flags.ts";
import type { Offer } from "./offer.ts";
import { StudioServer } from "./server.ts";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

function openBrowser(url: string): void {
  const opener = spawn(process.env.BROWSER || OPENERS[process.platform] || "xdg-open", [url], {
    stdio: "ignore",
    detached: true,
  });
  opener.once("error", () => warn("No browser could be started. Open the address yourself."));
  opener.unref();
}

/** With `endsWithPage` the command ends when its page is closed, as Rheolef's do, so that a script goes on. */
export async function openStudio(
  offer: Offer,
  parsed: Arguments,
  launch: Launch,
  endsWithPage: boolean = false,
): Promise<void> {
  const port = parsed.natural("--port");
  if (port !== undefined && port > 65_535) throw new InputError("--port needs a number up to 65535.");
  const listens = endsWithPage || parsed.has("--watch") || offer.files.some(({ bytes }) => bytes?.growsPast);
  const server = new StudioServer(offer, { ...launch, listens });
  const url = await server
    .listen(port ?? USUAL_PORT)
    .catch((error: unknown) => (port === undefined ? server.listen(0) : Promise.reject(error)));
  process.stdout.write(`${url}\n`);
  process.stderr.write(
    `Weakform is running. ${endsWithPage ? "Close its page or press" : "Press"} Ctrl+C to stop it.\n`,
  );
  if (!parsed.has("--no-browser")) openBrowser(url);
  if (parsed.has("--watch")) void offer.watch();
  if (!endsWithPage) return;
  await server.deserted;
  await offer.whole;
  server.close();
}
