/** Films of the effects and swatches of the palettes, which scripts/gallery records. */

import { alongStops, BLACK, colorAt, fromHex, mix, WHITE } from "./colors.js";

/**
 * @typedef {object} Index
 * @property {number} frames
 * @property {number} frame_ms
 * @property {Record<string, {row: number, tinted: boolean}>} effects
 * @property {Record<string, string>} palettes
 */

/** A film's end is faded into its start over so many frames. */
const OVERLAP_FRAMES = 4;
/** A moment at which every effect has something to show. */
export const STILL_MS = 2300;

/** @returns {Promise<[Index, ImageData]>} */
async function load() {
  /** @param {string} name */
  const get = (name) => fetch(new URL(`previews/${name}`, import.meta.url));
  const [index, bitmap] = await Promise.all([
    get("index.json").then((response) => response.json()),
    get("effects.webp").then(async (response) => createImageBitmap(await response.blob())),
  ]);
  const { width, height } = bitmap;
  const pen = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  if (!pen) throw new Error("This browser has no canvas");
  pen.drawImage(bitmap, 0, 0);
  return [index, pen.getImageData(0, 0, width, height)];
}

const [index, films] = await load();
const effects = new Map(Object.entries(index.effects));
const palettes = new Map(Object.entries(index.palettes));

export const FILM_PIXELS = films.width;

/** @param {string} effect */
export const hasFilm = (effect) => effects.has(effect);

/** @param {string} effect */
export const takesColor = (effect) => effects.get(effect)?.tinted ?? false;

/**
 * One moment of an effect, as the colour of each of `FILM_PIXELS`.
 * @type {(effect: string, timeMs: number, color: Rgb) => (pixel: number) => Rgb}
 */
export function filmAt(effect, timeMs, color) {
  const film = effects.get(effect);
  if (!film) return () => BLACK;
  const loop = index.frames - OVERLAP_FRAMES;
  const moment = (timeMs / index.frame_ms) % loop;
  /** @type {(frame: number, pixel: number) => Rgb} */
  const filmed = (frame, pixel) => colorAt(films.data, (film.row + frame) * FILM_PIXELS + pixel, 4);
  /** @type {(frame: number, pixel: number) => Rgb} */
  const looped = (frame, pixel) =>
    frame < OVERLAP_FRAMES
      ? mix(filmed(frame + loop, pixel), filmed(frame, pixel), frame / OVERLAP_FRAMES)
      : filmed(frame, pixel);
  const frame = Math.floor(moment);
  return (pixel) => {
    const rgb = mix(looped(frame, pixel), looped((frame + 1) % loop, pixel), moment - frame);
    return film.tinted ? mix(BLACK, color, rgb[0] / 255) : rgb;
  };
}

/** @type {(layout: Layout, palette: string | undefined) => Rgb[] | undefined} */
export const ownColors = ({ own_palettes }, palette) =>
  Object.entries(own_palettes ?? {}).find(([name]) => name === palette)?.[1];

/** @type {(layout: Layout, palette: string) => Rgb[] | undefined} */
export const paletteStops = (layout, palette) =>
  ownColors(layout, palette) ?? palettes.get(palette)?.split(" ").map(fromHex);

/**
 * An effect at rest, along a light from 0 to 1. In another palette it keeps its light and shade.
 * @type {(layout: Layout, setting: Setting) => (place: number) => Rgb}
 */
export function stillOf(layout, { effect, palette, rgb }) {
  const stops = paletteStops(layout, palette);
  const film = filmAt(effect, STILL_MS, stops ? WHITE : rgb);
  const filmed = Array.from({ length: FILM_PIXELS }, (_, pixel) => film(pixel));
  return (place) => {
    const own = alongStops(filmed, place);
    return stops ? mix(BLACK, alongStops(stops, place), Math.max(...own) / 255) : own;
  };
}
