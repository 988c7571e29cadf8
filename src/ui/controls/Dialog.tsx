import { X } from "lucide-react";
import { type MouseEvent, type ReactNode, useEffect, useState } from "react";
import { update } from "../../store/state.ts";
import { IconButton } from "./buttons.tsx";

function close(): void {
  update({ dialog: undefined });
}

function showModal(dialog: HTMLDialogElement | null): void {
  dialog?.showModal();
  dialog?.querySelector<HTMLElement>("[data-autofocus]")?.focus();
}

/** Safari lacks `closedby`. A press on the backdrop comes to the dialog itself, from outside its box. */
function closeIfOutside({ target, currentTarget, clientX, clientY }: MouseEvent<HTMLDialogElement>): void {
  const { left, right, top, bottom } = currentTarget.getBoundingClientRect();
  const isOutside = clientX < left || clientX > right || clientY < top || clientY > bottom;
  if (target === currentTarget && isOutside && !("closedBy" in currentTarget)) close();
}

export function Dialog({
  title,
  isWide,
  children,
}: {
  title: string;
  isWide?: boolean;
  children: ReactNode;
}): ReactNode {
  // A dialog that is removed, rather than closed, does not give the focus back by itself.
  const [opener] = useState(document.activeElement);
  useEffect(() => () => void (opener instanceof HTMLElement && opener.focus()), [opener]);
  return (
    <dialog
      ref={showModal}
      className={isWide ? "wide" : undefined}
      aria-label={title}
      closedby="any"
      onMouseDown={closeIfOutside}
      onClose={close}
    >
      <header>
        <h2>{title}</h2>
        <IconButton icon={X} label="Close" onClick={close} />
      </header>
      {children}
    </dialog>
  );
}
