// Features that some supported browser lacks, and why each may be used all the same.

/** In our own sources, by file. Test for the feature first, or see that nothing is lost without it. */
export const ACCEPTED_IN_SOURCES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  "src/render/export/OffscreenRenderer.tsx": {
    "api.CanvasRenderingContext2D.isContextLost": "It is called only if it is there.",
  },
  "src/ui/controls/Dialog.tsx": {
    "html.elements.dialog.closedby": "Without it, the dialog looks for a press on its backdrop itself.",
  },
  "src/ui/picture/thumbnail.ts": {
    "api.CanvasRenderingContext2D.imageSmoothingQuality": "Without it, a thumbnail is a little coarser.",
  },
};

/** In the built scripts and styles, besides those above. A feature stands for its members too. */
export const ACCEPTED_IN_BUNDLES: Readonly<Record<string, readonly string[]>> = {
  "The studio tests for it": ["api.LaunchQueue", "api.Window.launchQueue"],
  "CodeMirror tests for it": [
    "api.EditContext",
    "api.Navigator.scheduling",
    "api.Selection.getComposedRanges",
    "api.Window.cancelIdleCallback",
    "api.Window.requestIdleCallback",
  ],
  "React tests for it": [
    "api.Navigation",
    "api.Navigator.connection",
    "api.Window.navigation",
    "api.Window.setImmediate",
  ],
  "React uses it for view transitions, which the studio has none of": ["api.Document.startViewTransition"],
  "This is React's own `use`": ["javascript.builtins.AsyncDisposableStack.use"],
  "three.js tests for it": ["api.AbortSignal.any_static", "javascript.builtins.Float16Array"],
  "three.js uses it for headsets and for textures of HTML, which the studio has none of": [
    "api.HTMLCanvasElement.requestPaint",
    "api.XRWebGLBinding",
    "api.XRWebGLLayer",
  ],
  "fflate tests for it": ["javascript.builtins.Error.captureStackTrace"],
  "Mediabunny tests for it, or supplies it": [
    "api.AudioData",
    "api.EncodedAudioChunk",
    "javascript.builtins.ArrayBuffer.transferToFixedLength",
    "javascript.builtins.SuppressedError",
    "javascript.builtins.Symbol.asyncDispose",
    "javascript.builtins.Symbol.dispose",
  ],
  "A touch screen has no cursor": ["css.properties.cursor"],
};
