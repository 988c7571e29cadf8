import {
  clip,
  concatTransformationMatrix,
  endPath,
  LineCapStyle,
  LineJoinStyle,
  PDFDocument,
  type PDFFont,
  type PDFPage,
  popGraphicsState,
  pushGraphicsState,
  type RGB,
  rectangle,
  rgb,
  StandardFonts,
  setLineJoin,
} from "@cantoo/pdf-lib";
import { parseColour } from "./colour-maps.ts";
import type { Size } from "./shapes.ts";
import { BASELINE, type Drawing, type PathShape, type TextShape } from "./shapes.ts";

function colourOf(text: string): RGB {
  const [red, green, blue] = parseColour(text);
  return rgb(red / 255, green / 255, blue / 255);
}

/** Draws with the page's y axis upwards, as PDF has it. Letters come from Helvetica, or else from Symbol. */
class PageWriter {
  constructor(
    private readonly page: PDFPage,
    private readonly fonts: { regular: PDFFont; bold: PDFFont; symbol: PDFFont },
  ) {}

  draw(drawing: Drawing): void {
    const { page } = this;
    for (const shape of drawing) {
      page.pushOperators(pushGraphicsState(), setLineJoin(LineJoinStyle.Round));
      if (shape.kind === "text") this.text(shape);
      else if (shape.kind === "path") this.path(shape);
      else {
        const { left, top, width, height } = shape.area;
        page.pushOperators(rectangle(left, page.getHeight() - top - height, width, height), clip(), endPath());
        this.draw(shape.shapes);
      }
      page.pushOperators(popGraphicsState());
    }
  }

  private path({ data, fill, stroke, width = 1, opacity }: PathShape): void {
    if (data === "") return;
    const border = stroke
      ? { borderColor: colourOf(stroke), borderWidth: width, borderOpacity: opacity, borderLineCap: LineCapStyle.Round }
      : {};
    this.page.drawSvgPath(data, {
      x: 0,
      y: this.page.getHeight(),
      color: fill ? colourOf(fill) : undefined,
      opacity,
      ...border,
    });
  }

  private runsOf({ text, bold }: TextShape): { text: string; font: PDFFont }[] {
    const { regular, symbol } = this.fonts;
    const runs: { text: string; font: PDFFont }[] = [];
    for (const letter of text) {
      const own = [bold ? this.fonts.bold : regular, symbol].find((font) =>
        font.getCharacterSet().includes(letter.codePointAt(0) ?? 0),
      );
      const [font, drawn] = own ? [own, letter] : [regular, /\s/.test(letter) ? " " : "?"];
      if (runs.at(-1)?.font === font) runs[runs.length - 1].text += drawn;
      else runs.push({ text: drawn, font });
    }
    return runs;
  }

  private text(shape: TextShape): void {
    const { page } = this;
    const { at, size, colour, anchor = "start", angle = 0, halo } = shape;
    const runs = this.runsOf(shape);
    const widths = runs.map(({ text, font }) => font.widthOfTextAtSize(text, size));
    const width = widths.reduce((a, b) => a + b, 0);
    const turn = (-angle * Math.PI) / 180;
    let x = -{ start: 0, middle: 0.5, end: 1 }[anchor] * width;
    page.pushOperators(
      concatTransformationMatrix(
        Math.cos(turn),
        Math.sin(turn),
        -Math.sin(turn),
        Math.cos(turn),
        at[0],
        page.getHeight() - at[1],
      ),
    );
    if (halo)
      page.drawRectangle({
        x: x - 1,
        y: -0.5 * size,
        width: width + 2,
        height: size,
        color: colourOf(halo),
        opacity: 0.85,
      });
    for (const [index, { text, font }] of runs.entries()) {
      page.drawText(text, { x, y: -BASELINE * size, size, font, color: colourOf(colour) });
      x += widths[index];
    }
  }
}

/** `backdrop` is a PNG image that fills the page under the drawing. */
export async function pdfOf(drawing: Drawing, { width, height }: Size, backdrop?: Uint8Array): Promise<Blob> {
  const file = await PDFDocument.create();
  const [regular, bold, symbol] = [StandardFonts.Helvetica, StandardFonts.HelveticaBold, StandardFonts.Symbol].map(
    (name) => file.embedStandardFont(name),
  );
  const page = file.addPage([width, height]);
  if (backdrop) page.drawImage(await file.embedPng(backdrop), { width, height });
  new PageWriter(page, { regular, bold, symbol }).draw(drawing);
  return new Blob([(await file.save()) as Uint8Array<ArrayBuffer>], { type: "application/pdf" });
}
