import { ACCESS_META } from "../session/launch.ts";

function access(): string | undefined {
  return document.querySelector<HTMLMetaElement>(`meta[name="${ACCESS_META}"]`)?.content;
}

/** The studio's own address, which a link begins with. That of the `weakform` command is given without its secret. */
export function studioAddress(): string {
  return location.origin + (access() === undefined ? location.pathname : "/");
}

/** Whether the `weakform` command has files that it does not give to this page. */
export function lacksSecret(): boolean {
  return access() === "refused";
}
