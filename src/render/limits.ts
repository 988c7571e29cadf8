/** What the graphics card can hold, each as the length of a side. */
export interface GraphicsLimits {
  readonly texture: number;
  readonly volume: number;
  readonly canvas: number;
}

export function limitsOf(context: WebGL2RenderingContext): GraphicsLimits {
  const viewport: Int32Array | null = context.getParameter(context.MAX_VIEWPORT_DIMS);
  // A lost context answers null. The minimum that WebGL 2 guarantees is used then.
  return {
    texture: context.getParameter(context.MAX_TEXTURE_SIZE) ?? 2048,
    volume: context.getParameter(context.MAX_3D_TEXTURE_SIZE) ?? 256,
    canvas: Math.min(context.getParameter(context.MAX_RENDERBUFFER_SIZE) ?? 2048, ...(viewport ?? [])),
  };
}

/** The limits of a new context, or nothing if the browser gives none. */
export function probeLimits(): GraphicsLimits | undefined {
  const context = document.createElement("canvas").getContext("webgl2");
  const limits = context ? limitsOf(context) : undefined;
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return limits;
}
