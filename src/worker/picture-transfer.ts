import type { Coefficients, Drawable, DrawableGeometry, Layer, Picture, Volume } from "../core/scene/picture.ts";

/** The parts of a picture that go to the graphics card. */
type Part = DrawableGeometry | Coefficients | Volume;

type PackedDrawable = Pick<Drawable, "id" | "style"> & { geometry: number; paint?: number; warp?: number };
type PackedLayer = Omit<Layer, "drawables" | "volume"> & { drawables: readonly PackedDrawable[]; volume?: number };

/** A picture whose large parts are named by numbers. It carries only those that the previous picture lacked. */
export interface PictureDelta {
  readonly picture: Omit<Picture, "layers">;
  readonly layers: readonly PackedLayer[];
  readonly parts: ReadonlyMap<number, Part>;
}

/** The worker's end. The arrays of new parts are transferred, not copied. */
export class PictureSender {
  private sent = new Map<Part, number>();
  private count = 0;

  pack({ layers, ...picture }: Picture): { delta: PictureDelta; buffers: ArrayBuffer[] } {
    const used = new Map<Part, number>();
    const parts = new Map<number, Part>();
    const numberOf = (part: Part): number => {
      const number = used.get(part) ?? this.sent.get(part) ?? ++this.count;
      if (!this.sent.has(part)) parts.set(number, part);
      used.set(part, number);
      return number;
    };
    const packDrawable = ({ id, style, geometry, paint, warp }: Drawable): PackedDrawable => ({
      id,
      style,
      geometry: numberOf(geometry),
      paint: paint && numberOf(paint),
      warp: warp && numberOf(warp),
    });
    const packed = layers.map(({ drawables, volume, ...layer }) => ({
      ...layer,
      drawables: drawables.map(packDrawable),
      volume: volume && numberOf(volume),
    }));
    const delta = { picture, parts, layers: packed };
    this.sent = used;
    const arrays = [...parts.values()].flatMap((part) => Object.values(part)).filter(ArrayBuffer.isView);
    return { delta, buffers: arrays.map(({ buffer }) => buffer as ArrayBuffer) };
  }
}

/** The page's end. It must unpack every delta, in order. */
export class PictureReceiver {
  private received = new Map<number, Part>();

  unpack({ picture, layers, parts }: PictureDelta): Picture {
    const used = new Map<number, Part>();
    const take = <Kind extends Part>(number: number): Kind => {
      used.set(number, (parts.get(number) ?? this.received.get(number)) as Part);
      return used.get(number) as Kind;
    };
    const optional = <Kind extends Part>(number: number | undefined): Kind | undefined =>
      number === undefined ? undefined : take<Kind>(number);
    const unpackDrawable = ({ id, style, geometry, paint, warp }: PackedDrawable): Drawable => ({
      id,
      style,
      geometry: take<DrawableGeometry>(geometry),
      paint: optional<Coefficients>(paint),
      warp: optional<Coefficients>(warp),
    });
    const unpacked = layers.map(({ drawables, volume, ...layer }) => ({
      ...layer,
      drawables: drawables.map(unpackDrawable),
      volume: optional<Volume>(volume),
    }));
    this.received = used;
    return { ...picture, layers: unpacked };
  }
}
