/** The browser or the device lacks something that the kernels need. Its message is a plain sentence. */
export class Unsupported extends Error {}

/** `what` begins a sentence. */
export function requireWebAssembly(what: string): void {
  if (typeof WebAssembly === "object") return;
  throw new Unsupported(
    `${what} needs WebAssembly, which is turned off in this browser. If Lockdown Mode or a strict security setting is on, make an exception for this site.`,
  );
}
