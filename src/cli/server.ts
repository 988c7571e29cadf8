import { createReadStream, readdirSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { pipeline } from "node:stream";
import { InputError } from "../core/base/errors.ts";
import { kindOf } from "./disk.ts";
import { ISOLATION_HEADERS } from "./headers.ts";

/** A user's file: where it is on disk, and the path under which the studio knows it. */
export interface ServedFile {
  readonly location: string;
  readonly path: string;
}

const HOST = "127.0.0.1";
const FILE_LIST = "files.json";

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".webp": "image/webp",
  ".woff2": "font/woff2",
};

const HEADERS = {
  ...ISOLATION_HEADERS,
  "Content-Security-Policy":
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:; media-src blob:; frame-ancestors 'none'",
  "X-Content-Type-Options": "nosniff",
  "Referrer-Policy": "no-referrer",
  "Cache-Control": "no-cache",
};

type Resource = { readonly type: string } & ({ readonly location: string } | { readonly text: string });

/** Every URL that exists. Requests are looked up here and never turned into paths, so nothing else can be reached. */
function resourcesOf(studio: string, files: readonly ServedFile[]): Map<string, Resource> {
  const resources = new Map<string, Resource>();
  for (const name of readdirSync(studio, { recursive: true, encoding: "utf8" })) {
    const location = join(studio, name);
    const type = CONTENT_TYPES[extname(name)] ?? "application/octet-stream";
    if (kindOf(location) === "file") resources.set(`/${name.replaceAll(sep, "/")}`, { location, type });
  }
  const page = readFileSync(join(studio, "index.html"), "utf8");
  const text =
    files.length > 0 ? page.replace("</head>", `<meta name="weakform-files" content="${FILE_LIST}" /></head>`) : page;
  for (const url of ["/", "/index.html"]) resources.set(url, { text, type: CONTENT_TYPES[".html"] });
  const list = files.map(({ path }, index) => ({ path, url: `files/${index}` }));
  resources.set(`/${FILE_LIST}`, { text: JSON.stringify(list), type: CONTENT_TYPES[".json"] });
  for (const [index, { location }] of files.entries())
    resources.set(`/files/${index}`, { location, type: "application/octet-stream" });
  return resources;
}

/** The name in `Host` defeats DNS rebinding. Another site may link to the page, but gets nothing from it. */
function isFromOwnSite({ headers, url }: IncomingMessage, port: number): boolean {
  const ownHosts = [HOST, "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
  if (!ownHosts.includes(headers.host ?? "")) return false;
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) return false;
  const isLinkToPage = url === "/" && headers["sec-fetch-dest"] === "document";
  return isLinkToPage || ["same-origin", "none", undefined].includes(headers["sec-fetch-site"]);
}

function respond(
  request: IncomingMessage,
  response: ServerResponse,
  resources: Map<string, Resource>,
  port: number,
): void {
  const refuse = (status: number, reason: string): void => {
    response.writeHead(status, { ...HEADERS, "Content-Type": "text/plain" }).end(`${reason}\n`);
  };
  const resource = resources.get((request.url ?? "").replace(/\?.*/, ""));
  if (!isFromOwnSite(request, port)) refuse(403, "Weakform answers only its own page.");
  else if (request.method !== "GET" && request.method !== "HEAD") refuse(405, "Only GET is allowed.");
  else if (!resource) refuse(404, "Not found.");
  else if ("text" in resource)
    response.writeHead(200, { ...HEADERS, "Content-Type": resource.type }).end(resource.text);
  else {
    // The names of assets change with their contents.
    const caching = request.url?.startsWith("/assets/") ? { "Cache-Control": "max-age=31536000, immutable" } : {};
    const stream = createReadStream(resource.location);
    stream.once("error", () => response.headersSent || refuse(404, "The file can no longer be read."));
    stream.once("open", () =>
      pipeline(stream, response.writeHead(200, { ...HEADERS, ...caching, "Content-Type": resource.type }), () => {}),
    );
  }
}

/** Serves the built studio and the given files on this computer only. Port 0 takes any free one. */
export function serve(
  studio: string,
  files: readonly ServedFile[],
  port: number,
): Promise<{ server: Server; url: string }> {
  const resources = resourcesOf(studio, files);
  const server = createServer((request, response) =>
    respond(request, response, resources, (server.address() as AddressInfo).port),
  );
  return new Promise((resolve, reject) => {
    server.once("error", ({ code, message }: NodeJS.ErrnoException) =>
      reject(
        new InputError(
          code === "EADDRINUSE"
            ? `Port ${port} is in use. Choose another with --port.`
            : `Cannot listen on port ${port}: ${message}`,
        ),
      ),
    );
    server.listen(port, HOST, () =>
      resolve({ server, url: `http://${HOST}:${(server.address() as AddressInfo).port}/` }),
    );
  });
}
