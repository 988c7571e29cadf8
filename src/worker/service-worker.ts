// Keeps a copy of the built studio, so that it works without a network. The build gives it `BUILD`.
declare const BUILD: { readonly version: string; readonly files: readonly string[] };

interface WorkerEvent extends Event {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

declare const self: {
  readonly registration: ServiceWorkerRegistration;
  readonly clients: { claim(): Promise<void> };
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = self.registration;
/** Several studios may share a site. */
const PREFIX = `weakform ${scope} `;
const CACHE = PREFIX + BUILD.version;
const ADDRESSES = new Set(BUILD.files.map((file) => new URL(file, scope).href));
/** On a congested network a request may neither succeed nor fail. */
const NETWORK_TIMEOUT_MILLISECONDS = 3000;
/** After a timeout, the cache is preferred to the network for this long. */
const CACHE_FIRST_MILLISECONDS = 30_000;

let cacheFirstUntil = 0;

/** The names of assets change with their contents. */
function isAsset(address: string): boolean {
  return address.startsWith(`${scope}assets/`);
}

async function precache(): Promise<void> {
  const cache = await caches.open(CACHE);
  const copy = async (address: string): Promise<void> => {
    const known = isAsset(address) ? await caches.match(address) : undefined;
    const response = known ?? (await fetch(address, { cache: isAsset(address) ? "default" : "no-cache" }));
    if (!response.ok) throw new Error(`${address} could not be fetched.`);
    // A response that was redirected cannot answer for a page.
    await cache.put(address, response.redirected ? new Response(response.body, response) : response);
  };
  await Promise.all([...ADDRESSES].map(copy));
}

async function deleteOldCaches(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** Cache first for assets, and network first for the rest, so that nobody who is online gets an old studio. */
async function respond(request: Request, address: string): Promise<Response> {
  // A storage that fails must not keep the host from answering.
  const copy = await caches.match(address, { cacheName: CACHE, ignoreVary: true }).catch(() => undefined);
  if (!copy) return fetch(request);
  if (isAsset(address) || Date.now() < cacheFirstUntil) return copy;
  const fresh = fetch(request, { cache: "no-cache" }).then(
    (response) => (response.status < 500 ? response : copy),
    () => copy,
  );
  // A local server needs no timeout, and it may be the `weakform` command, whose page must not come from the cache.
  if (["localhost", "127.0.0.1"].includes(new URL(scope).hostname)) return fresh;
  const first = await Promise.race([
    fresh,
    new Promise<void>((resolve) => setTimeout(resolve, NETWORK_TIMEOUT_MILLISECONDS)),
  ]);
  if (!first) cacheFirstUntil = Date.now() + CACHE_FIRST_MILLISECONDS;
  return first ?? copy;
}

// A new version waits until the pages of the old one are closed, since they may still need its assets.
self.addEventListener("install", (event) => event.waitUntil(precache()));
self.addEventListener("activate", (event) => event.waitUntil(deleteOldCaches()));
self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const address = origin + pathname === scope ? `${scope}index.html` : origin + pathname;
  if (event.request.method === "GET" && ADDRESSES.has(address)) event.respondWith(respond(event.request, address));
});

export {};
