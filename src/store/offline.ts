// The studio as an installed app.
import { openFiles } from "./files.ts";
import { update } from "./state.ts";

/** The first screen goes before the copy of all the rest. */
const REGISTER_DELAY_MILLISECONDS = 1500;

interface LaunchQueue {
  setConsumer(consumer: (launch: { files: readonly FileSystemFileHandle[] }) => void): void;
}

async function register(): Promise<void> {
  // The `weakform` command and the development server leave the manifest out: their pages must never be a copy.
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

/** Those that the system hands to the installed app. */
export function openLaunchedFiles(): void {
  (window as { launchQueue?: LaunchQueue }).launchQueue?.setConsumer(async ({ files }) => {
    const blobs = await Promise.all(files.map((handle) => handle.getFile()));
    if (blobs.length > 0) await openFiles(blobs.map((blob) => ({ path: blob.name, blob, isExplicit: true })));
  });
}
