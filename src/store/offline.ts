// The studio as an installed app.
import { openFiles } from "./files.ts";
import { update } from "./state.ts";

/** So that caching the whole studio does not compete with loading the first screen. */
const REGISTER_DELAY_MILLISECONDS = 1500;

interface LaunchQueue {
  setConsumer(consumer: (launch: { files: readonly FileSystemFileHandle[] }) => void): void;
}

async function register(): Promise<void> {
  // The `weakform` command and the development server leave the manifest out: their pages must never be cached.
  if (!document.querySelector('link[rel="manifest"]')) {
    await (await navigator.serviceWorker.getRegistration())?.unregister();
    return;
  }
  void navigator.serviceWorker.ready.then(() => update({ worksOffline: true }));
  await new Promise((resolve) => setTimeout(resolve, REGISTER_DELAY_MILLISECONDS));
  await navigator.serviceWorker.register("service-worker.js", { updateViaCache: "none" });
}

/** Without a service worker, as over plain http or in a private window, the studio needs its host. */
export function registerServiceWorker(): void {
  register().catch(() => {});
}

/** Opens the files that the system passes to the installed app. */
export function openLaunchedFiles(): void {
  (window as { launchQueue?: LaunchQueue }).launchQueue?.setConsumer(async ({ files }) => {
    const blobs = await Promise.all(files.map((handle) => handle.getFile()));
    if (blobs.length > 0) await openFiles(blobs.map((blob) => ({ path: blob.name, blob, isExplicit: true })));
  });
}
