import { type ChildProcess, spawn } from "node:child_process";
import { warn } from "../command.ts";
import { type Addresses, browserArgument } from "./browser-address.ts";

function startOpener(addresses: Addresses): ChildProcess {
  const { BROWSER } = process.env;
  if (BROWSER || process.platform !== "darwin") {
    const program = BROWSER || (process.platform === "win32" ? "explorer" : "xdg-open");
    return spawn(program, [browserArgument(addresses)], { stdio: "ignore", detached: true });
  }
  // Unlike `open`, this takes the address on its standard input.
  const opener = spawn("osascript", [], { stdio: ["pipe", "ignore", "ignore"], detached: true });
  opener.stdin.on("error", () => {}).end(`open location "${addresses.url}"\n`);
  return opener;
}

/** Opens the user's usual browser, or the one in `BROWSER`. */
export function openBrowser(addresses: Addresses): void {
  const giveUp = (): void => warn("No browser could be started. Open the address yourself.");
  try {
    startOpener(addresses).once("error", giveUp).unref();
  } catch {
    // On Windows, Node refuses a .cmd or .bat file at once.
    giveUp();
  }
}
