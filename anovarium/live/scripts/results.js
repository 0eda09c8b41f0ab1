/** The tables of analysis of variance. Each figure is a button, which asks why it has its value. */

/** @import {Cell, Results, Send, Table} from "live/types.js" */
import { all, byId, html } from "live/dom.js";
import { openWhy } from "live/why.js";

/** @param {Results} results @param {Send} send */
export function drawResults({ columns, tables, remarks }, send) {
  const place = byId("tables");
  const focused = place.contains(document.activeElement) ? document.activeElement?.getAttribute("data-figure") : null;

  /** @param {Table} table @param {string} source @param {string} heading @param {Cell | null} cell */
  function figure(table, source, heading, cell) {
    if (!cell) return "";
    if (!cell.verdict) return html("span", { class: "pending", role: "img", "aria-label": "still to come" });
    const name = [table.problem, table.variable, source, cell.quantity];
    const button = html(
      "button",
      { type: "button", class: "figure", "data-figure": JSON.stringify(name), title: `${heading}: why?` },
      html("b", {}, cell.machine),
      " ",
      html("small", { class: cell.verdict }, cell.weak ? `${cell.verdict}, weak` : cell.verdict),
      cell.modern && html("small", { class: "modern" }, ` modern: ${cell.modern}`),
    );
    button.onclick = () => {
      openWhy(`${heading}: ${cell.machine}`);
      send("why", ...name);
    };
    return button;
  }

  /** @param {Table} table */
  function drawn(table) {
    const head = html("tr", {}, ...["Source", ...columns].map((heading) => html("th", { scope: "col" }, heading)));
    const rows = table.rows.map(([source, label, cells]) => {
      const figures = cells.map((cell, at) => html("td", {}, figure(table, source, `${columns[at]} of ${label}`, cell)));
      return html("tr", {}, html("th", { scope: "row" }, label), ...figures);
    });
    const summary = table.summary.map(([name, cell]) => html("span", {}, `${name} `, figure(table, "", name, cell)));
    return [
      html("table", {}, html("caption", {}, table.title), html("thead", {}, head), html("tbody", {}, ...rows)),
      html("p", { class: "summary" }, ...summary),
    ];
  }

  place.replaceChildren(...tables.flatMap(drawn), ...remarks.map((text) => html("p", { class: "remark" }, text)));
  all("[data-figure]", place).find((button) => button.dataset.figure === focused)?.focus();
}
