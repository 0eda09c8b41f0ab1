/** The clatter of readers and printers. It is our invention, and silent until asked for. */

import { byId } from "live/dom.js";

/** @type {AudioContext | undefined} */
let speaker;

export function wireSound() {
  const button = byId("sound");
  button.onclick = () => {
    void speaker?.close();
    speaker = speaker ? undefined : new AudioContext();
    button.setAttribute("aria-pressed", String(Boolean(speaker)));
    click(700);
  };
}

/** A burst of noise that dies away. @param {number} pitch in hertz */
export function click(pitch) {
  if (!speaker) return;
  const length = Math.round(speaker.sampleRate * 0.05);
  const buffer = speaker.createBuffer(1, length, speaker.sampleRate);
  buffer.copyToChannel(Float32Array.from({ length }, (_, at) => (2 * Math.random() - 1) * (1 - at / length) ** 3), 0);
  const source = new AudioBufferSourceNode(speaker, { buffer });
  source.connect(new BiquadFilterNode(speaker, { type: "bandpass", frequency: pitch })).connect(speaker.destination);
  source.start();
}
