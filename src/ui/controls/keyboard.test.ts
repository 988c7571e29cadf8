import { expect, test } from "vitest";
import { shortcutOf } from "./keyboard.ts";

const ALT_GR = { altGraph: true };

test.each([
  ["Ctrl", { key: "s", ctrlKey: true }, "Ctrl+s"],
  ["Command", { key: "z", metaKey: true, shiftKey: true, isApple: true }, "Ctrl+Shift+z"],
  ["Shift for a sign", { key: "?", shiftKey: true }, "?"],
  ["AltGr", { key: "[", ...ALT_GR }, "["],
  ["Ctrl with Alt, which is AltGr on Windows", { key: "]", ctrlKey: true, altKey: true }, "]"],
  ["Option for a sign on a German Mac", { key: "[", altKey: true, isApple: true }, "["],
  ["a Russian layout", { key: "ы", code: "KeyS", ctrlKey: true }, "Ctrl+s"],
  ["a Greek layout", { key: "φ", code: "KeyF" }, "f"],
  ["a French layout, whose letters have moved", { key: "z", code: "KeyW", ctrlKey: true }, "Ctrl+z"],
  ["a Turkish layout, whose letters are Latin", { key: "ğ", code: "KeyE" }, "ğ"],
  ["Alt with a sign on a PC", { key: "[", altKey: true }, undefined],
  ["Option with an arrow, which Firefox calls AltGr", { key: "ArrowLeft", altKey: true, ...ALT_GR }, undefined],
  ["AltGr for a Polish letter", { key: "ś", code: "KeyS", ctrlKey: true, ...ALT_GR }, undefined],
  ["an input method", { key: "Enter", ctrlKey: true, isComposing: true }, undefined],
  ["the key that ends Safari's composition", { key: "Escape", keyCode: 229 }, undefined],
  ["autofill", {}, undefined],
])("the shortcut of a key: %s", (_name, { altGraph = false, isApple = false, ...fields }, shortcut) => {
  const event = { code: "", getModifierState: (name) => name === "AltGraph" && altGraph, ...fields };
  expect(shortcutOf(event, isApple)).toBe(shortcut);
});
