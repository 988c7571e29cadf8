/** They keep other sites from embedding or reading the page, and let its workers share memory. */
export const ISOLATION_HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cross-Origin-Resource-Policy": "same-origin",
};

/**
 * Only the studio's own scripts run, and nothing is loaded from elsewhere but the data files that an address asks
 * for. The editor writes its styles into the page.
 */
export const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "media-src blob:",
  "manifest-src 'self'",
  "connect-src 'self' https: http://localhost:* http://127.0.0.1:*",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** A page with this line installs itself for use offline. The command leaves it out, so its page is never cached. */
export const MANIFEST_LINK = '<link rel="manifest" href="./manifest.json" />';
