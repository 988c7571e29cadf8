// Linux lists every TCP socket with its user: see proc_net(5).
import { readFileSync } from "node:fs";
import type { Socket } from "node:net";
import { endianness } from "node:os";

const TABLES = ["/proc/net/tcp", "/proc/net/tcp6"];
const LOOPBACK = endianness() === "LE" ? "0100007F" : "7F000001";
const STATES = { established: "01", listening: "0A" };
/** A table that changes while it is read can skip a row. */
const MAX_ATTEMPTS = 3;

function rowsOf(table: string): string[][] {
  try {
    const lines = readFileSync(table, "latin1").split("\n");
    return lines.map((line) => line.trim().split(/\s+/));
  } catch {
    return [];
  }
}

/** How the tables write 127.0.0.1 with a port: for a socket of IPv4, and for one of IPv6. */
function spellingsOf(port: number): string[] {
  const address = `${LOOPBACK}:${port.toString(16).toUpperCase().padStart(4, "0")}`;
  const mapped = endianness() === "LE" ? "FFFF0000" : "0000FFFF";
  return [address, (mapped + address).padStart(address.length + 24, "0")];
}

function userOf(state: string, port: number, peerPort?: number): number | undefined {
  const matches = ([, local, remote, rowState]: string[]): boolean =>
    rowState === state &&
    spellingsOf(port).includes(local) &&
    (peerPort === undefined || spellingsOf(peerPort).includes(remote));
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const row = TABLES.flatMap(rowsOf).find(matches);
    if (row) return Number(row[7]);
  }
  return undefined;
}

/** The user whose program is at the other end of a connection to 127.0.0.1, if the system tells. */
export function userOfClient({ remoteAddress, remotePort, localPort }: Socket): number | undefined {
  if (remoteAddress !== "127.0.0.1" || remotePort === undefined || localPort === undefined) return undefined;
  return userOf(STATES.established, remotePort, localPort);
}

/** Whether the system tells who owns a socket, judged by one on which this process listens. */
export function knowsOwners(port: number): boolean {
  const user = userOf(STATES.listening, port);
  return user !== undefined && user === process.geteuid?.();
}
