// WebKitGTK through WebDriver. Playwright drives only its own build of WebKit.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { startProgram, temporaryFolder } from "./processes.ts";

const ROUTES = {
  SetTimeouts: ["POST", "timeouts"],
  SetWindowRect: ["POST", "window/rect"],
  Navigate: ["POST", "url"],
  Refresh: ["POST", "refresh"],
  ExecuteScript: ["POST", "execute/sync"],
  PerformActions: ["POST", "actions"],
  TakeScreenshot: ["GET", "screenshot"],
};

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Its folder depends on the processor and on the version of the library. */
function miniBrowser() {
  const found = execFileSync("find", ["/usr/lib", "-maxdepth", "3", "-name", "MiniBrowser"], { encoding: "utf8" });
  return found.split("\n")[0];
}

async function request(method, url, parameters) {
  const response = await fetch(url, { method, body: method === "POST" ? JSON.stringify(parameters) : undefined });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`WebKit refused ${url}: ${value.error}. ${value.message}`);
  return value;
}

/** Under automation its storage is that of a private window. */
export async function startWebKit() {
  const port = await freePort();
  const root = `http://127.0.0.1:${port}`;
  const askStatus = () => request("GET", `${root}/status`);
  const close = await startProgram("WebKitWebDriver", [`--port=${port}`], temporaryFolder(), askStatus);
  const options = { binary: miniBrowser(), args: ["--automation"] };
  const capabilities = { alwaysMatch: { "webkitgtk:browserOptions": options } };
  const { sessionId } = await request("POST", `${root}/session`, { capabilities });
  const send = (command, parameters) => {
    const [method, route] = ROUTES[command];
    return request(method, `${root}/session/${sessionId}/${route}`, parameters);
  };
  return { send, close };
}
