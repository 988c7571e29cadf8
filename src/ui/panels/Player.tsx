import "../styles/playback.css";
import { Pause, Play, Repeat, SkipBack, StepBack, StepForward, Waves, X } from "lucide-react";
import type { ReactNode } from "react";
import { formatNumber } from "../../core/figure/ticks.ts";
import type { Item } from "../../session/item.ts";
import { toggleAnimation, useAnimation } from "../../store/animation.ts";
import { COMMANDS } from "../../store/commands.ts";
import { playedBranch, shownFrame } from "../../store/playback/frames.ts";
import { cameraMotionOf, hasAnimatedPicture } from "../../store/playback/motions.ts";
import { setCameraMotion } from "../../store/player.ts";
import { activePane, useStudio } from "../../store/state.ts";
import { CommandButton, IconButton } from "../controls/buttons.tsx";
import { FrameSlider } from "./FrameSlider.tsx";
import { PlaybackOptions, SpeedMenu } from "./PlaybackOptions.tsx";

const MOTION_TEXTS = { turn: "Turn of the camera", tour: "Tour of the named views" };

function PlayButton(): ReactNode {
  const isPlaying = useStudio((state) => state.isPlaying);
  return (
    <CommandButton
      command={COMMANDS.play}
      icon={isPlaying ? Pause : Play}
      label={isPlaying ? "Pause" : "Play"}
      className="primary icon round"
    />
  );
}

/** Starts and stops a picture that moves by itself. It is the main button where nothing else moves. */
function AnimationButton({ isMain }: { isMain: boolean }): ReactNode {
  const isPaused = useAnimation((state) => state.isPaused);
  const swings = useStudio(({ panes }) => panes.some(({ picture }) => picture?.view.swing));
  const subject = swings ? "swing" : "flow";
  if (!isMain)
    return (
      <IconButton icon={Waves} label={`Animate the ${subject}`} aria-pressed={!isPaused} onClick={toggleAnimation} />
    );
  return (
    <>
      <IconButton
        icon={isPaused ? Play : Pause}
        label={`${isPaused ? "Start" : "Stop"} the ${subject}`}
        className="primary icon round"
        onClick={toggleAnimation}
      />
      <span className="motion muted">{swings ? `Mode ${isPaused ? "at its peak" : "swinging"}` : "Flow texture"}</span>
    </>
  );
}

/** It is read off the picture, so the two cannot disagree. */
function PresentFrame({ branch: { values, parameter } }: { branch: Item }): ReactNode {
  const picture = useStudio((state) => activePane(state).picture);
  const whole = useStudio(shownFrame);
  const { index, value } = picture?.frame ?? { index: whole, value: values[whole] };
  const blends = useStudio(({ isPlaying, playback }) => isPlaying && playback.blends) || !Number.isInteger(index);
  const count = Math.max(values.length, Math.ceil(index) + 1);
  return (
    <output aria-label="Present frame" aria-live="off">
      <strong>{picture?.view.average ? `mean over ${parameter}` : `${parameter} = ${formatNumber(value)}`}</strong>{" "}
      <span>{`${(index + 1).toFixed(blends ? 1 : 0)} / ${count}`}</span>
    </output>
  );
}

export function Player(): ReactNode {
  const branch = useStudio(playedBranch);
  const isAnimated = useStudio(hasAnimatedPicture);
  const motion = useStudio(cameraMotionOf);
  if (branch) {
    return (
      <div className="player" role="toolbar" aria-label="Player">
        <CommandButton command={COMMANDS.first} icon={SkipBack} />
        <CommandButton command={COMMANDS.previous} icon={StepBack} />
        <PlayButton />
        <CommandButton command={COMMANDS.next} icon={StepForward} />
        <FrameSlider values={branch.values} />
        <PresentFrame branch={branch} />
        {isAnimated && <AnimationButton isMain={false} />}
        <SpeedMenu />
        <PlaybackOptions />
        <CommandButton command={COMMANDS.loop} icon={Repeat} />
      </div>
    );
  }
  if (motion === "still" && !isAnimated) return null;
  return (
    <div className="player" role="toolbar" aria-label="Player">
      <div className="without-frames">
        {motion === "still" ? (
          <AnimationButton isMain />
        ) : (
          <>
            <PlayButton />
            <span className="motion muted">{MOTION_TEXTS[motion]}</span>
            {isAnimated && <AnimationButton isMain={false} />}
            <SpeedMenu />
          </>
        )}
        <PlaybackOptions />
        {motion !== "still" && (
          <IconButton icon={X} label="End the camera's motion" onClick={() => setCameraMotion("still")} />
        )}
      </div>
    </div>
  );
}
