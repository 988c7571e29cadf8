import { EventEmitter } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { InputError } from "../../core/base/errors.ts";
import { Task } from "../../core/base/task.ts";
import type { ByteSource } from "../../core/formats/bytes/source.ts";
import { ignoringInputErrors } from "../../core/formats/companions.ts";
import { type Document, frameIndices } from "../../core/formats/document.ts";
import { COMPANION_SUFFIXES, DATA_SUFFIXES, suffixOf } from "../../core/formats/paths.ts";
import { type Disk, kindOf } from "../disk.ts";
import { filesMatching, filesOfPattern, type Input } from "../input.ts";
import { isServable, servableCompanions } from "./companions.ts";

export const SUFFIXES = [...DATA_SUFFIXES, ".wf"];

const POLL_INTERVAL_MILLISECONDS = 250;
/** A file that keeps changing, such as a growing branch, is reloaded after this many polls. */
const MAX_UNSTABLE_POLLS = 8;

/** A user's file, on disk or from a pipe, and the path under which the studio knows it. */
export interface ServedFile {
  readonly path: string;
  readonly location?: string;
  readonly bytes?: ByteSource;
  /** It changes when the file does. */
  version: string;
}

function versionOf(location: string): string {
  const stats = statSync(location, { throwIfNoEntry: false });
  return stats ? `${stats.mtimeMs} ${stats.size}` : "";
}

function filesIn(disk: Disk, operand: string): string[] {
  if (kindOf(operand) !== "folder") {
    return filesOfPattern(operand) ?? filesMatching(operand) ?? [disk.findOperand(operand, SUFFIXES)];
  }
  const files = readdirSync(operand)
    .filter((name) => !name.startsWith(".") && [...SUFFIXES, ...COMPANION_SUFFIXES].includes(suffixOf(name)))
    .map((name) => join(operand, name))
    .filter((path) => kindOf(path) === "file");
  if (files.length === 0) throw new InputError("This folder has no meshes, results or problems.", { file: operand });
  return files;
}

/** From the deepest folder that holds all the files, so that they name each other as they do on disk. */
function commonFolder(locations: readonly string[]): string {
  let folder = dirname(locations[0] ?? ".");
  const holdsAll = (): boolean => locations.every((location) => location.startsWith(join(folder, sep)));
  while (!holdsAll() && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** The files that the studio may fetch: those on the command line, and those that they name. It emits "change". */
export class ServedFiles extends EventEmitter {
  readonly files: ServedFile[] = [];
  /** Resolves when nothing more is coming through a pipe. */
  pipeEnded: Promise<unknown> = Promise.resolve();
  private operands: readonly string[] = [];
  private readonly byLocation = new Map<string, ServedFile>();
  private readonly paths = new Set<string>();
  private root: string | undefined;

  constructor(private readonly disk: Disk) {
    super();
  }

  async addOperands(operands: readonly string[]): Promise<void> {
    this.operands = operands;
    const locations = new Set(operands.flatMap((operand) => filesIn(this.disk, operand)).map((path) => resolve(path)));
    for (const location of locations) {
      for (const named of await servableCompanions(this.disk, location)) locations.add(resolve(named));
    }
    this.addLocations([...locations]);
  }

  /** Something that a command has made. */
  addBytes(path: string, bytes: ByteSource): void {
    this.files.push({ path, bytes, version: "" });
  }

  /** The meshes of a branch that is still coming are added as its frames name them. */
  async addPiped({ piped, path }: Input, document: Document, stem: string): Promise<void> {
    this.addBytes(document.kind === "mesh" ? `${stem}.geo` : `${stem}.${document.kind}`, piped as ByteSource);
    if (document.kind === "mesh") return;
    const pending = new Set<string>();
    let known = 0;
    const addMeshes = async (): Promise<void> => {
      for (const name of [...document.meshNames].slice(known)) pending.add(name);
      known = document.meshNames.size;
      for (const name of pending) {
        const found = this.disk.findMeshFile(name, path);
        if (found && pending.delete(name) && (await isServable(found))) this.addLocations([resolve(found)]);
      }
    };
    await addMeshes();
    if (document.kind !== "branch") return;
    this.pipeEnded = ignoringInputErrors(async () => {
      for await (const _ of frameIndices(document, new Task())) await addMeshes();
    });
  }

  /** Polls the files until the command ends. Polling sees files that are replaced, and those on network disks. */
  async watch(): Promise<void> {
    const folders = this.operands.map((operand) => (kindOf(operand) === "folder" ? operand : dirname(operand)));
    const poll = (): string => [...folders, ...this.byLocation.keys()].map(versionOf).join();
    let [published, last, unstablePolls] = [this.files.map(({ version }) => version).join(), "", 0];
    while (true) {
      await pause(POLL_INTERVAL_MILLISECONDS, undefined, { ref: false });
      const now = poll();
      unstablePolls = now === last ? 0 : unstablePolls + 1;
      last = now;
      if (now === published || unstablePolls % MAX_UNSTABLE_POLLS !== 0) continue;
      published = now;
      for (const [location, { version }] of this.byLocation)
        if (version !== versionOf(location)) this.disk.forget(location);
      await ignoringInputErrors(() => this.addOperands(this.operands));
      this.addLocations([...this.byLocation.keys()]);
    }
  }

  /** Files of the same name outside the root, as on another drive of Windows, are told apart by their whole paths. */
  private pathFor(location: string): string {
    const withSlashes = (path: string): string => path.replaceAll(sep, "/").replace(/^\/+/, "");
    const isUnderRoot = this.root !== undefined && location.startsWith(join(this.root, sep));
    const short = isUnderRoot ? withSlashes(location.slice(this.root?.length)) : basename(location);
    return this.paths.has(short) ? withSlashes(location) : short;
  }

  private addLocations(locations: readonly string[]): void {
    const names = new Set(locations.map((location) => basename(location)));
    if (names.size < locations.length) this.root ??= commonFolder(locations);
    let hasChanged = false;
    for (const location of locations) {
      const version = versionOf(location);
      const known = this.byLocation.get(location);
      if (version === "" || known?.version === version) continue;
      hasChanged = true;
      if (known) {
        known.version = version;
        continue;
      }
      const path = this.pathFor(location);
      this.paths.add(path);
      this.byLocation.set(location, { path, location, version });
      this.files.push(this.byLocation.get(location) as ServedFile);
    }
    if (hasChanged) this.emit("change");
  }
}
