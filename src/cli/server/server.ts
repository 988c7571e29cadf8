import { once } from "node:events";
import { createReadStream, readdirSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { InputError } from "../../core/base/errors.ts";
import { type ByteSource, MEGABYTE } from "../../core/formats/bytes/source.ts";
import { escapeXml } from "../../core/formats/xml-text.ts";
import { ACCESS_META, type Launch, type ListedFile, MISSING_SECRET_MESSAGE, ROUTES } from "../../session/launch.ts";
import { kindOf } from "../disk.ts";
import { CONTENT_POLICY, ISOLATION_HEADERS, MANIFEST_LINK } from "../headers.ts";
import { Access, splitKey } from "./access.ts";
import type { Addresses } from "./browser-address.ts";
import type { ServedFiles } from "./served-files.ts";
import { knowsOwners } from "./socket-owner.ts";

const STUDIO = fileURLToPath(new URL("../studio", import.meta.url));
const HOST = "127.0.0.1";
const PAGES = ["/", "/index.html"];
const BYTES = "application/octet-stream";
/** A page that is reloaded comes back within this time. */
const RELOAD_TIMEOUT_MILLISECONDS = 2500;

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".webp": "image/webp",
  ".woff2": "font/woff2",
};

const HEADERS = {
  ...ISOLATION_HEADERS,
  "Content-Security-Policy": `${CONTENT_POLICY}; frame-ancestors 'none'`,
  "X-Content-Type-Options": "nosniff",
  "Referrer-Policy": "no-referrer",
  "Cache-Control": "no-cache",
};

type Handler = (response: ServerResponse, request: IncomingMessage) => void | Promise<void>;

function begin(response: ServerResponse, type: string, more: Record<string, string> = {}): ServerResponse {
  return response.writeHead(200, { ...HEADERS, "Content-Type": type, ...more });
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { ...HEADERS, "Content-Type": "text/plain" }).end(`${reason}\n`);
}

function fileHandler(location: string, type: string, headers?: Record<string, string>): Handler {
  return async (response: ServerResponse): Promise<void> => {
    const stream = createReadStream(location);
    await once(stream, "open");
    await pipeline(stream, begin(response, type, headers));
  };
}

/** All the bytes, as they come. */
async function* chunksOf(source: ByteSource): AsyncIterable<Uint8Array> {
  for (let offset = 0; offset < source.size || (await source.growsPast?.(offset)); ) {
    const chunk = await source.read(offset, MEGABYTE);
    offset += chunk.length;
    yield chunk;
  }
}

/** The name in `Host` defeats DNS rebinding. Another site may link to the page, but gets nothing from it. */
function isFromOwnSite({ headers }: IncomingMessage, port: number, route: string): boolean {
  const ownHosts = [HOST, "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
  if (!ownHosts.includes(headers.host ?? "")) return false;
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) return false;
  const isLinkToPage = route === "/" && headers["sec-fetch-dest"] === "document";
  return isLinkToPage || ["same-origin", "none", undefined].includes(headers["sec-fetch-site"]);
}

function pageHandler(file: string, metas: Record<string, string>): Handler {
  const tags = Object.entries(metas).map(
    ([name, content]) => `<meta name="${name}" content="${escapeXml(content)}" />`,
  );
  const page = readFileSync(join(STUDIO, file), "utf8")
    .replace(MANIFEST_LINK, "")
    // Outside the secret's folder, the scripts stay in the browser's cache from one command to the next.
    .replaceAll('"./assets/', '"/assets/')
    .replace("</head>", (end) => tags.join("") + end);
  return (response: ServerResponse): void => void begin(response, CONTENT_TYPES[".html"]).end(page);
}

/** Serves the built studio and the user's files, on this computer only. */
export class StudioServer {
  /** Resolves when a page that listened has been closed, and none is left. */
  readonly allPagesClosed: Promise<void>;
  /** The figure that the headless page sends back. */
  readonly figure: Promise<Uint8Array>;
  private readonly server = createServer((request, response) => void this.respond(request, response));
  private readonly access = new Access();
  /** The studio itself, which anybody may have. Requests are looked up, and never turned into paths. */
  private readonly publicRoutes = new Map<string, Handler>();
  /** Whatever gives or takes the user's data, and so needs the secret. */
  private readonly routes = new Map<string, Handler>();

  constructor(
    private readonly served: ServedFiles,
    launch: Launch,
  ) {
    if (kindOf(STUDIO) !== "folder") throw new InputError('The studio has not been built. Run "npm run build".');
    this.routeStudio(launch);
    this.routeFiles();
    served.on("change", () => this.routeFiles());
    this.allPagesClosed = new Promise((resolve) => this.routeChanges(resolve));
    this.figure = new Promise((resolve, reject) => {
      if (!launch.image) return;
      this.routeUpload(ROUTES.figure, async (request) => resolve(await buffer(request)));
      this.routeUpload(ROUTES.report, async (request) => reject(new InputError(await text(request))));
    });
  }

