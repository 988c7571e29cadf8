import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Plugin } from "vite";

const QUERY = "?assemblyscript";
const CODE_FLAGS = ["-O3", "--noAssert", "--runtime", "stub", "--use", "abort=", "--enable", "simd,threads"];
const MEMORY_FLAGS = ["--importMemory", "--noExportMemory", "--sharedMemory", "--maximumMemory", "65536"];
const FLAGS = [...CODE_FLAGS, ...MEMORY_FLAGS];
/** The compiler takes seconds to start, and a build needs each kernel several times. */
const CACHE = "node_modules/.cache/assemblyscript";

async function compile(path: string): Promise<Uint8Array> {
  const { default: compiler } = await import("assemblyscript/asc");
  let binary: Uint8Array = new Uint8Array();
  const writeFile = (_name: string, contents: Uint8Array | string): void => {
    if (contents instanceof Uint8Array) binary = contents;
  };
  const { error, stderr } = await compiler.main([path, "--outFile", "kernel.wasm", ...FLAGS], { writeFile });
  if (error) throw new Error(`${path} does not compile:\n${stderr}`);
  return binary;
}

/** Makes `import bytes from "./kernel.ts?assemblyscript"` the compiled WebAssembly, in base 64. */
export function assemblyScript(): Plugin {
  return {
    name: "assemblyscript",
    enforce: "pre",
    async load(id: string): Promise<string | undefined> {
      if (!id.endsWith(QUERY)) return undefined;
      const path = id.slice(0, -QUERY.length);
      const sources = readdirSync(dirname(path)).map((name) => join(dirname(path), name));
      const hash = createHash("sha256").update([path, ...FLAGS].join());
      for (const source of [...sources, "node_modules/assemblyscript/package.json"]) hash.update(readFileSync(source));
      for (const source of sources) this.addWatchFile(source);
      const cached = join(CACHE, `${hash.digest("hex")}.wasm`);
      if (!existsSync(cached)) {
        const binary = await compile(path);
        mkdirSync(CACHE, { recursive: true });
        writeFileSync(`${cached}.${process.pid}`, binary);
        renameSync(`${cached}.${process.pid}`, cached);
      }
      return `export default "${readFileSync(cached, "base64")}";`;
    },
  };
}
