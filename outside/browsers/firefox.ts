// Firefox ESR through Marionette, its own transport for WebDriver's commands. Debian has no geckodriver, and
// Playwright needs commands that this Firefox lacks.
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { startProgram, temporaryFolder } from "./processes.ts";

const PREFERENCES = {
  // Any free port, which Firefox then writes into the profile.
  "marionette.port": 0,
  // It must reach nothing but the test's own servers.
  "network.dns.disabled": true,
  "network.proxy.type": 0,
};

/** A message is its length in bytes, a colon, and JSON. */
async function* messagesFrom(socket) {
  let bytes = Buffer.alloc(0);
  for await (const chunk of socket) {
    bytes = Buffer.concat([bytes, chunk]);
    for (let colon = bytes.indexOf(":"); colon >= 0; colon = bytes.indexOf(":")) {
      const end = colon + 1 + Number(bytes.toString("utf8", 0, colon));
      if (end > bytes.length) break;
      yield JSON.parse(bytes.toString("utf8", colon + 1, end));
      bytes = bytes.subarray(end);
    }
  }
}

export async function startFirefox() {
  const profile = temporaryFolder();
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const port = () => Number(readFileSync(join(profile, "MarionetteActivePort"), "utf8"));
  const flags = ["--marionette", "--no-remote", "--profile", profile];
  const stop = await startProgram("firefox-esr", flags, profile, () => expect(port()).toBeGreaterThan(0));
  const socket = connect(port(), "127.0.0.1");
  await once(socket, "connect");
  const messages = messagesFrom(socket);
  // The greeting.
  await messages.next();

  let count = 0;
  /** One at a time. */
  const send = async (command, parameters) => {
    const text = JSON.stringify([0, ++count, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(text)}:${text}`);
    const { value: answer, done } = await messages.next();
    if (done) throw new Error(`Firefox has ended during ${command}.`);
    const [, , error, result] = answer;
    if (error) throw new Error(`Firefox refused ${command}: ${error.error}. ${error.message}`);
    return result?.value;
  };
  await send("NewSession", {});
  const close = () => {
    socket.destroy();
    return stop();
  };
  return { send, close };
}
