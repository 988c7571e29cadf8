import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test } from "vitest";
import { startServer } from "../../../e2e/support/server.ts";
import { COMMAND, runCommand, scratchFolder } from "../../../test-support/command.ts";

const MESH = "fixtures/rheolef/tiny.geo";
const NOBODY = 65_534;

async function serving(...words) {
  const server = await startServer(...words);
  onTestFinished(server.stop);
  return server.url;
}

test("the printed address leads to the files, and each command has a secret of its own", async () => {
  const [url, other] = [await serving(MESH), await serving(MESH)];
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
  expect(new URL(url).pathname).not.toBe(new URL(other).pathname);
  const [file] = await (await fetch(`${url}files.json`)).json();
  expect(await (await fetch(new URL(file.url, url))).text()).toBe(readFileSync(MESH, "utf8"));
  const page = await fetch(url.slice(0, -1));
  expect([page.url, page.headers.get("referrer-policy"), page.headers.get("set-cookie")]).toEqual([
    url,
    "no-referrer",
    null,
  ]);
});

test("without the secret, nothing of the user's is given or taken", async () => {
  const url = await serving("field", "fixtures/rheolef/disk3-P3.field", "-label", "confidential");
  expect(await (await fetch(url)).text()).toContain("confidential");
  const nearly = url.replace(/.\/$/, (end) => (end === "0/" ? "1/" : "0/"));
  for (const base of [new URL("/", url).href, nearly]) {
    for (const route of ["files.json", "files/0", "files/99", "changes", "figure", "report"]) {
      for (const method of ["GET", "POST"]) {
        const response = await fetch(base + route, { method });
        expect([response.status, await response.text()]).toEqual([403, expect.stringContaining("lacks the secret")]);
      }
    }
    const page = await (await fetch(base)).text();
    expect(page).toContain('id="studio"');
    expect(page).not.toMatch(/confidential|disk3|[0-9a-f]{32}/);
  }
});

test("a studio without files keeps its plain address", async () => {
  const url = await serving();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(`${url}files.json`)).json()).toEqual([]);
});

describe.runIf(process.platform === "linux")("the browser that is started", () => {
  /** Starts the command as if on `platform`, with a `program` that only notes its arguments and its input. */
  async function opening({ platform = "linux", program, env = {}, prelude = "" }) {
    const folder = scratchFolder();
    const script = `#!/bin/sh\ncd "${folder}"; cat > input; echo "$@" > partial; mv partial arguments\n`;
    writeFileSync(join(folder, program), script, { mode: 0o755 });
    writeFileSync(
      join(folder, "as.cjs"),
      `Object.defineProperty(process, "platform", { value: "${platform}" });${prelude}`,
    );
    const child = spawn(process.execPath, ["-r", join(folder, "as.cjs"), COMMAND, MESH, "--port", "0"], {
      env: { PATH: `${folder}:${process.env.PATH}`, ...env },
    });
    onTestFinished(() => void child.kill());
    await expect.poll(() => existsSync(join(folder, "arguments")), { timeout: 60_000 }).toBe(true);
    const noted = (name) => readFileSync(join(folder, name), "utf8").trim();
    const printed = async () => String((await once(child.stdout, "data"))[0]).trim();
    return { child, printed, argument: noted("arguments").split(" ").at(-1), input: noted("input") };
  }

  async function statusForOtherUser(url) {
    const script = `process.setuid(${NOBODY}); fetch("${url}").then(({ status }) => console.log("%s", status))`;
    return Number((await promisify(execFile)(process.execPath, ["--eval", script])).stdout);
  }

  test("on Linux gets an address without the secret, which works for this user", async () => {
    const { printed, argument } = await opening({ program: "xdg-open" });
    expect(argument).not.toContain(new URL(await printed()).pathname);
    expect(await (await fetch(`${argument}files/0`)).text()).toBe(readFileSync(MESH, "utf8"));
  });

  test.runIf(process.getuid?.() === 0)("has nothing in the process list that admits another user", async () => {
    const { printed, argument } = await opening({ program: "xdg-open" });
    expect(await statusForOtherUser(`${argument}files/0`)).toBe(403);
    expect(await statusForOtherUser(`${await printed()}files/0`)).toBe(200);
  });

  test("on macOS gets the address through a pipe", async () => {
    const { printed, argument, input } = await opening({ platform: "darwin", program: "osascript" });
    expect([argument, input]).toEqual(["", `open location "${await printed()}"`]);
  });

  test("on Windows gets the printed address", async () => {
    const { printed, argument } = await opening({ platform: "win32", program: "explorer" });
    expect(argument).toBe(await printed());
  });

  test("elsewhere gets a private file that leads to the address, and goes with the command", async () => {
    const { child, printed, argument } = await opening({
      program: "firefox",
      env: { BROWSER: "firefox" },
      prelude: "delete process.geteuid;",
    });
    const path = fileURLToPath(argument);
    expect(readFileSync(path, "utf8")).toContain(`url=${await printed()}"`);
    expect([statSync(path).mode & 0o77, statSync(dirname(path)).mode & 0o77]).toEqual([0, 0]);
    child.kill("SIGINT");
    expect([(await once(child, "exit"))[1], existsSync(dirname(path))]).toEqual(["SIGINT", false]);
  });

  test("for an image is found in a Mac user's own Applications", async () => {
    const home = scratchFolder();
    const program = join(home, "Applications/Google Chrome.app/Contents/MacOS/Google Chrome");
    mkdirSync(dirname(program), { recursive: true });
    writeFileSync(program, "#!/bin/sh\n", { mode: 0o755 });
    const env = { HOME: home, PATH: "", CHROME_PATH: "" };
    const { err } = await runCommand(["geo", MESH, "-image-format", "png"], { env });
    expect(err).toContain(`The browser ${program} ended`);
  });
});
