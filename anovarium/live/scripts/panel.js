/** The console: its lamps, knobs and scope, and its keys both in the drawing and as plain controls. */

/** @import {Panel, Send} from "live/types.js" */
import { all, say } from "live/dom.js";

const [lamps, texts, knobs, traces, switches] = ["lamp", "text", "knob", "trace", "switch"].map((kind) =>
  all(`[data-${kind}]`).map((element) => /** @type {const} */ ([element, element.dataset[kind] ?? ""])),
);

/** @param {Panel} panel */
export function drawPanel(panel) {
  const lit = new Set(panel.lamps);
  for (const [lamp, name] of lamps) lamp.classList.toggle("on", lit.has(name));
  for (const [text, name] of texts) say(text, panel.texts[name]);
  for (const [knob, name] of knobs) knob.setAttribute("transform", `rotate(${panel.knobs[name]})`);
  for (const [trace, name] of traces) trace.setAttribute("d", panel.traces[name]);
  for (const [control, name] of switches) {
    if (control !== document.activeElement) control.value = panel.switches[name];
  }
}

/** @param {Send} send */
export function wirePanel(send) {
  for (const key of all("[data-key]")) key.onclick = () => send("press", key.dataset.key);
  for (const knob of all("[data-turn]")) knob.onclick = () => send("turn", knob.dataset.turn);
  for (const latch of all("[data-set]")) latch.onclick = () => send("set", ...(latch.dataset.set ?? "").split(" "));
  for (const button of all("[data-request]")) button.onclick = () => send(button.dataset.request ?? "");
  for (const [control, name] of switches) control.onchange = () => send("set", name, control.value);
}
