import { type ComponentType, lazy, type ReactNode, Suspense, useEffect } from "react";
import { type Arrival, useArrivals } from "../../store/arrival.ts";
import { hasPanels, isWorking, type State, useStudio } from "../../store/state.ts";
import { addressWithoutEmbedding } from "../../store/work/address.ts";
import { titleOfWork } from "../../store/work/capture.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { useTheme } from "../controls/hooks.ts";
import { AppHeader } from "./AppHeader.tsx";
import { DropTarget } from "./DropTarget.tsx";
import { ErrorBoundary } from "./ErrorBoundary.tsx";
import { Gallery } from "./Gallery.tsx";
import { Notices } from "./Notices.tsx";
import { Welcome } from "./Welcome.tsx";
import { WorkspaceFrame } from "./WorkspaceFrame.tsx";

const loadStudioLayout = (): Promise<typeof import("./StudioLayout.tsx")> => import("./StudioLayout.tsx");
const loadPictureLayout = (): Promise<typeof import("./PictureLayout.tsx")> => import("./PictureLayout.tsx");
const StudioLayout = lazy(loadStudioLayout);
const PictureLayout = lazy(loadPictureLayout);

const DIALOGS: Record<NonNullable<State["dialog"]>, ComponentType> = {
  gallery: () => (
    <Dialog title="Gallery" isWide>
      <Gallery />
    </Dialog>
  ),
  mesh: lazy(() => import("../meshing/MeshDialog.tsx")),
  table: lazy(() => import("../study/TableDialog.tsx")),
  export: lazy(() => import("../panels/ExportDialog.tsx")),
  share: lazy(() => import("../share/ShareDialog.tsx")),
  palette: lazy(() => import("./Palette.tsx")),
  shortcuts: lazy(() => import("./ShortcutDialog.tsx")),
  licences: lazy(() => import("./LicenceDialog.tsx")),
};

/** The sidebar that the workspace will have, as far as that is known. */
function useExpectedSidebar(): Arrival {
  const arriving = useArrivals((arrivals) => arrivals.at(-1));
  const present = useStudio((state) => (isWorking(state) ? (state.problem ? "problem" : "files") : undefined));
  const query = new URLSearchParams(location.search);
  return arriving ?? present ?? (query.has("example") || query.has("lesson") ? "problem" : "files");
}

/** It fetches the workspace's code alongside the files, rather than after them. A failure shows when the code is used. */
function Opening({ isBare }: { isBare: boolean }): ReactNode {
  const sidebar = useExpectedSidebar();
  useEffect(() => {
    (isBare ? loadPictureLayout() : loadStudioLayout()).catch(() => {});
    if (!isBare && sidebar === "problem") import("../problem/ProblemPanel.tsx").catch(() => {});
  }, [isBare, sidebar]);
  return <WorkspaceFrame sidebar={isBare ? undefined : sidebar} />;
}

function Screen(): ReactNode {
  const hasWork = useStudio(isWorking);
  const isOpening = useStudio((state) => state.isOpening);
  const isArriving = useArrivals((arrivals) => arrivals.length > 0);
  const isBare = useStudio((state) => !hasPanels(state));
  const isEmbedded = useStudio(({ embedding }) => embedding !== undefined);
  if (hasWork) {
    const studioAddress = isEmbedded ? addressWithoutEmbedding() : undefined;
    return (
      <Suspense fallback={<Opening isBare={isBare} />}>
        {isBare ? <PictureLayout studioAddress={studioAddress} /> : <StudioLayout />}
      </Suspense>
    );
  }
  if (isOpening || isArriving) return <Opening isBare={isBare} />;
  return isBare ? <main className="placeholder muted">Nothing to show.</main> : <Welcome />;
}

export function App(): ReactNode {
  const hasWork = useStudio(isWorking);
  const hasHeader = useStudio(hasPanels);
  const dialog = useStudio((state) => state.dialog);
  const OpenDialog = dialog && DIALOGS[dialog];
  const title = useStudio((state) => (isWorking(state) ? `${titleOfWork(state)} · Weakform` : "Weakform"));
  useEffect(() => {
    document.title = title;
  }, [title]);
  useTheme();
  return (
    <>
      {hasHeader && <AppHeader isWorking={hasWork} />}
      <ErrorBoundary>
        <Screen />
      </ErrorBoundary>
      <ErrorBoundary key={dialog}>{OpenDialog && <OpenDialog />}</ErrorBoundary>
      <Notices />
      <DropTarget />
    </>
  );
}
