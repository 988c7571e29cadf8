import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { COMMAND, runCommand } from "../test-support/command.ts";
import { launchOptions } from "../tools/chromium.js";
import { sample } from "./support/samples.ts";
import { startServer } from "./support/server.ts";
import { expect, test } from "./support/studio.ts";

test("the command's secret outlasts a change and a reload, and is in nothing that is shared", async ({
  blankStudio: studio,
  page,
}) => {
  const server = await startServer("fixtures/rheolef/heat.branch");
  const secret = new URL(server.url).pathname.replaceAll("/", "");
  const referrers = [];
  page.on("request", (request) => referrers.push(request.headers().referer ?? ""));
  for (const query of ["?url=gallery/contraction.geo", ""]) {
    await studio.visit(server.url + query);
    await studio.flags("-label mine");
    await expect(page).toHaveURL(server.url);
    const { link } = await studio.shared();
    const inside = inflateSync(Buffer.from(link.split("#v1.")[1], "base64url"));
    const project = await studio.saved("Save the project");
    for (const shared of [link, inside, project.bytes]) expect(String(shared)).not.toContain(secret);
  }
  await page.reload();
  await expect(page.getByLabel("View flags")).toHaveValue("-label mine");
  await expect(page.getByRole("list", { name: "Open files" })).toContainText("heat.branch");
  expect(referrers.join()).not.toContain(secret);
  server.stop();
});

test("an address without the secret says so, and still opens links", async ({ blankStudio: studio, page }) => {
  const server = await startServer("fixtures/rheolef/heat.branch");
  const { origin } = new URL(server.url);
  await page.goto(origin);
  await expect(page.getByRole("alert")).toContainText("lacks the secret");
  await studio.visit(`${origin}/?url=gallery/contraction.geo`);
  await expect(page.getByRole("alert")).toHaveCount(0);
  server.stop();
});

test("where the system does not tell who connects, an image is drawn by way of a private file", async () => {
  const rules = test.info().outputPath("rules.cjs");
  writeFileSync(rules, "delete process.geteuid;");
  const name = test.info().outputPath("mesh");
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(rules)}`, CHROME_PATH: launchOptions().executablePath };
  await runCommand(["geo", "fixtures/rheolef/tiny.geo", "-image-format", "png", "-name", name], { env });
  expect(PNG.sync.read(readFileSync(`${name}.png`)).width).toBe(1024);
});

test("a watched file and a growing pipe reach the page under the secret", async ({ blankStudio: studio, page }) => {
  const { geo, field } = sample({ cell: "edge" });
  const write = ({ name, text }) => {
    writeFileSync(test.info().outputPath(name), text);
    return test.info().outputPath(name);
  };
  write(geo);
  const watching = await startServer(write(field({ u: (x) => x })), "--watch");
  await studio.visit(watching.url);
  write(field({ u: (x) => 5 * x }));
  await expect(page.getByRole("textbox", { name: "Maximum" })).toHaveAttribute("placeholder", /^5/);
  await page.goto("about:blank");
  watching.stop();

  const piped = spawn(process.execPath, [COMMAND, "-", "-Ifixtures/rheolef", "--port", "0", "--no-browser"]);
  piped.stdin.write(readFileSync("fixtures/rheolef/heat.branch"));
  await page.goto(String((await once(piped.stdout, "data"))[0]));
  await expect(page.getByRole("slider", { name: "Frame" })).toHaveAttribute("max", /^[1-9]/);
  await page.goto("about:blank");
  piped.kill();
});
