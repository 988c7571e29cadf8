import { test } from "./support/studio.ts";
import { saveWebp } from "./support/webp.ts";

for (const file of ["flange.geo", "heat-sink.field", "wake.branch"]) {
  test(`thumbnail of ${file}`, async ({ blankStudio: studio, page, server }) => {
    await studio.visit(`${server.url}?url=samples/${file}`);
    await studio.flags("-noshowlabel");
    const { bytes } = await studio.export("PNG", { Width: 640, Height: 480 });
    await saveWebp(page, bytes, `public/samples/${file}.webp`, 192);
  });
}
