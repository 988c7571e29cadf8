/**
 * Makes WebGL behave like another graphics card, and reloads the page. `window.excesses` lists the calls that went
 * past a limit, and `window.draws` the provoking vertex of each draw.
 */
export async function emulateGraphicsCard(page, card) {
  await page.addInitScript((card) => {
    const gl = WebGL2RenderingContext.prototype;
    const wrap = (name, wrapper) => {
      const original = gl[name];
      gl[name] = function (...parameters) {
        return wrapper(this, (...others) => original.apply(this, others), ...parameters);
      };
    };
    Object.assign(window, { excesses: [], draws: [] });
    const reported = {
      [gl.MAX_TEXTURE_SIZE]: card.texture,
      [gl.MAX_3D_TEXTURE_SIZE]: card.volume,
      [gl.MAX_RENDERBUFFER_SIZE]: card.canvas,
    };
    wrap("getParameter", (_context, call, name) => reported[name] ?? call(name));
    wrap("texStorage2D", (_context, call, ...parameters) => {
      if (Math.max(...parameters.slice(3)) > card.texture) window.excesses.push(`texture ${parameters}`);
      call(...parameters);
    });
    wrap("drawArrays", (context, call, ...parameters) => {
      const { width, height } = context.canvas;
      if (Math.max(width, height) > card.canvas) window.excesses.push(`canvas ${width} × ${height}`);
      window.draws.push(context.provokingVertex ?? "last");
      call(...parameters);
    });
    wrap("getExtension", (context, call, name) => {
      if (card.lacks?.includes(name)) return null;
      if (name !== "WEBGL_provoking_vertex" || !card.offersProvokingVertex) return call(name);
      return {
        FIRST_VERTEX_CONVENTION_WEBGL: 0x8e4d,
        provokingVertexWEBGL(mode) {
          context.provokingVertex = mode === 0x8e4d ? "first" : "last";
          context.canvas.addEventListener("webglcontextlost", () => delete context.provokingVertex, { once: true });
        },
      };
    });
    wrap("shaderSource", (_context, call, shader, source) => {
      const isRefused = card.refusesShadersWith && source.includes(card.refusesShadersWith);
      call(shader, isRefused ? `${source}\nnot a shader` : source);
    });
    wrap("bufferData", (context, call, target, data, usage) => {
      const isRefused = data.byteLength > card.largestBuffer;
      context.isOutOfMemory ||= isRefused;
      call(target, isRefused ? 0 : data, usage);
    });
    wrap("getError", (context, call) => {
      const error = context.isOutOfMemory ? gl.OUT_OF_MEMORY : call();
      context.isOutOfMemory = false;
      return error;
    });
  }, card);
  await page.goto(page.url().split("#")[0]);
}
