import { writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { Screenshot } from "../../e2e/support/screenshot.ts";

/** WebDriver's code for the Enter key. */
const ENTER = "\uE007";
const BUSY = '[aria-busy="true"], .item progress';

/** A page that is driven by WebDriver's commands, with a real pointer and real keys. */
export class Driver {
  constructor(send) {
    this.send = send;
  }

  goto(url) {
    return this.send("Navigate", { url });
  }

  reload() {
    return this.send("Refresh", {});
  }

  resize(width, height) {
    return this.send("SetWindowRect", { width, height });
  }

  evaluate(script, ...args) {
    return this.send("ExecuteScript", { script: `return (${script})(...arguments)`, args, sandbox: null });
  }

  /** The texts of the elements that match, or the values of inputs. */
  texts(selector) {
    const read = (wanted) =>
      [...document.querySelectorAll(wanted)].map((each) => (each.matches("input") ? each.value : each.textContent));
    return this.evaluate(read, selector);
  }

  /** An assertion about those texts, which is tried until it holds. */
  expectTexts(selector) {
    return expect.poll(async () => (await this.texts(selector)).join("\n"), { message: selector, intervals: [100] });
  }

  /** Waits for an element, and returns its place in the window. */
  async boxOf(selector) {
    const find = (wanted) => document.querySelector(wanted)?.getBoundingClientRect().toJSON() ?? null;
    await expect.poll(() => this.evaluate(find, selector), { message: selector, intervals: [100] }).not.toBeNull();
    return this.evaluate(find, selector);
  }

  /** Waits until nothing has been busy for some frames. */
  settle() {
    return this.evaluate(async (busy) => {
      for (let quiet = 0; quiet < 4; quiet = document.querySelector(busy) ? 0 : quiet + 1) {
        await new Promise((resolve) => requestAnimationFrame(resolve));
      }
    }, BUSY);
  }

  point([x, y], ...presses) {
    const actions = [{ type: "pointerMove", x: Math.round(x), y: Math.round(y), duration: 0 }, ...presses];
    return this.send("PerformActions", { actions: [{ type: "pointer", id: "mouse", actions }] });
  }

  async click(selector) {
    const { x, y, width, height } = await this.boxOf(`${selector}:enabled`);
    const presses = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));
    await this.point([x + width / 2, y + height / 2], ...presses);
  }

  /** Types over the text of an input, and presses Enter. */
  async enter(selector, text) {
    await this.click(selector);
    await this.evaluate(() => document.activeElement.select());
    const actions = [...text, ENTER].flatMap((value) => ["keyDown", "keyUp"].map((type) => ({ type, value })));
    await this.send("PerformActions", { actions: [{ type: "key", id: "keys", actions }] });
  }

  /** WebDriver cannot drag from outside the window, so the page gets the event that such a drag ends with. */
  async drop(...files) {
    await this.boxOf(".header");
    await this.settle();
    const encoded = files.map(({ name, text }) => [name, Buffer.from(text).toString("base64")]);
    await this.evaluate((given) => {
      const dataTransfer = new DataTransfer();
      for (const [name, base64] of given) {
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
      }
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, encoded);
  }

  async pngBytes() {
    return Buffer.from(await this.send("TakeScreenshot", { full: false }), "base64");
  }

  async saveScreenshot(path) {
    writeFileSync(path, await this.pngBytes());
  }

  /** Of the whole window. */
  async screenshot() {
    await this.point([0, 0]);
    await this.settle();
    return new Screenshot(await this.pngBytes());
  }
}
