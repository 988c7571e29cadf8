import fc from "fast-check";
import { expect, test } from "vitest";
import { base64Text, fromBase64, fromBase64Url, toBase64Url } from "./base64.ts";

test("both alphabets agree with Node's, in both directions", () => {
  const property = fc.property(fc.uint8Array({ maxLength: 40 }), (bytes) => {
    const [plain, url] = ["base64", "base64url"].map((encoding) => Buffer.from(bytes).toString(encoding));
    expect([[...base64Text(bytes)].join(""), toBase64Url(bytes)]).toEqual([plain, url]);
    expect([fromBase64(plain), fromBase64(plain.replace(/.{7}/g, "$&\r\n")), fromBase64Url(url)]).toEqual([
      bytes,
      bytes,
      bytes,
    ]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each(["QUJD!", "QUJDR", "QUJé"])("%s is not base 64", (text) => {
  expect(fromBase64(text)).toBeUndefined();
});
