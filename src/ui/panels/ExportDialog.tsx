import "../styles/playback.css";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { formatError, serializeError } from "../../core/base/errors.ts";
import { Cancelled, Task } from "../../core/base/task.ts";
import { chartCsv } from "../../core/figure/chart.ts";
import { OUTPUTS, type OutputName } from "../../core/formats/format-table.ts";
import { describeVideo, lengthError, planVideo } from "../../core/scene/playback/video-plan.ts";
import { exportFigure, type FigureOptions } from "../../render/export/export.ts";
import { type FigureFormat, isVideo } from "../../session/launch.ts";
import { unwrap } from "../../session/outcome.ts";
import type { ViewRequest } from "../../session/view/requests.ts";
import { download } from "../../store/disk.ts";
import { notify } from "../../store/notices.ts";
import { shownRequestOf } from "../../store/painting.ts";
import { lastFrame, playedBranch } from "../../store/playback/frames.ts";
import { hasAnimatedPicture, hasCameraMotion, scheduleOf } from "../../store/playback/motions.ts";
import { pause } from "../../store/player.ts";
import { activeItem, activePane, type State, studio, update, useStudio } from "../../store/state.ts";
import { viewer } from "../../store/viewer-worker.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { NumberBox } from "../controls/inputs.tsx";

type Format = FigureFormat | "csv" | OutputName;

const MAX_SIDE_PIXELS = 16_384;

const FORMATS: Record<string, { label: string; note: string }> = {
  png: { label: "PNG", note: "An image, drawn anew at this size." },
  jpg: { label: "JPEG", note: "A smaller image, with some loss." },
  svg: { label: "SVG", note: "Paths and text, sharp at any size. A body in 3D is an image under them." },
  pdf: { label: "PDF", note: "Paths and text, for a paper. A body in 3D is an image under them." },
  mp4: { label: "MP4", note: "" },
  webm: { label: "WebM", note: "" },
  gif: { label: "GIF", note: "It has 256 colours." },
  csv: { label: "CSV", note: "The points of the curve." },
  ...Object.fromEntries(Object.values(OUTPUTS).flatMap(({ name, menu }) => (menu ? [[name, menu]] : []))),
};

function isData(format: Format): format is OutputName {
  return format in OUTPUTS;
}

function isAvailable(format: Format, state: State): boolean {
  const { picture } = activePane(state);
  if (format === "csv") return picture?.plot !== undefined;
  if (!isVideo(format)) return true;
  if (format !== "gif" && !("VideoEncoder" in window)) return false;
  return playedBranch(state) !== undefined || hasAnimatedPicture(state) || hasCameraMotion(state);
}

function noteOn(format: Format, state: State): string {
  const { note } = FORMATS[format];
  if (!isVideo(format)) return note;
  const schedule = scheduleOf(state);
  const plan = planVideo(schedule, format === "gif");
  return lengthError(plan)?.message ?? `${describeVideo(schedule, plan, lastFrame(state) + 1)} ${note}`;
}

function defaultPixels(format: Format, { panes }: State): FigureOptions["pixels"] {
  const { width = 800, height = 600 } = panes[0].size ?? {};
  const factor = { gif: 0.75, mp4: 1.5, webm: 1.5 }[format as string] ?? 2;
  return { width: 2 * Math.round((factor * width * panes.length) / 2), height: 2 * Math.round((factor * height) / 2) };
}

async function save(format: Format, options: Omit<FigureOptions, "format">, task: Task): Promise<void> {
  const state = studio();
  const pane = activePane(state);
  const item = activeItem(state);
  const stem = ((item?.isResult ? state.problem?.path : item?.name) ?? "figure").replace(/[-_.]?\*|\.\w+(\.gz)?$/g, "");
  if (isData(format)) {
    const { file, warnings } = unwrap(await viewer.save(shownRequestOf(state) as ViewRequest, format));
    download(file, file.name);
    for (const message of warnings) notify({ level: "warning", message });
  } else if (format === "csv" && pane.picture?.plot) {
    const { curve, others = [], abscissa } = pane.picture.plot;
    download(
      new Blob([chartCsv({ curves: [curve, ...others], abscissa, ordinate: curve.label })], { type: "text/csv" }),
      `${stem}.csv`,
    );
  } else if (format !== "csv") download(await exportFigure(state, { ...options, format }, task), `${stem}.${format}`);
}

