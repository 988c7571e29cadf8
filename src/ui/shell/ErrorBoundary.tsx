import { Component, type ReactNode, Suspense } from "react";

/** A part that loads on demand. If it cannot load, or fails, the rest of the page and the work stay. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { cause?: string }> {
  override state: { cause?: string } = {};

  static getDerivedStateFromError(error: unknown): { cause: string } {
    return { cause: error instanceof Error ? error.message : String(error) };
  }

  override render(): ReactNode {
    if (this.state.cause === undefined) return <Suspense>{this.props.children}</Suspense>;
    return (
      <div className="placeholder" role="alert">
        <p>This part of the studio could not be shown. Check the connection, and reload the page.</p>
        <p className="muted">{this.state.cause}</p>
        <button type="button" onClick={() => location.reload()}>
          Reload
        </button>
      </div>
    );
  }
}
