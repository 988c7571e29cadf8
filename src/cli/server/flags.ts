import type { Flag } from "../command.ts";

export const DEFAULT_PORT = 4717;

export const WINDOW_FLAGS: readonly Flag[] = [
  { name: "--watch", help: "reload a file when it changes, keeping the view" },
  { name: "--port", value: "N", help: `listen on this port of 127.0.0.1 (default: ${DEFAULT_PORT}, or any free one)` },
  { name: "--no-browser", help: "only print the address" },
];
