import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";

const FOLDER = "/courses/fem 101/";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

/**
 * A plain web server, as a university has: the built studio deep in a path, `others` by their paths, and no header
 * but `headers`. It notes what is asked of it, and while `isDown` drops every connection.
 */
export async function startHost(others = {}, headers = {}) {
  const built = new Set(readdirSync("dist/studio", { recursive: true }).map((name) => name.replaceAll("\\", "/")));
  const asked = [];
  const server = createServer((request, response) => {
    if (host.isDown) return request.destroy();
    const path = decodeURIComponent(request.url.replace(/\?.*/, "")).replace(/\/$/, "/index.html");
    const name = path.startsWith(FOLDER) && path.slice(FOLDER.length);
    const body = others[path] ?? (built.has(name) ? readFileSync(`dist/studio/${name}`) : undefined);
    asked.push({ method: request.method, path, body });
    response.writeHead(body === undefined ? 404 : 200, { "Content-Type": TYPES[extname(path)] ?? "", ...headers });
    return response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const origin = `http://127.0.0.1:${port}`;
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  const host = { origin, port, url: origin + encodeURI(FOLDER), others, asked, stop, isDown: false };
  return host;
}
