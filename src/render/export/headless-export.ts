// The page that the `weakform` command opens without a window: it draws one figure and sends it back.
import "@fontsource-variable/inter";
import { formatError, InputError, serializeError } from "../../core/base/errors.ts";
import { Task } from "../../core/base/task.ts";
import { type Launch, layoutSizeOf, ROUTES } from "../../session/launch.ts";
import { launchOfPage, openLaunch } from "../../store/command-files.ts";
import { listenToSession } from "../../store/items.ts";
import { activeItem, studio, updatePane } from "../../store/state.ts";
import { viewer } from "../../store/viewer-worker.ts";
import { exportFigure } from "./export.ts";

async function figureOf({ image, ...launch }: Required<Pick<Launch, "image">> & Launch): Promise<Blob> {
  listenToSession();
  // A canvas does not wait for its fonts.
  const fonts = Promise.all([...document.fonts].map((font) => font.load()));
  await openLaunch({ ...launch, plays: false });
  await Promise.all([viewer.finishReading(), fonts]);
  const error = studio().notices.find(({ level }) => level === "error");
  if (error || !activeItem(studio())) throw new InputError(error?.message ?? "There is nothing to draw.", error);
  updatePane(0, { size: layoutSizeOf(image.pixels) });
  return exportFigure(studio(), { ...image, theme: "light" }, new Task());
}

function report(error: unknown): void {
  void fetch(ROUTES.report, { method: "POST", body: formatError(serializeError(error)) });
}

addEventListener("error", ({ error }) => report(error));
figureOf(launchOfPage() as Required<Launch>).then((body) => fetch(ROUTES.figure, { method: "POST", body }), report);
