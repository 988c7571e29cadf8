import { type ComponentType, lazy, type ReactNode, useEffect } from "react";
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

const StudioLayout = lazy(() => import("./StudioLayout.tsx"));
const PictureLayout = lazy(() => import("./PictureLayout.tsx"));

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

function Screen(): ReactNode {
  const hasWork = useStudio(isWorking);
  const isOpening = useStudio((state) => state.isOpening);
  const isBare = useStudio((state) => !hasPanels(state));
  const isEmbedded = useStudio(({ embedding }) => embedding !== undefined);
  if (hasWork)
    return isBare ? (
      <PictureLayout studioAddress={isEmbedded ? addressWithoutEmbedding() : undefined} />
    ) : (
      <StudioLayout />
    );
  if (isOpening || isBare)
    return <main className="placeholder muted">{isOpening ? "Opening…" : "Nothing to show."}</main>;
  return <Welcome />;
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
