import type { LucideIcon } from "lucide-react";
import type { ButtonHTMLAttributes, ReactNode } from "react";
import type { Command } from "../../store/commands.ts";
import { useStudio } from "../../store/state.ts";
import { keyLabel } from "./Keys.tsx";

interface IconButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  readonly icon: LucideIcon;
  readonly label: string;
  readonly hasText?: boolean;
}

export function IconButton({ icon: Icon, label, hasText, ...rest }: IconButtonProps): ReactNode {
  return (
    <button type="button" className={hasText ? "quiet" : "quiet icon"} aria-label={label} title={label} {...rest}>
      <Icon />
      {hasText && <span>{label}</span>}
    </button>
  );
}

export function CommandButton({
  command,
  ...rest
}: { command: Command } & Omit<IconButtonProps, "label"> & { label?: string }): ReactNode {
  const isEnabled = useStudio((state) => command.isEnabled?.(state) ?? true);
  const isOn = useStudio((state) => command.isOn?.(state));
  const { label, key } = command;
  const title = key ? `${label} (${keyLabel(key)})` : label;
  return (
    <IconButton label={label} title={title} disabled={!isEnabled} aria-pressed={isOn} onClick={command.run} {...rest} />
  );
}
