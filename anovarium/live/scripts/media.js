/** Cards, tape and paper. */

/** @import {Card, Output, Reader, Tape} from "live/types.js" */
import { byId, html, say, slide, svg } from "live/dom.js";
import { click } from "live/sound.js";

let lastReader = "";
let lastRead = 0;
let lastLength = Infinity;

/** @param {Card} card @param {string} stock */
export function cardPicture({ text, holes }, stock) {
  const across = (/** @type {number} */ column) => 25 + 8.7 * column;
  const places = Array.from({ length: 80 }, (_, column) => across(column)).join(" ");
  const digits = Array.from({ length: 10 }, (_, row) =>
    svg("text", { x: places, y: 88 + 24 * row, class: "digits" }, String(row).repeat(80)),
  );
  const punched = holes.flatMap((rows, column) => rows.map((row) => `M${across(column)} ${29 + 24 * row}v14`));
  return svg(
    "svg",
    { viewBox: "0 0 738 325", class: `card ${stock}`, role: "img", "aria-label": `A card: ${text.trim() || "blank"}` },
    svg("path", { d: "M26 0H726q12 0 12 12V313q0 12-12 12H12q-12 0-12-12V40z", class: "stock" }),
    ...digits,
    svg("text", { x: places, y: 19, class: "print" }, text.slice(0, 80)),
    svg("path", { d: punched.join(""), class: "holes" }),
  );
}

/** @param {Tape} tape */
function tapePicture({ codes, marks, channels, position }) {
  const across = (/** @type {number} */ frame) => 220 + 14 * (frame - position);
  /** @param {(code: number, bit: number) => unknown} has */
  const holes = (has) =>
    codes.flatMap((code, frame) =>
      channels.map((bit, row) => (has(code, bit) ? `M${across(frame)} ${44 + 14 * row}h0` : "")),
    );
  const places = codes.map((_, frame) => across(frame)).join(" ");
  return svg(
    "svg",
    { viewBox: "0 0 440 170", class: "tape", role: "img", "aria-label": "Paper tape passing the reader" },
    svg("rect", { x: 190, y: 4, width: 60, height: 162, rx: 8, fill: "#6d7275" }),
    svg("rect", { x: across(-1), y: 26, width: 14 * codes.length + 14, height: 126, class: "stock" }),
    svg("path", { d: holes((code, bit) => code & bit).join(""), "stroke-width": 10 }),
    svg("path", { d: holes((_, bit) => !bit).join(""), "stroke-width": 5 }),
    svg("text", { x: places, y: 147 }, marks),
    svg("rect", { x: 211, y: 16, width: 18, height: 142, rx: 4, class: "gate" }),
  );
}

/** @param {number} share of the deck */
const pile = (share) => html("div", { class: "pile", style: `height: ${share && 3 + 97 * share}%` });

/** @param {Reader} reader */
export function drawReader(reader) {
  const { read, total, card, tape, caption } = reader;
  if (lastReader === (lastReader = JSON.stringify(reader))) return;
  say(byId("reader-caption"), caption);
  const place = byId("reader-picture");
  if (tape) place.replaceChildren(tapePicture(tape));
  else if (card) place.replaceChildren(pile(read / total), cardPicture(card, "data"), pile(1 - read / total));
  else place.replaceChildren();
  if (read > lastRead && lastRead) {
    if (card) slide(place.children[1], "18% 0");
    click(tape ? 2600 : 700);
  }
  lastRead = read;
}

/** @param {Output} output */
export function drawOutput({ device, title, lines, count, card, text }) {
  const paper = byId("paper");
  const rows = lines.map((spans) =>
    html("div", {}, ...spans.map(([words, red]) => (red ? html("span", { class: "red" }, words) : words))),
  );
  paper.replaceChildren(...rows);
  paper.className = device;
  paper.scrollTop = paper.scrollHeight;
  paper.dataset.empty = device === "punch" ? "No card is punched yet." : "The paper is still blank.";
  say(byId("output-title"), title);
  say(byId("output-caption"), `${count} ${device === "punch" ? "card" : "line"}${count === 1 ? "" : "s"}`);
  const punched = byId("punched");
  punched.replaceChildren(...(card ? [cardPicture(card, "result")] : []));
  if (text.length > lastLength) {
    if (card) slide(punched.children[0], "0 -12%");
    click(device === "typewriter" ? 1500 : 320);
  }
  lastLength = text.length;
  byId("output-file").setAttribute("href", `data:text/plain;charset=utf-8,${encodeURIComponent(text)}`);
}
