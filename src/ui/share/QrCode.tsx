import type { ReactNode } from "react";
import { encode } from "uqr";

/** What the largest code holds at the lowest level of error correction. */
export const MAX_QR_CODE_LENGTH = 2953;

/** Black on white in either theme, as cameras expect. */
export function QrCode({ text }: { text: string }): ReactNode {
  const { data, size } = encode(text, { ecc: "L", border: 4 });
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg className="qr-code" role="img" aria-label="The link as a QR code" viewBox={`0 0 ${size} ${size}`}>
      <rect width={size} height={size} fill="#fff" />
      <path d={squares.join("")} shapeRendering="crispEdges" />
    </svg>
  );
}
