import { afterEach, expect, test, vi } from "vitest";

const { Memory } = WebAssembly;
const MEGABYTE_PAGES = 16;

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

/** The program as a new thread has it, with no heap yet. */
async function newThread() {
  vi.resetModules();
  const files = await import("../../test-support/files.ts");
  const problems = await import("../../test-support/problems.ts");
  const { serializeError } = await import("../core/base/errors.ts");
  const messageOf = (work) => work.then(undefined, (error) => serializeError(error).message);
  return { ...files, ...problems, messageOf };
}

function refuseAddressesAbove(megabytes) {
  vi.spyOn(WebAssembly, "Memory").mockImplementation(function memory(limits) {
    if (limits.maximum > megabytes * MEGABYTE_PAGES) throw new RangeError("Out of memory");
    return new Memory(limits);
  });
}

function refuseGrowthAbove(megabytes) {
  const { grow } = Memory.prototype;
  vi.spyOn(Memory.prototype, "grow").mockImplementation(function limited(pages) {
    if (this.buffer.byteLength / 65_536 + pages > megabytes * MEGABYTE_PAGES) throw new RangeError("Out of memory");
    return grow.call(this, pages);
  });
}

const poisson = (cells) => `V = space(grid("triangle", ${cells}), "P2")
solve u in V for v (solver = "direct") {
  integrate(dot(grad(u), grad(v))) = integrate(v)
  u = 0 on "boundary"
}
report total = integrate(u)`;

/** From the Fourier series of the torsion of a square. */
const TOTAL = 0.0351443;

test("a phone's smaller heap solves small problems, and is the limit that larger ones are told", async () => {
  refuseAddressesAbove(64);
  const { messageOf, reportsOf } = await newThread();
  for (const cells of [150, 250, 500]) {
    expect(await messageOf(reportsOf(poisson(cells)))).toMatch(/too large.* 0\.062 GB on this device/);
  }
  expect((await reportsOf(poisson(16))).total).toBeCloseTo(TOTAL, 5);
});

test("a heap that cannot grow uses what it is given, and claims no limit that it does not know", async () => {
  refuseGrowthAbove(24);
  const { messageOf, reportsOf } = await newThread();
  const message = await messageOf(reportsOf(poisson(150)));
  expect(message).toMatch(/needs at least [\d.]+ GB, which this device has refused/);
  expect(1024 * Number(/[\d.]+(?= GB)/.exec(message))).toBeGreaterThan(23);
  expect((await reportsOf(poisson(16))).total).toBeCloseTo(TOTAL, 5);
});

test("a browser that gives no heap is named as the cause, and asked again by the next run", async () => {
  refuseAddressesAbove(0);
  const { messageOf, reportsOf } = await newThread();
  expect(await messageOf(reportsOf(poisson(16)))).toMatch(/^This browser gives the solver no memory/);
  vi.restoreAllMocks();
  expect((await reportsOf(poisson(16))).total).toBeCloseTo(TOTAL, 5);
});

test.each(["poisson-1d", "sod"])("without SIMD, %s says what is missing", async (name) => {
  const { messageOf, reportsOf, fixture } = await newThread();
  vi.spyOn(WebAssembly, "Module").mockImplementation(function module() {
    throw new WebAssembly.CompileError("invalid opcode 0xfd");
  });
  const text = String(fixture(`${name}.wf`, "public/gallery"));
  expect(await messageOf(reportsOf(text))).toMatch(/^Computing needs WebAssembly with SIMD/);
});

test("without WebAssembly, a solve says so, and an LZMA file is not called damaged", async () => {
  const { messageOf, reportsOf, openData } = await newThread();
  vi.stubGlobal("WebAssembly", undefined);
  expect(await messageOf(reportsOf(poisson(2)))).toMatch(/^Computing needs WebAssembly.*Lockdown Mode/);

  const header = Buffer.from(Uint32Array.of(1, 8, 8, 4).buffer).toString("base64");
  const file = `<VTKFile type="ImageData" byte_order="LittleEndian" compressor="vtkLZMADataCompressor">
    <ImageData WholeExtent="0 1 0 0 0 0" Origin="0 0 0" Spacing="1 1 1"><Piece Extent="0 1 0 0 0 0"><PointData>
    <DataArray type="Float32" Name="u" format="binary">${header}AAAAAA==</DataArray>
    </PointData></Piece></ImageData></VTKFile>`;
  expect(await messageOf(openData(file))).toMatch(/^Reading LZMA data needs WebAssembly/);
});
