import "../styles/dialogs.css";
import { QrCode as QrIcon } from "lucide-react";
import { type ReactNode, useState } from "react";
import { formatError } from "../../core/base/errors.ts";
import { parseUrl } from "../../core/base/url.ts";
import { counted, listNames } from "../../core/base/wording.ts";
import { baseName, stemOf } from "../../core/formats/paths.ts";
import { safeFileName } from "../../core/formats/text.ts";
import { PROJECT_SUFFIX } from "../../session/files/user-file.ts";
import { outcomeOf } from "../../session/outcome.ts";
import { studioAddress } from "../../store/own-address.ts";
import { preference, setPreference } from "../../store/preferences.ts";
import { EMBED_MODES, type EmbedMode, type State, studio } from "../../store/state.ts";
import { titleOfWork } from "../../store/work/capture.ts";
import { frameSnippet, type Link, linkTo, projectOf, standalonePage } from "../../store/work/share.ts";
import { IconButton } from "../controls/buttons.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { useLatest } from "../controls/hooks.ts";
import { Menu, TextBox } from "../controls/inputs.tsx";
import { CopyBox } from "./CopyBox.tsx";
import { MAX_QR_CODE_LENGTH, QrCode } from "./QrCode.tsx";
import { SaveButton } from "./SaveButton.tsx";

const EMBEDDING_LABELS: Record<EmbedMode, string> = {
  picture: "Picture and player",
  sliders: "Picture, player and sliders",
  studio: "The whole studio",
};
/** Some chat and mail programs cut a longer link. */
const SAFE_LINK_LENGTH = 4000;

function isOnThisComputer(address: string): boolean {
  return /^(localhost|127\.[\d.]+|\[::1\])$/.test(new URL(address).hostname);
}

/** Without any query or fragment, or nothing if it is not a web address. */
function plainAddress(typed: string): string | undefined {
  const url = parseUrl(typed);
  return url && /^https?:$/.test(url.protocol) ? url.origin + url.pathname : undefined;
}

function stemFor(state: State): string {
  return safeFileName(state.problem ? baseName(state.problem.path).replace(/\.wf$/i, "") : stemOf(titleOfWork(state)));
}

function LinkNotes({ link: { includedFiles, omittedFiles, fragment } }: { link: Link }): ReactNode {
  if (omittedFiles.length > 0) {
    return (
      <p className="caution" role="status">
        A link has no room for {listNames(omittedFiles)}, and will ask for {omittedFiles.length > 1 ? "them" : "it"}.
        Share a file instead, or put the data on a web site and open it with <code>?url=</code>.
      </p>
    );
  }
  const isLong = fragment.length > SAFE_LINK_LENGTH;
  return (
    (includedFiles.length > 0 || isLong) && (
      <p className="muted">
        {includedFiles.length > 0 && `It holds ${listNames(includedFiles)}. `}
        {isLong && `At ${counted(fragment.length, "character")}, some chat programs will cut it.`}
      </p>
    )
  );
}

/** Links from a studio on the user's own computer are of use only if they lead to a hosted one. */
function HostedAddress({ address, onChange }: { address: string; onChange(address: string): void }): ReactNode {
  const commit = (typed: string): boolean => {
    const chosen = plainAddress(typed.trim() || studioAddress());
    if (chosen) {
      setPreference("address", chosen === studioAddress() ? "" : chosen);
      onChange(chosen);
    }
    return chosen !== undefined;
  };
  return (
    <div className="hosted-address">
      <p className={isOnThisComputer(address) ? "caution" : "muted"}>
        {isOnThisComputer(address)
          ? "This studio runs on your computer, where others cannot reach it. For them, enter the address of a hosted one."
          : "Both lead to this hosted studio."}
      </p>
      <TextBox label="Address of the studio" value={address} onCommit={commit} />
    </div>
  );
}

export default function ShareDialog(): ReactNode {
  const [state] = useState(studio);
  const isLocal = isOnThisComputer(studioAddress());
  const [address, setAddress] = useState((isLocal && plainAddress(preference("address") ?? "")) || studioAddress());
  const [embedding, setEmbedding] = useState<EmbedMode>(state.problem?.params.length ? "sliders" : "picture");
  const [hasCode, setCode] = useState(false);
  const { result: link, fault } = useLatest("link", () => outcomeOf(() => linkTo(state))) ?? {};
  const url = link && address + link.fragment;
  const fitsCode = url !== undefined && url.length <= MAX_QR_CODE_LENGTH;
  return (
    <Dialog title="Share">
      <div className="share">
        <section>
          <h3>Link</h3>
          <p className="muted">The problem, its sliders, the views and the frame are in the link, and on no server.</p>
          <div className="share-row">
            <CopyBox label="Link" text={url} />
            <IconButton
              icon={QrIcon}
              label="QR code"
              title={fitsCode ? "QR code" : "The link is too long for a QR code"}
              disabled={!fitsCode}
              aria-pressed={hasCode}
              onClick={() => setCode(!hasCode)}
            />
          </div>
          {hasCode && fitsCode && <QrCode text={url} />}
          {link && <LinkNotes link={link} />}
          {fault && (
            <p className="error-message" role="alert">
              {formatError(fault)}
            </p>
          )}
        </section>
        <section>
          <div className="share-row">
            <h3>Embed in a course page</h3>
            <Menu
              label="What the embedded page shows"
              value={embedding}
              choices={EMBED_MODES.map((value) => ({ value, label: EMBEDDING_LABELS[value] }))}
              onChange={(chosen) => setEmbedding(chosen as EmbedMode)}
            />
          </div>
          <CopyBox label="HTML to embed" text={link && frameSnippet(address, link, embedding, titleOfWork(state))} />
          {isLocal && <HostedAddress address={address} onChange={setAddress} />}
        </section>
        <div className="share-files">
          <section>
            <h3>Project file</h3>
            <p className="muted">All of this work with its data, to drop on any studio.</p>
            <SaveButton
              label="Save the project"
              fileName={stemFor(state) + PROJECT_SUFFIX}
              make={(task) => projectOf(state, task)}
            />
          </section>
          <section>
            <h3>Web page</h3>
            <p className="muted">One HTML file that plays this result from disk, with no network.</p>
            <SaveButton
              label="Save the page"
              fileName={`${stemFor(state)}.html`}
              make={(task) => standalonePage(state, task)}
            />
          </section>
        </div>
      </div>
    </Dialog>
  );
}
