// What a key means on keyboards other than an American PC's.

export const IS_APPLE = /Mac|iPhone|iPad/.test(globalThis.navigator?.userAgent ?? "");

/** For boxes of code and numbers, where a phone must not add capitals, corrections or curly quotes. */
export const VERBATIM = { spellCheck: false, autoComplete: "off", autoCorrect: "off", autoCapitalize: "off" } as const;

/** The `keyCode` of a key that an input method has taken. */
const INPUT_METHOD_CODE = 229;
const ASCII_SIGN = /^[!-/:-@[-`{-~]$/;
const NON_LATIN_LETTER = /^(?!\p{Script=Latin})\p{Letter}$/u;

/** Whether the key belongs to an input method. Safari ends the composition before it sends the key that ended it. */
export function isComposing(event: KeyboardEvent): boolean {
  return event.isComposing || event.keyCode === INPUT_METHOD_CODE;
}

/** Many layouts type signs such as "[" with AltGr, which Windows also takes as Ctrl with Alt, or with a Mac's Option. */
function typesSign(event: KeyboardEvent, isApple: boolean): boolean {
  if (!ASCII_SIGN.test(event.key) || event.metaKey) return false;
  return event.getModifierState("AltGraph") || (event.altKey && (isApple || event.ctrlKey));
}

/** A Greek or Cyrillic layout has no "s", so there a letter goes by the place of its key. */
function latinKey({ key, code }: KeyboardEvent): string {
  return NON_LATIN_LETTER.test(key) && code.startsWith("Key") ? code.slice("Key".length) : key;
}

/** As a command names it, if it can be a shortcut. Shift is not named where it only serves to type a sign, such as "?". */
export function shortcutOf(event: KeyboardEvent, isApple: boolean = IS_APPLE): string | undefined {
  // Autofill sends events without a key.
  if (event.key === undefined || isComposing(event)) return undefined;
  if (typesSign(event, isApple)) return event.key;
  if (event.altKey || event.getModifierState("AltGraph")) return undefined;
  const key = latinKey(event);
  const isChord = event.ctrlKey || event.metaKey;
  const isSign = key.length === 1 && !(isChord && /[a-z]/i.test(key));
  const modifiers = `${isChord ? "Ctrl+" : ""}${event.shiftKey && !isSign ? "Shift+" : ""}`;
  return modifiers + (key.length === 1 ? key.toLowerCase() : key);
}
