import type { ReactNode } from "react";
import { hasUnevenSteps, positionOf, valueAt } from "../../core/scene/playback/parameter.ts";
import { timelineOf } from "../../store/playback/motions.ts";
import { seek } from "../../store/player.ts";
import { activePane, type State, useStudio } from "../../store/state.ts";

const ARROW_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

/** The thumb follows the picture while it plays, and otherwise the user, even if the picture lags. */
function thumbFrame(state: State): number {
  return state.isPlaying ? (activePane(state).picture?.frame?.index ?? state.frame) : state.frame;
}

/** Its frames are evenly spaced, or in proportion to the parameter if they are played so. */
export function FrameSlider({ values }: { values: readonly number[] }): ReactNode {
  const end = values.length - 1;
  const frame = Math.min(useStudio(thumbFrame), end);
  const isProportional = useStudio(({ playback }) => playback.proportional) && hasUnevenSteps(values);
  const first = useStudio((state) => timelineOf(state).first);
  const last = useStudio((state) => timelineOf(state).last);
  const span = values[end] - values[0];
  const placeOf = (at: number): number => (isProportional ? (end * (valueAt(values, at) - values[0])) / span : at);
  const frameAt = (place: number): number =>
    isProportional ? positionOf(values, values[0] + (place / end) * span) : place;
  const shareOf = (at: number): number => placeOf(at) / (end || 1);
  return (
    <div className="frame-slider">
      {(first > 0 || last < end) && (
        <span
          className="frame-range"
          role="img"
          aria-label={`Frames ${first + 1} to ${last + 1} are played`}
          style={{ "--from": shareOf(first), "--to": shareOf(last) } as object}
        />
      )}
      <input
        type="range"
        aria-label="Frame"
        aria-valuetext={`${Math.round(frame) + 1} of ${values.length}`}
        min={0}
        max={end}
        step={isProportional || !Number.isInteger(frame) ? "any" : 1}
        value={placeOf(frame)}
        style={{ "--filled": `${100 * shareOf(frame)}%` } as object}
        onChange={({ target }) => seek(frameAt(Number(target.value)))}
        onKeyDown={(event) => {
          // The browser's own step may lead back to the same frame.
          const by = ARROW_STEPS[event.key];
          if (!by || event.currentTarget.step !== "any") return;
          event.preventDefault();
          seek(Math.round(frame) + by);
        }}
      />
    </div>
  );
}
