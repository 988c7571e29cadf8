import { FlipHorizontal2 } from "lucide-react";
import type { ReactNode } from "react";
import { length, scale, type Vector, vectorOf } from "../../core/base/vector.ts";
import { OPTIONS } from "../../core/scene/options.ts";
import type { Picture } from "../../core/scene/picture.ts";
import type { View } from "../../core/scene/view.ts";
import type { LayerOptions } from "../../store/layer-options.ts";
import { setViewOptions } from "../../store/view.ts";
import { IconButton } from "../controls/buttons.tsx";
import { NumberBox, Slider } from "../controls/inputs.tsx";
import { originAt, planeTravel } from "../picture/CutHandle.tsx";

export interface ControlProps extends LayerOptions {
  readonly name: keyof View;
  readonly picture: Picture;
}

/** The normal or the origin of a plane, or a seed. */
export function VectorControl({
  name,
  view,
  layer: { subject, plane, seed },
  picture: { placement },
}: ControlProps): ReactNode {
  const isNormal = name === "normal";
  const vector = (view[name] as Vector | null) ?? (name === "seed" ? seed?.centre : plane?.origin) ?? placement.centre;
  const letters = [...subject.coordinates].slice(0, subject.dimension);
  const withPart = (axis: number, part: number): Vector => vectorOf(vector.with(axis, part));
  const travel = plane && name === "origin" && !view.slices && planeTravel(placement, plane);
  return (
    <div className="vector">
      <div>
        {isNormal &&
          letters.map((letter, axis) => (
            <button
              key={letter}
              type="button"
              aria-label={`Normal along ${letter}`}
              aria-pressed={Math.abs(vector[axis]) === length(vector)}
              onClick={() =>
                setViewOptions({
                  normal: vectorOf([0, 0, 0].with(axis, letter === "y" && letters.length > 2 ? -1 : 1)),
                })
              }
            >
              {letter}
            </button>
          ))}
        {isNormal && (
          <IconButton
            icon={FlipHorizontal2}
            label="Keep the other side"
            onClick={() => setViewOptions({ normal: scale(vector, -1) })}
          />
        )}
        {plane && travel && (
          <Slider
            label="Position of the plane"
            {...travel}
            value={travel.offset}
            onChange={(offset) => setViewOptions({ origin: originAt(placement, plane, offset) })}
          />
        )}
      </div>
      <div>
        {letters.map((letter, axis) => (
          <NumberBox
            key={letter}
            label={`${OPTIONS[name].label} ${letter}`}
            value={vector[axis]}
            accepts={(part) => !isNormal || length(withPart(axis, part)) > 0}
            onChange={(part) => setViewOptions({ [name]: withPart(axis, part ?? 0) })}
          />
        ))}
      </div>
    </div>
  );
}
