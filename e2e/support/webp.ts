import { writeFileSync } from "node:fs";

/** Scales a PNG down to a width and saves it as WebP, with the browser's encoder. */
export async function saveWebp(page, png, path, resizeWidth) {
  const encoded = await page.evaluate(
    async ([base64, width]) => {
      const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      const image = await createImageBitmap(new Blob([bytes]), { resizeWidth: width, resizeQuality: "high" });
      const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
      canvas.getContext("2d").drawImage(image, 0, 0);
      return canvas.toDataURL("image/webp", 0.88).split(",")[1];
    },
    [png.toString("base64"), resizeWidth],
  );
  writeFileSync(path, Buffer.from(encoded, "base64"));
}
