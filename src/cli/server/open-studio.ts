import { InputError } from "../../core/base/errors.ts";
import type { Launch } from "../../session/launch.ts";
import type { ParsedArguments } from "../command.ts";
import { openBrowser } from "./default-browser.ts";
import { DEFAULT_PORT } from "./flags.ts";
import type { ServedFiles } from "./served-files.ts";
import { StudioServer } from "./server.ts";

/** With `endsWithPage` the command ends when its page is closed, as Rheolef's do, so that a script goes on. */
export async function openStudio(
  served: ServedFiles,
  parsed: ParsedArguments,
  launch: Launch,
  endsWithPage: boolean = false,
): Promise<void> {
  const port = parsed.natural("--port");
  if (port !== undefined && port > 65_535) throw new InputError("--port needs a number up to 65535.");
  const listens = endsWithPage || parsed.has("--watch") || served.files.some(({ bytes }) => bytes?.growsPast);
  const server = new StudioServer(served, { ...launch, listens });
  const addresses = await server
    .listen(port ?? DEFAULT_PORT)
    .catch((error: unknown) => (port === undefined ? server.listen(0) : Promise.reject(error)));
  process.stdout.write(`${addresses.url}\n`);
  process.stderr.write(
    `Weakform is running. ${endsWithPage ? "Close its page or press" : "Press"} Ctrl+C to stop it.\n`,
  );
  if (!parsed.has("--no-browser")) openBrowser(addresses);
  if (parsed.has("--watch")) void served.watch();
  if (!endsWithPage) return;
  await server.allPagesClosed;
  await served.pipeEnded;
  server.close();
}
