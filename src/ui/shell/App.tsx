import { lazy, type ReactNode, Suspense, useEffect } from "react";
import { useStudio } from "../../store/state.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { DropTarget } from "./DropTarget.tsx";
import { Gallery } from "./Gallery.tsx";
import { Header } from "./Header.tsx";
import { Notices } from "./Notices.tsx";
import { useShortcuts } from "./shortcuts.ts";
import { Welcome } from "./Welcome.tsx";

const Workspace = lazy(() => import("./Workspace.tsx"));
const ExportDialog = lazy(() => import("../panels/ExportDialog.tsx"));

export function App(): ReactNode {
  const isWorking = useStudio(({ items, problem }) => items.length > 0 || problem !== undefined);
  const theme = useStudio((state) => state.theme);
  const dialog = useStudio((state) => state.dialog);
  useShortcuts();
  useEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
  return (
    <>
      <Header isWorking={isWorking} />
      <Suspense>{isWorking ? <Workspace /> : <Welcome />}</Suspense>
      {dialog === "gallery" && (
        <Dialog title="Gallery" isWide>
          <Gallery />
        </Dialog>
      )}
      <Suspense>{dialog === "export" && <ExportDialog />}</Suspense>
      <Notices />
      <DropTarget />
    </>
  );
}