export default function ExportDialog(): ReactNode {
  const [format, setFormat] = useState<Format>("png");
  const [chosenPixels, setPixels] = useState<FigureOptions["pixels"]>();
  const [isOnWhite, setOnWhite] = useState(true);
  const [progress, setProgress] = useState<number>();
  const [errorMessage, setErrorMessage] = useState<string>();
  const task = useRef<Task>(undefined);
  useEffect(() => () => task.current?.cancel(), []);
  // The note on a video follows a branch that grows.
  useStudio(lastFrame);
  const state = studio();
  const pixels = chosenPixels ?? defaultPixels(format, state);
  const hasSize = !["svg", "pdf", "csv"].includes(format) && !isData(format);

  const start = async (): Promise<void> => {
    task.current = new Task(setProgress);
    setProgress(0);
    setErrorMessage(undefined);
    pause();
    try {
      await save(
        format,
        { pixels: hasSize ? pixels : (activePane(state).size ?? pixels), theme: isOnWhite ? "light" : state.theme },
        task.current,
      );
      update({ dialog: undefined });
    } catch (error) {
      if (!(error instanceof Cancelled)) setErrorMessage(formatError(serializeError(error)));
      setProgress(undefined);
    }
  };
  const available = (Object.keys(FORMATS) as Format[]).filter((each) => isAvailable(each, state));
  const formatButtons = (kind: string, formats: readonly Format[]): ReactNode =>
    formats.length > 0 && (
      <div className="format-row">
        <span className="muted">{kind}</span>
        <div className="formats">
          {formats.map((each) => (
            <button key={each} type="button" aria-pressed={each === format} onClick={() => setFormat(each)}>
              {FORMATS[each].label}
            </button>
          ))}
        </div>
      </div>
    );
  const sideBox = (side: "width" | "height", label: string): ReactNode => (
    <NumberBox
      label={label}
      value={pixels[side]}
      accepts={(value) => Number.isInteger(value) && value >= 16 && value <= MAX_SIDE_PIXELS}
      onChange={(value) => setPixels({ ...pixels, [side]: value })}
    />
  );

  return (
    <Dialog title="Export">
      <div className="export">
        {formatButtons(
          "Image",
          available.filter((each) => !isData(each) && !isVideo(each) && each !== "csv"),
        )}
        {formatButtons("Video", available.filter(isVideo))}
        {formatButtons(
          "Data",
          available.filter((each) => isData(each) || each === "csv"),
        )}
        <p className="muted">{noteOn(format, state)}</p>
        {hasSize && (
          <div className="export-size">
            {sideBox("width", "Width")} × {sideBox("height", "Height")} pixels
          </div>
        )}
        {state.theme === "dark" && (
          <label className="option toggle">
            <span>On white</span>
            <input type="checkbox" checked={isOnWhite} onChange={({ target }) => setOnWhite(target.checked)} />
          </label>
        )}
        {errorMessage && (
          <p className="error-message" role="alert">
            {errorMessage}
          </p>
        )}
        <footer>
          {progress !== undefined && <progress aria-label="Exporting" value={progress || undefined} />}
          {progress === undefined ? (
            <button type="button" className="primary" onClick={() => void start()}>
              Save
            </button>
          ) : (
            <button type="button" onClick={() => task.current?.cancel()}>
              Cancel
            </button>
          )}
        </footer>
      </div>
    </Dialog>
  );
}
