// The page that the `weakform` command opens without a window: it draws one figure and sends it back.
import "@fontsource-variable/inter";
import { formatError, InputError, serializeError } from "../../core/base/errors.ts";
import { Task } from "../../core/base/task.ts";
import { isMonotonic } from "../../core/scene/playback/parameter.ts";
import { isVideo, type Launch, layoutSizeOf, ROUTES } from "../../session/launch.ts";
import { unwrap } from "../../session/outcome.ts";
import type { PaintRequest } from "../../session/view/requests.ts";
import { launchOfPage, openLaunch } from "../../store/command-files.ts";
import { listenToSession } from "../../store/items.ts";
import { paintRequestOf, paneName } from "../../store/painting.ts";
import { lastFrame, playedBranch } from "../../store/playback/frames.ts";
import { cameraMotionOf } from "../../store/playback/motions.ts";
import { activeItem, activePane, type State, studio, updatePane } from "../../store/state.ts";
import { viewer } from "../../store/viewer-worker.ts";
import { PictureReceiver } from "../../worker/picture-transfer.ts";
import { exportFigure } from "./export.ts";

/** Only a picture tells what moves in it. */
async function paintFirstPicture(): Promise<void> {
  const request = paintRequestOf(studio(), activePane(studio())) as PaintRequest;
  updatePane(0, { picture: new PictureReceiver().unpack(unwrap(await viewer.paint(paneName(0), request, true))) });
  await viewer.closePane(paneName(0));
}

/** The player leaves out what does not apply, and shows that. A video must not differ from its flags in silence. */
function checkPlayback(state: State): void {
  const { camera, last = 0, proportional } = state.playback;
  const branch = playedBranch(state);
  if (cameraMotionOf(state) !== camera)
    throw new InputError("-turn needs a picture in three dimensions, and this one is flat. Try -elevation.");
  if (last > lastFrame(state))
    throw new InputError(`-frames asks for frame ${last}, but the last one is ${lastFrame(state)}.`);
  if (proportional && branch && branch.values.length > 1 && !isMonotonic(branch.values))
    throw new InputError(`-proportional needs a parameter that only rises or only falls, unlike ${branch.parameter}.`);
}

async function figureOf({ image, ...launch }: Required<Pick<Launch, "image">> & Launch): Promise<Blob> {
  listenToSession();
  // A canvas does not wait for its fonts.
  const fonts = Promise.all([...document.fonts].map((font) => font.load()));
  await openLaunch({ ...launch, plays: false });
  await Promise.all([viewer.finishReading(), fonts]);
  const error = studio().notices.find(({ level }) => level === "error");
  if (error || !activeItem(studio())) throw new InputError(error?.message ?? "There is nothing to draw.", error);
  updatePane(0, { size: layoutSizeOf(image.pixels) });
  if (isVideo(image.format)) {
    await paintFirstPicture();
    checkPlayback(studio());
  }
  return exportFigure(studio(), { ...image, theme: "light" }, new Task());
}

function report(error: unknown): void {
  void fetch(ROUTES.report, { method: "POST", body: formatError(serializeError(error)) });
}

addEventListener("error", ({ error }) => report(error));
figureOf(launchOfPage() as Required<Launch>).then((body) => fetch(ROUTES.figure, { method: "POST", body }), report);
