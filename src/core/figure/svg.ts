import { base64Text } from "../formats/bytes/base64.ts";
import { escapeXml } from "../formats/xml-text.ts";
import type { Size } from "./shapes.ts";
import { BASELINE, type Drawing, FONT_FAMILY, type PathShape, type Shape, type TextShape } from "./shapes.ts";

export type Attributes = Record<string, string | number | undefined>;

export function textAttributes({ at: [x, y], size, colour, anchor, bold, angle, halo }: TextShape): Attributes {
  return {
    transform: `translate(${x.toFixed(2)} ${y.toFixed(2)})${angle ? ` rotate(${angle.toFixed(1)})` : ""}`,
    y: (BASELINE * size).toFixed(2),
    fill: colour,
    fontSize: size.toFixed(2),
    fontWeight: bold ? 600 : undefined,
    textAnchor: anchor,
    stroke: halo,
    strokeWidth: halo && 3,
    paintOrder: halo && "stroke",
  };
}

export function pathAttributes({ data, fill = "none", stroke, width, opacity }: PathShape): Attributes {
  return { d: data, fill, stroke, strokeWidth: width, opacity };
}

export const ROOT_ATTRIBUTES: Attributes = { fontFamily: FONT_FAMILY, strokeLinejoin: "round", strokeLinecap: "round" };

function element(name: string, attributes: Attributes, content: string): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) =>
        ` ${key === "viewBox" ? key : key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}="${escapeXml(String(value))}"`,
    );
  return `<${name}${written.join("")}${content ? `>${content}</${name}>` : "/>"}\n`;
}

function shapeText(shape: Shape): string {
  if (shape.kind === "text") return element("text", textAttributes(shape), escapeXml(shape.text));
  if (shape.kind === "path") return shape.data ? element("path", pathAttributes(shape), "") : "";
  const { left, top, width, height } = shape.area;
  return element(
    "svg",
    { x: left, y: top, width, height, viewBox: `${left} ${top} ${width} ${height}` },
    shape.shapes.map(shapeText).join(""),
  );
}

/** `backdrop` is a PNG image that fills the page under the drawing. */
export function svgText(drawing: Drawing, { width, height }: Size, backdrop?: Uint8Array): string {
  const href = backdrop && `data:image/png;base64,${[...base64Text(backdrop)].join("")}`;
  const image = href ? element("image", { width, height, href }, "") : "";
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    ...ROOT_ATTRIBUTES,
  };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("svg", root, `\n${image}${drawing.map(shapeText).join("")}`)}`;
}
