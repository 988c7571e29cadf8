import { randomBytes, timingSafeEqual } from "node:crypto";
import type { Socket } from "node:net";
import { memoPerObject } from "../../core/base/memo.ts";
import { userOfClient } from "./socket-owner.ts";

const KEY_BYTES = 16;
const KEY_IN_PATH = new RegExp(`^/([0-9a-f]{${2 * KEY_BYTES}})(?=/|$)`);

function newKey(): string {
  return randomBytes(KEY_BYTES).toString("hex");
}

function isSameKey(given: string, known: string): boolean {
  return given.length === known.length && timingSafeEqual(Buffer.from(given), Buffer.from(known));
}

const isFromOwnUser = memoPerObject((socket: Socket): boolean => {
  const user = userOfClient(socket);
  return user !== undefined && user === process.geteuid?.();
});

/** The key that a request's path begins with, right or wrong, and the route after it. */
export function splitKey(path: string): { key: string; route: string } {
  const [prefix = "", key = ""] = KEY_IN_PATH.exec(path) ?? [];
  return { key, route: path.slice(prefix.length) };
}

/** Who may reach the user's files. The keys are in the path, because a cookie would go to every port of the host. */
export class Access {
  /** It admits whoever knows it. */
  readonly secret: string = newKey();
  /** It admits only programs of the command's own user, so it may be seen in the process list. */
  readonly ownUserKey: string = newKey();

  admits(key: string, socket: Socket): boolean {
    return isSameKey(key, this.secret) || (isSameKey(key, this.ownUserKey) && isFromOwnUser(socket));
  }
}