  /** Port 0 takes any free one. */
  async listen(port: number): Promise<Addresses> {
    try {
      await once(this.server.listen(port, HOST), "listening");
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === "EADDRINUSE") throw new InputError(`Port ${port} is in use. Choose another with --port.`);
      throw new InputError(`Cannot listen on port ${port}: ${message}`);
    }
    const root = `http://${HOST}:${this.port}/`;
    if (!this.hasFiles) return { url: root, publicUrl: root };
    const { secret, ownUserKey } = this.access;
    return { url: `${root}${secret}/`, publicUrl: knowsOwners(this.port) ? `${root}${ownUserKey}/` : undefined };
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  private get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  /** Without any there is nothing to protect, and the address stays one that can be bookmarked. */
  private get hasFiles(): boolean {
    return this.served.files.length > 0;
  }

  private routeStudio(launch: Launch): void {
    for (const name of readdirSync(STUDIO, { recursive: true, encoding: "utf8" })) {
      const location = join(STUDIO, name);
      // The names of assets change with their contents.
      const caching = name.startsWith("assets") ? { "Cache-Control": "max-age=31536000, immutable" } : undefined;
      const handler = fileHandler(location, CONTENT_TYPES[extname(name)] ?? BYTES, caching);
      if (kindOf(location) === "file") this.publicRoutes.set(`GET /${name.replaceAll(sep, "/")}`, handler);
    }
    const refused = pageHandler("index.html", { [ACCESS_META]: "refused" });
    const granted = pageHandler(launch.image ? "export.html" : "index.html", {
      [ACCESS_META]: "granted",
      ...(this.hasFiles && { "weakform-launch": JSON.stringify(launch) }),
    });
    for (const route of PAGES) {
      this.routes.set(`GET ${route}`, granted);
      this.publicRoutes.set(`GET ${route}`, refused);
    }
  }

  private routeFiles(): void {
    const list = this.served.files.map(({ path, location, bytes, version }, index): ListedFile => {
      const url = `files/${index}`;
      const send: Handler = (response) => pipeline(chunksOf(bytes as ByteSource), begin(response, BYTES));
      this.routes.set(`GET /${url}`, location ? fileHandler(location, BYTES) : send);
      return { path, url, version, isGrowing: bytes?.growsPast && true };
    });
    const json = JSON.stringify(list);
    this.routes.set(`GET /${ROUTES.files}`, (response) => void begin(response, CONTENT_TYPES[".json"]).end(json));
  }

  /** Server-sent events: one at once, and one whenever the list of files has changed. */
  private routeChanges(onAllClosed: () => void): void {
    const listeners = new Set<ServerResponse>();
    const sendChange = (response: ServerResponse): boolean => response.write("data: changed\n\n");
    let timer: NodeJS.Timeout | undefined;
    this.served.on("change", () => listeners.forEach(sendChange));
    this.routes.set(`GET /${ROUTES.changes}`, (response) => {
      clearTimeout(timer);
      listeners.add(response);
      sendChange(begin(response, "text/event-stream"));
      response.once("close", () => {
        listeners.delete(response);
        if (listeners.size === 0) timer = setTimeout(onAllClosed, RELOAD_TIMEOUT_MILLISECONDS);
      });
    });
  }

  private routeUpload(route: string, take: (request: IncomingMessage) => Promise<void>): void {
    this.routes.set(`POST /${route}`, async (response, request) => {
      await take(request);
      begin(response, "text/plain").end();
    });
  }

  private async respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const method = request.method === "HEAD" ? "GET" : request.method;
    const { key, route } = splitKey((request.url ?? "").replace(/\?.*/, ""));
    if (!isFromOwnSite(request, this.port, route)) return refuse(response, 403, "Weakform answers only its own page.");
    if (key !== "" && route === "") return void response.writeHead(307, { ...HEADERS, Location: `/${key}/` }).end();
    const name = `${method} ${route}`;
    const isAdmitted = !this.hasFiles || this.access.admits(key, request.socket);
    const handler = (isAdmitted ? this.routes.get(name) : undefined) ?? this.publicRoutes.get(name);
    if (!handler && !isAdmitted) return refuse(response, 403, MISSING_SECRET_MESSAGE);
    if (!handler)
      return method === "GET" ? refuse(response, 404, "Not found.") : refuse(response, 405, "Only GET is allowed.");
    try {
      await handler(response, request);
    } catch {
      if (!response.headersSent) refuse(response, 404, "The file can no longer be read.");
    }
  }
}
