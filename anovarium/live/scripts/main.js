/** The live page. It sends the visitor's requests to the worker, and draws what comes back. */

/** @import {Answer, Frame, Setup} from "live/types.js" */
import { connect } from "live/connection.js";
import { drawCard, drawJob, wireData } from "live/data.js";
import { all, byId, field, html, say, stillness, visit } from "live/dom.js";
import { drawOutput, drawReader } from "live/media.js";
import { drawPanel, wirePanel } from "live/panel.js";
import { drawResults } from "live/results.js";
import { wireSound } from "live/sound.js";
import { drawStorage } from "live/storage.js";
import { wireTour } from "live/tour.js";
import { drawWhy, sayOfWhy } from "live/why.js";

const CALM = 2000; // milliseconds between pictures of a running machine, for those who want little motion

/** @type {Setup} */
const setup = JSON.parse(byId("setup").textContent ?? "");
const [status, timeline, page] = [byId("status"), field("timeline"), document.body.dataset];
let [words, notes, drawnAt, dragging, changing] = ["", "", 0, false, false];

const connection = connect(setup, hear);

/** @type {typeof connection} */
function send(request, ...values) {
  if (request !== "card") {
    say(byId("refusal"), "");
    changing = request === "change";
  }
  connection(request, ...values);
}

/** @param {Answer} answer */
function hear(answer) {
  if (answer.failure) return giveUp(answer.failure);
  if (answer.progress) byId("progress").setAttribute("value", String(answer.progress));
  if (answer.heap) page.heap = String(answer.heap);
  draw(answer);
  if (answer.job && changing) visit(byId("results"));
  if (answer.frame) {
    page.activity = answer.frame.activity;
    say(status, answer.frame.status);
  }
  if (answer.link) share(answer.link);
  if (answer.refusal) refuse(answer.refusal.request, answer.refusal.text);
}

/** @param {Answer} answer */
function draw(answer) {
  words = answer.words ?? words;
  if (answer.job) drawJob(answer.job);
  if (answer.output) drawOutput(answer.output);
  if (answer.results) drawResults(answer.results, send);
  if (answer.card !== undefined) drawCard(answer.card);
  if (answer.why) drawWhy(answer.why, send);
  if (answer.frame) drawFrame(answer.frame);
}

/** @param {Frame} frame */
function drawFrame(frame) {
  const moving = !["idle", "over"].includes(frame.activity);
  if (moving && stillness.matches && performance.now() < drawnAt + CALM) return;
  drawnAt = performance.now();
  drawPanel(frame.panel);
  drawStorage(frame.storage, words);
  drawReader(frame.reader);
  const moment = `${frame.clock} · instruction ${frame.instructions.toLocaleString("en")}`;
  say(byId("clock"), moment);
  if (!dragging && frame.activity !== "seeking") {
    timeline.max = String(frame.length);
    timeline.value = String(frame.instructions);
    timeline.ariaValueText = moment;
  }
  byId("answer").hidden = !frame.answered;
  say(byId("digest"), frame.digest || "shown when the job has ended");
  if (notes !== (notes = frame.notes.join("\n"))) {
    byId("notes").replaceChildren(...frame.notes.map((note) => html("p", { class: "remark" }, note)));
  }
}

/** @param {string} request @param {string} text */
function refuse(request, text) {
  if (request === "why") return sayOfWhy(`It cannot be traced: ${text}`);
  say(request === "change" ? dataRefusal() : byId("refusal"), `That cannot be done: ${text}`);
}

/** @param {string} cause */
function giveUp(cause) {
  const what = page.activity === "loading" ? "could not be loaded" : "has failed";
  say(status, `The emulator ${what}: ${cause}. Reload the page to try again, or follow “About this exhibit”.`);
  page.activity = "failed";
  for (const control of all("#transport button, #timeline, form button, #share, #keys *")) control.disabled = true;
}

/** @param {string} fragment */
function share(fragment) {
  history.replaceState(null, "", `#${fragment}`);
  const box = field("link");
  byId("link-box").hidden = false;
  box.value = location.href;
  box.select();
  navigator.clipboard?.writeText(location.href).catch(() => {}); // the box is there to copy from
}

const dataRefusal = wireData(send);
wirePanel(send);
wireSound();
wireTour(setup.tour);
byId("share").onclick = () => send("link");
timeline.oninput = () => send("seek", timeline.valueAsNumber);
timeline.onpointerdown = () => void (dragging = true);
for (const kind of ["pointerup", "pointercancel"]) addEventListener(kind, () => void (dragging = false));
onhashchange = () => send("open", location.hash.slice(1));
draw(setup.first);
say(status, "Loading the emulator…");
send("open", location.hash.slice(1));
