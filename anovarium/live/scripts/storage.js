/** The drum, or a plane of core storage. A bright spot is a word in use, and the amber one the next instruction. */

/** @import {Storage} from "live/types.js" */
import { byId, say, stillness } from "live/dom.js";

const canvas = /** @type {HTMLCanvasElement} */ (byId("storage-picture"));
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const { width, height } = canvas;
const AMBER = "#ffc95c";

/** @param {Storage} storage @param {string} words a 1 for each word in use */
export function drawStorage(storage, words) {
  pen.clearRect(0, 0, width, height);
  if (storage.head === null) drawCore(storage, words);
  else drawDrum(storage, words, stillness.matches ? 0 : storage.head);
  say(byId("storage-caption"), storage.caption);
}

/** @param {Storage} storage @param {string} words @param {number} head the place that faces us */
function drawDrum({ numbers, next }, words, head) {
  const [left, length, middle, radius, bulge] = [84, width - 150, height / 2 + 14, height / 2 - 32, 30];
  const [around, tracks] = [numbers.length, words.length / numbers.length];
  const pitch = length / tracks;
  pen.fillStyle = "#7d8184";
  pen.fillRect(8, middle - 9, width - 16, 18);
  const shine = pen.createLinearGradient(0, middle - radius, 0, middle + radius);
  ["#2b1710", "#96562f", "#6c3a20", "#3f2114", "#1b0f0a"].forEach((colour, at) => shine.addColorStop(at / 4, colour));
  pen.fillStyle = shine;
  pen.beginPath();
  pen.ellipse(left + length, middle, bulge, radius, 0, -Math.PI / 2, Math.PI / 2);
  pen.ellipse(left, middle, bulge, radius, 0, Math.PI / 2, -Math.PI / 2);
  pen.fill();
  numbers.forEach((number, place) => {
    const angle = (2 * Math.PI * (place - head)) / around;
    const [facing, y] = [Math.cos(angle), middle + radius * Math.sin(angle)];
    if (facing < 0.08) return;
    const tall = (3.6 * radius * facing) / around;
    for (let track = 0; track < tracks; track++) {
      const [address, x] = [track * around + number, left + bulge * facing + track * pitch];
      if (address === next) glow(x + pitch / 2, y);
      pen.fillStyle = words[address] === "1" ? `rgb(255 226 184 / ${0.25 + 0.6 * facing})` : "#0003";
      pen.fillRect(x + 1, y - tall / 2, pitch - 2.5, tall);
    }
  });
  for (const [colour, scale] of /** @type {const} */ ([["#c9cac5", 1], ["#8f9291", 0.82], ["#3a3d40", 0.16]])) {
    pen.fillStyle = colour;
    pen.beginPath();
    pen.ellipse(left, middle, bulge * scale, radius * scale, 0, 0, 2 * Math.PI);
    pen.fill();
  }
  pen.fillStyle = "#a4a7a8";
  pen.fillRect(8, middle - 9, left - 8, 18);
  pen.fillRect(left, 8, length, 9);
  for (let track = 0; track < tracks; track++) {
    const reading = next !== null && Math.floor(next / around) === track;
    pen.fillStyle = reading ? AMBER : "#6d7275";
    pen.fillRect(left + track * pitch + 1, 17, pitch - 2.5, reading ? 28 : 18);
  }
}

/** @param {Storage} storage @param {string} words */
function drawCore({ numbers, next }, words) {
  const columns = 3 * numbers.length;
  const [across, down] = [(width - 48) / columns, (height - 48) / Math.ceil(words.length / columns)];
  pen.fillStyle = "#27483b";
  pen.fillRect(6, 6, width - 12, height - 12);
  pen.fillStyle = "#c79a52";
  for (let x = 26; x < width - 26; x += 12) for (const y of [6, height - 16]) pen.fillRect(x, y, 5, 10);
  pen.fillStyle = "#0e1413";
  pen.fillRect(20, 20, width - 40, height - 40);
  const spot = (/** @type {number} */ at) => [24 + (at % columns) * across, 24 + Math.floor(at / columns) * down];
  [...words].forEach((word, at) => {
    const [x, y] = spot(at);
    pen.fillStyle = word === "1" ? "#d9a273" : "#2d3533";
    pen.fillRect(x, y, across - 1.6, down - 2);
  });
  if (next !== null) glow(spot(next)[0] + across / 2, spot(next)[1] + down / 2);
}

/** @param {number} x @param {number} y */
function glow(x, y) {
  for (const [colour, radius] of /** @type {const} */ ([[`${AMBER}55`, 16], [AMBER, 8]])) {
    pen.fillStyle = colour;
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
  }
}
