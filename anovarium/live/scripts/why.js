/** Why a figure has its value: the arithmetic in steps, each of which can be gone to. */

/** @import {Send, Why} from "live/types.js" */
import { light } from "live/data.js";
import { byId, html, say, visit } from "live/dom.js";

/** Show some words in place of an account. @param {string} text */
export function sayOfWhy(text) {
  byId("why-account").replaceChildren(html("div", {}, text));
}

/** @param {string} title the figure that is about to be traced */
export function openWhy(title) {
  say(byId("why-title"), title);
  sayOfWhy("Tracing it back…");
  byId("why").hidden = false;
  light([]);
  visit(byId("why"));
}

/** @param {Why} why @param {Send} send */
export function drawWhy({ paragraphs, steps, remarks, places }, send) {
  const items = steps.map(({ number, text, sources, instruction }) => {
    const button = html("button", { type: "button", class: "moment" }, `Go to ${instruction.toLocaleString("en")}`);
    button.onclick = () => {
      send("seek", instruction);
      visit(byId("stage"));
    };
    return html("li", { value: number }, text, html("small", {}, sources && ` From ${sources}. `), button);
  });
  byId("why-account").replaceChildren(
    ...paragraphs.map((text) => html("p", {}, text)),
    html("ol", {}, ...items),
    ...remarks.map((text) => html("p", { class: "remark" }, text)),
  );
  light(places);
}
