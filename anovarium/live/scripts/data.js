/** The visitor's side of the data: cards to change, a table to paste, and files to take away. */

/** @import {Card, Job, Send, Why} from "live/types.js" */
import { all, byId, field, html, say } from "live/dom.js";
import { cardPicture } from "live/media.js";

const lines = () => all("input", byId("lines"));
const roles = () => all("[data-role]");
/** @type {Job["roles"]} */
let rolesInUse = null;

/** @param {Job} job */
export function drawJob(job) {
  rolesInUse = job.roles;
  say(byId("question"), job.question || (byId("question").dataset.otherwise ?? ""));
  drawCard(null);
  const shown = lines();
  if (shown.length !== job.lines.length || shown.some((line, at) => line.value !== job.lines[at])) {
    const rows = job.lines.map((value, at) => {
      const attributes = { value, "aria-label": `Line ${at + 1}`, spellcheck: "false", autocapitalize: "off" };
      return html("li", {}, html("div", { class: "marks", "aria-hidden": "true" }), html("input", attributes));
    });
    byId("lines").replaceChildren(...rows);
  }
  byId("lines").style.setProperty("--columns", String(job.lines.reduce((most, line) => Math.max(most, line.length), 40)));
  const links = job.files.map(({ label, name, base64 }) =>
    html("li", {}, html("a", { download: name, href: `data:application/octet-stream;base64,${base64}` }, label)),
  );
  byId("files").replaceChildren(...links);
  for (const message of all(".refusal")) say(message, "");
  byId("why").hidden = true;
  light([]);
}

/** @param {Card | null} card */
export function drawCard(card) {
  if (!card) return byId("keypunch").replaceChildren();
  const fields = (card.fields ?? []).map(([name, first, last, text]) =>
    html("li", {}, html("code", {}, text), ` ${name}, ${first === last ? `column ${first}` : `columns ${first}–${last}`}`),
  );
  const title = html("p", { class: "kicker" }, card.title ?? "");
  byId("keypunch").replaceChildren(cardPicture(card, "data"), title, html("ul", {}, ...fields));
}

/** Light the columns that a figure came from. @param {Why["places"]} places */
export function light(places) {
  const rows = all("li", byId("lines"));
  rows.forEach((row, at) => {
    const own = places.filter(({ line }) => line === at + 1);
    const marks = own.flatMap(({ columns }) => columns.map((column) => html("mark", { style: `left: ${column - 1}ch` })));
    row.classList.toggle("lit", own.length > 0);
    row.children[0].replaceChildren(...marks);
    row.children[1].ariaDescription = own.length ? "The figure comes from this line" : null;
  });
  const first = rows.find((row) => row.classList.contains("lit"));
  if (first) byId("deck").scrollTop = first.offsetTop - 48;
}

/** @param {Send} send @returns {() => HTMLElement} where a refusal of the latest data belongs */
export function wireData(send) {
  let form = byId("cards-form");
  /** @param {SubmitEvent} event @param {string} text @param {Job["roles"]} named */
  function submit(event, text, named) {
    event.preventDefault();
    form = /** @type {HTMLElement} */ (event.target);
    send("change", text, named);
  }
  form.onsubmit = (event) => submit(event, `${lines().map((line) => line.value).join("\n")}\n`, rolesInUse);
  for (const table of all("#table-form")) {
    table.onsubmit = (event) =>
      submit(event, field("table").value, Object.fromEntries(roles().map((role) => [role.dataset.role, role.value])));
  }
  for (const kind of ["focusin", "input"]) {
    byId("lines").addEventListener(kind, ({ target }) => {
      const count = lines().findIndex((line) => line === target) + 1;
      if (!rolesInUse) send("card", lines().slice(0, count).map((line) => line.value));
    });
  }
  byId("restore").onclick = () => send("open", "");
  return () => all(".refusal", form)[0];
}
