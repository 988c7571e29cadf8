// The command under the rules of other systems, as far as they can be imitated.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startServer } from "../../e2e/support/server.ts";
import { runCommand, scratchFolder } from "../../test-support/command.ts";
import { Disk } from "./disk.ts";
import { ServedFiles } from "./server/served-files.ts";

const MESH = "fixtures/rheolef/tiny.geo";

/** The environment in which `change` has first been made to Node's `fs`. */
function withFileSystem(change) {
  const path = join(scratchFolder(), "rules.cjs");
  const script = `
    const fs = require("node:fs");
    const refusal = (code) => Object.assign(new Error(code), { code });
    ${change};
    require("node:module").syncBuiltinESMExports();`;
  writeFileSync(path, script);
  return { NODE_OPTIONS: `--require ${JSON.stringify(path)}` };
}

test("a pipe is read where a folder with an open file cannot be removed, and leaves nothing behind", async () => {
  const temporary = scratchFolder();
  const rules = withFileSystem(`
    const { openSync, rmSync } = fs;
    const opened = [];
    fs.openSync = (path, ...rest) => (opened.push(String(path)), openSync(path, ...rest));
    fs.rmSync = (path, ...rest) => {
      if (opened.some((file) => require("node:path").dirname(file) === path)) throw refusal("ENOTEMPTY");
      rmSync(path, ...rest);
    }`);
  const env = { ...rules, TMPDIR: temporary, TEMP: temporary };
  const piped = await runCommand(["geo", "-", "-size"], { input: readFileSync(MESH), env });
  expect(piped).toEqual({ status: 0, err: "", out: (await runCommand(["geo", MESH, "-size"])).out });
  expect(readdirSync(temporary)).toEqual([]);
});

const TWINS = `mesh = grid("edge", 2)
u = interpolate(space(mesh, "P1"), 1 + x)
U = interpolate(space(mesh, "P1"), 5 + x)
aux = interpolate(space(mesh, "P1"), x)
show u
show U
show aux
`;

async function runTwins(env) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "twins.wf"), TWINS);
  return { ...(await runCommand(["run", "twins.wf", "--out", "out"], { cwd, env })), out: join(cwd, "out") };
}

test("where letter case is ignored, u and U get a file each, and none is named as a device", async () => {
  const { out } = await runTwins(
    withFileSystem(`
      const { basename, dirname, join } = require("node:path");
      const folded = (path) => join(dirname(path), basename(path).toLowerCase());
      const { statSync } = fs;
      const { writeFile, rename } = fs.promises;
      fs.statSync = (path, ...rest) => statSync(path.startsWith("out") ? folded(path) : path, ...rest);
      fs.promises.writeFile = (path, ...rest) => writeFile(folded(path), ...rest);
      fs.promises.rename = (from, to) => rename(folded(from), folded(to))`),
  );
  expect(readdirSync(out).sort()).toEqual(["aux-2.field", "twins-mesh.geo", "u-2.field", "u.field"]);
  const maximum = async (name) => Number((await runCommand(["field", join(out, name), "-max"])).out);
  expect([await maximum("u.field"), await maximum("u-2.field")]).toEqual([2, 6]);
});

test.runIf(process.platform === "linux")("where letter case counts, fields keep their own names", async () => {
  expect(readdirSync((await runTwins()).out).sort()).toEqual(["U.field", "aux.field", "twins-mesh.geo", "u.field"]);
});

test("a file that another program has open is waited for, and then explained", async () => {
  const busyFor = (attempts) =>
    withFileSystem(`
      const { rename } = fs.promises;
      let left = ${attempts};
      fs.promises.rename = (...paths) => (left-- > 0 ? Promise.reject(refusal("EPERM")) : rename(...paths))`);
  expect((await runTwins(busyFor(3))).status).toBe(0);
  const { status, err, out } = await runTwins(busyFor(Infinity));
  expect([status, readdirSync(out)]).toEqual([1, []]);
  expect(err).toMatch(/twins-mesh.geo.*another program has the file open/);
});

test("a star that the shell has left is expanded", async () => {
  const folder = scratchFolder();
  for (const name of ["a (1).geo", "b.GEO", ".hidden.geo", "ageo"]) cpSync(MESH, join(folder, name));
  const server = await startServer(join(folder, "*.geo"));
  onTestFinished(server.stop);
  const files = await (await fetch(`${server.url}files.json`)).json();
  expect(files.map(({ path }) => path)).toEqual(["a (1).geo", "b.GEO"]);
});

test("files of one name without a common folder are served under different paths", async () => {
  const served = new ServedFiles(new Disk());
  for (const folder of [scratchFolder(), scratchFolder()]) {
    cpSync(MESH, join(folder, "tiny.geo"));
    await served.addOperands([join(folder, "tiny.geo")]);
  }
  expect(new Set(served.files.map(({ path }) => path)).size).toBe(2);
});

const withCrlf = (text) => text.replaceAll("\n", "\r\n");

test.each([
  ["CRLF", withCrlf],
  ["CRLF and a byte order mark", (text) => `\ufeff${withCrlf(text)}`],
  ["PowerShell's UTF-16", (text) => Buffer.from(`\ufeff${withCrlf(text)}`, "utf16le")],
])("files and pipes with %s give the same answers", async (_name, encode) => {
  const [plain, changed] = [scratchFolder(), scratchFolder()];
  const texts = { "bad.wf": "a = 1\n\nb = nothing\n", "table.csv": "h,value\n0.4,1.16\n0.2,1.04\n0.1,1.01\n" };
  const paths = ["public/gallery/heat.wf", "fixtures/rheolef/heat.branch", "fixtures/rheolef/free-t.geo"];
  for (const path of paths) texts[path.split("/").at(-1)] = readFileSync(path, "utf8");
  for (const [name, text] of Object.entries(texts)) {
    writeFileSync(join(plain, name), text);
    writeFileSync(join(changed, name), encode(text));
  }
  const answersIn = async (cwd) => {
    const run = (line, piped) => runCommand(line.split(" "), { cwd, input: piped && readFileSync(join(cwd, piped)) });
    return [
      (await run("run heat.wf --set steps=2")).out,
      (await run("run bad.wf")).err,
      (await run("convergence table.csv --json")).out,
      (await run("info heat.branch --json")).out,
      (await run("info - --json", "heat.branch")).out,
      (await run("info - --json", "free-t.geo")).out,
    ];
  };
  const expected = await answersIn(plain);
  expect(expected).not.toContain("");
  expect(await answersIn(changed)).toEqual(expected);
});
