import "../styles/dialogs.css";
import type { ReactNode } from "react";
import { LICENCES } from "../../store/licences.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { useLatest } from "../controls/hooks.ts";

async function licenceText(): Promise<string> {
  const embedded = document.getElementById(LICENCES.element);
  if (embedded instanceof HTMLTemplateElement) return embedded.content.textContent;
  const text = await fetch(LICENCES.file)
    .then((response) => response.text())
    .catch(() => "");
  return text.startsWith(LICENCES.heading)
    ? text
    : `${LICENCES.file} could not be fetched. It belongs beside this page.`;
}

export default function LicenceDialog(): ReactNode {
  const text = useLatest("licences", licenceText);
  return (
    <Dialog title="Licences">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keys must be able to scroll it. */}
      <pre className="licences" tabIndex={0}>
        {text}
      </pre>
    </Dialog>
  );
}
