import type { Pixel } from "../../core/figure/shapes.ts";
import type { PlacedDot } from "../../core/scene/annotation/dots.ts";
import { visibleDots } from "../../core/scene/annotation/figure.ts";
import type { PointReading } from "../../session/view/requests.ts";
import { chooseBasis } from "../../store/basis.ts";
import type { Viewport } from "../../store/navigation.ts";

const REACH_PIXELS = 16;
/** A node in front goes before one that shows through the solid, unless that is so much nearer. */
const BEHIND_PIXELS = 4;

/** A click near a dot chooses its node; any other on the mesh chooses the nearest node of the cell there. */
export function pickNode({ picture, camera, size }: Viewport, [x, y]: Pixel, reading: PointReading | undefined): void {
  const gap = ({ at, isBehind }: PlacedDot): number =>
    Math.hypot(at[0] - x, at[1] - y) + (isBehind ? BEHIND_PIXELS : 0);
  const [nearest] = visibleDots(picture, camera, size)
    .filter((each) => each.node !== undefined && gap(each) < REACH_PIXELS)
    .sort((a, b) => gap(a) - gap(b));
  if (nearest) void chooseBasis({ node: nearest.node });
  else if (reading && !picture.view.domain) void chooseBasis({}, reading);
}
