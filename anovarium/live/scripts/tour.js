/** The guided tour: a few captions, each with the part of the page that it speaks of. */

import { all, byId, field, say, stillness } from "live/dom.js";

/** @param {[string, string][]} stops the id of a part, and its caption */
export function wireTour(stops) {
  const tour = byId("tour");
  let current = 0;

  /** @param {number} stop past either end, it closes the tour */
  function show(stop) {
    current = stop;
    for (const part of all(".toured")) part.classList.remove("toured");
    tour.hidden = !stops[stop];
    if (tour.hidden) return byId("tour-start").focus();
    const part = byId(stops[stop][0]);
    part.classList.add("toured");
    say(byId("tour-count"), `${stop + 1} of ${stops.length}`);
    say(byId("tour-text"), stops[stop][1]);
    field("tour-previous").disabled = stop === 0;
    byId("tour-next").focus({ preventScroll: true });
    part.scrollIntoView({ behavior: stillness.matches ? "auto" : "smooth", block: "start" });
  }

  byId("tour-start").onclick = () => show(0);
  byId("tour-next").onclick = () => show(current + 1);
  byId("tour-previous").onclick = () => show(current - 1);
  byId("tour-close").onclick = () => show(-1);
  tour.onkeydown = ({ key }) => void (key === "Escape" && show(-1));
}
