/** Colours, and pictures as bytes. */

/** @type {Rgb} */
export const BLACK = [0, 0, 0];
/** @type {Rgb} */
export const WHITE = [255, 255, 255];

/** @param {Rgb} rgb */
export const toHex = (rgb) => `#${rgb.map((it) => it.toString(16).padStart(2, "0")).join("")}`;

/** @type {(hex: string) => Rgb} */
export function fromHex(hex) {
  const value = Number.parseInt(hex.replace("#", ""), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

/** @type {(from: Rgb, to: Rgb, share: number) => Rgb} */
export const mix = (from, to, share) =>
  /** @type {Rgb} */ (from.map((it, index) => Math.round(it + ((to[index] ?? 0) - it) * share)));

/** @type {(bytes: ArrayLike<number>, pixel: number, stride?: number) => Rgb} */
export const colorAt = (bytes, pixel, stride = 3) => [
  bytes[stride * pixel] ?? 0,
  bytes[stride * pixel + 1] ?? 0,
  bytes[stride * pixel + 2] ?? 0,
];

/** @type {(stops: Rgb[], place: number) => Rgb} */
export function alongStops(stops, place) {
  const index = Math.floor(place * (stops.length - 1));
  const from = stops[index] ?? BLACK;
  return mix(from, stops[index + 1] ?? from, place * (stops.length - 1) - index);
}

/** @param {string} text */
export const fromBase64 = (text) => Uint8Array.from(atob(text), (it) => it.charCodeAt(0));

/** @type {(length: number) => Picture} */
export const darkPicture = (length) => ({
  colors: new Uint8Array(3 * length),
  levels: new Uint8Array(length),
});

/** On a screen, a true 5% would look off. A strip at 5% plainly does not. */
const DIMMEST_SHOWN = 0.4;

/** @type {(picture: Picture, pixel: number) => Rgb} */
export function shownColor({ colors, levels }, pixel) {
  const level = (levels[pixel] ?? 0) / 255;
  const share = Math.min(level * 40, DIMMEST_SHOWN + (1 - DIMMEST_SHOWN) * level);
  return mix(BLACK, colorAt(colors, pixel), share);
}

/**
 * Make a canvas one row of pixels, for CSS to stretch.
 * @type {(canvas: HTMLCanvasElement, length: number, color: (pixel: number) => Rgb) => void}
 */
export function drawRow(canvas, length, color) {
  if (canvas.width !== length || canvas.height !== 1) {
    Object.assign(canvas, { width: length, height: 1 });
  }
  const row = new ImageData(length, 1);
  for (let pixel = 0; pixel < length; pixel++) row.data.set([...color(pixel), 255], 4 * pixel);
  canvas.getContext("2d")?.putImageData(row, 0, 0);
}

/**
 * The colour for a light's icon and sliders. Pale ones would vanish on a light card.
 * @param {EntityState} light
 */
export function accentOf({ state, attributes }) {
  if (state !== "on") return "var(--state-inactive-color, #9e9e9e)";
  const [hue, saturation] = attributes.hs_color ?? [0, 0];
  if (saturation < 15) return "var(--state-light-active-color, #ffc107)";
  return `hsl(${hue} 90% ${100 - Math.max(saturation, 75) / 2}%)`;
}
