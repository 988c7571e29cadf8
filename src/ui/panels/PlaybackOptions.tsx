import { Settings2 } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { hasUnevenSteps } from "../../core/scene/playback/parameter.ts";
import { CAMERA_MOTIONS, type CameraMotion } from "../../core/scene/playback/settings.ts";
import type { Item } from "../../session/item.ts";
import { playedBranch } from "../../store/playback/frames.ts";
import { allowsCameraMotion, cameraMotionOf, timelineOf } from "../../store/playback/motions.ts";
import { setCameraMotion, setPlayback } from "../../store/player.ts";
import { type State, studio, update, useStudio } from "../../store/state.ts";
import { IconButton } from "../controls/buttons.tsx";
import { Menu, NumberBox } from "../controls/inputs.tsx";

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8].map((speed) => ({ value: String(speed), label: `${speed}×` }));
const POPOVER_MARGINS = 20;
const MOTION_LABELS = { still: "stays still", turn: "keeps turning", tour: "visits the named views" };

export function SpeedMenu(): ReactNode {
  const speed = useStudio((state) => state.speed);
  return (
    <Menu
      label="Speed"
      value={String(speed)}
      choices={SPEEDS}
      onChange={(chosen) => update({ speed: Number(chosen) })}
    />
  );
}

function Toggle({ label, setting }: { label: string; setting: "proportional" | "blends" | "bounces" }): ReactNode {
  const isOn = useStudio(({ playback }) => playback[setting]);
  return (
    <label className="option toggle">
      <span>{label}</span>
      <input type="checkbox" checked={isOn} onChange={({ target }) => setPlayback({ [setting]: target.checked })} />
    </label>
  );
}

/** Frames are counted from 1, as beside the slider. An empty box means that end of the branch. */
function FrameRange({ count }: { count: number }): ReactNode {
  const { first, last } = useStudio((state) => state.playback);
  const box = (
    label: string,
    end: "first" | "last",
    frame: number | undefined,
    low: number,
    high: number,
  ): ReactNode => (
    <NumberBox
      label={label}
      value={frame === undefined ? null : frame + 1}
      placeholder={String(end === "first" ? 1 : count)}
      accepts={(value) => Number.isInteger(value) && value >= low && value <= high}
      onChange={(value) => setPlayback({ [end]: value === null ? undefined : value - 1 })}
    />
  );
  return (
    <div className="option">
      <span>Frames</span>
      {box("First frame to play", "first", first, 1, Math.min((last ?? count) + 1, count))}
      to
      {box("Last frame to play", "last", last, (first ?? 0) + 1, count)}
    </div>
  );
}

/** What a narrow player has no room for. */
function NarrowOptions(): ReactNode {
  const loops = useStudio((state) => state.loops);
  return (
    <div className="narrow-options">
      <div className="option">
        <span>Speed</span>
        <SpeedMenu />
      </div>
      <label className="option toggle">
        <span>Loop</span>
        <input type="checkbox" checked={loops} onChange={({ target }) => update({ loops: target.checked })} />
      </label>
    </div>
  );
}

function FrameOptions({ branch: { values, parameter } }: { branch: Item }): ReactNode {
  return (
    <>
      {hasUnevenSteps(values) && <Toggle label={`In proportion to ${parameter}`} setting="proportional" />}
      <Toggle label="Blend between frames" setting="blends" />
      <Toggle label="Back and forth" setting="bounces" />
      <FrameRange count={values.length} />
    </>
  );
}

function allowedMotions(state: State): CameraMotion[] {
  return CAMERA_MOTIONS.filter((motion) => allowsCameraMotion(state, motion));
}

function CameraOption(): ReactNode {
  const motion = useStudio(cameraMotionOf);
  const choices = allowedMotions(studio()).map((value) => ({ value, label: MOTION_LABELS[value] }));
  return (
    <div className="option">
      <span>Camera</span>
      <Menu
        label="Motion of the camera"
        value={motion}
        choices={choices}
        onChange={(chosen) => setCameraMotion(chosen as CameraMotion)}
      />
    </div>
  );
}

function hasSettings(state: State): boolean {
  const { isProportional, blends, bounces } = timelineOf(state);
  const { first, last } = state.playback;
  return isProportional || blends || bounces || (playedBranch(state) !== undefined && (first ?? last) !== undefined);
}

/** A drawer or a small frame may leave little of the window above the player. */
function roomAbove(button: HTMLElement | null): number | undefined {
  return button ? button.getBoundingClientRect().top - POPOVER_MARGINS : undefined;
}

/** A button beside the speed, and its popover, which has only what applies. */
export function PlaybackOptions(): ReactNode {
  const branch = useStudio(playedBranch);
  const motionCount = useStudio((state) => allowedMotions(state).length);
  const isSet = useStudio(hasSettings);
  const [isOpen, setOpen] = useState(false);
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!isOpen) return;
    const closeFromOutside = ({ target }: Event): void => {
      if (box.current?.contains(target as Node)) return;
      // A number that is being typed counts when its box is left.
      box.current?.querySelector<HTMLElement>(":focus")?.blur();
      setOpen(false);
    };
    const closeByKey = (event: KeyboardEvent): void => {
      if (event.key !== "Escape") return;
      event.preventDefault();
      setOpen(false);
      // The draft of a number goes with its box, before the focus leaves that.
      requestAnimationFrame(() => box.current?.querySelector("button")?.focus());
    };
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    addEventListener("pointerdown", closeFromOutside, options);
    addEventListener("focusin", closeFromOutside, options);
    addEventListener("keydown", closeByKey, options);
    return () => listening.abort();
  }, [isOpen]);
  const hasFrames = branch !== undefined && branch.values.length > 1;
  if (!hasFrames && motionCount < 2) return null;
  return (
    <div ref={box} className={isSet ? "playback-options set" : "playback-options"}>
      <IconButton icon={Settings2} label="How to play" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)} />
      {isOpen && (
        <fieldset aria-label="How to play" style={{ maxHeight: roomAbove(box.current) }}>
          {hasFrames && <NarrowOptions />}
          {hasFrames && <FrameOptions branch={branch} />}
          {motionCount > 1 && <CameraOption />}
        </fieldset>
      )}
    </div>
  );
}
