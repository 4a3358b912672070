import type { Trial } from "#shared/protocol/web-messages";
import { call } from "./api.js";
import { decodedIfPossible } from "./audio-file.js";
import { byId, element, handler } from "./dom.js";
import { resultParts } from "./heard.js";
import { record } from "./recorder.js";

/** Sends text or audio to the hub as a test command, and shows the result. With `act`, the hub also carries it out. */
export async function tryCommand(command: string | Blob, act = byId<HTMLInputElement>("act").checked): Promise<void> {
  const siteId = byId<HTMLSelectElement>("try-site").value;
  const query = new URLSearchParams({ act: String(act), ...(siteId && { siteId }) });
  const route = typeof command === "string" ? "text-to-intent" : "speech-to-intent";
  // If the hub refuses this command, the last result must not pass for its answer.
  byId("trial").replaceChildren();
  const trial: Trial = await (await call("POST", `${route}?${query}`, command)).json();
  const { intent, rejected, acted, reply, transcribe_seconds, recognize_seconds } = trial;
  const remark = acted ? `Acted on${reply ? `: “${reply}”` : ""}` : "Not acted on";
  const parts = resultParts({
    ...trial,
    ...intent,
    ...rejected,
    seconds: transcribe_seconds + recognize_seconds,
    remark,
  });
  byId("trial").replaceChildren(element("div", { className: "item" }, ...parts));
}

/** Wires up the form for typed, uploaded and recorded test commands. */
export function setUpTrial(): void {
  byId("try-site").append(element("option", { value: "" }, "In no room"));
  byId("try-form").onsubmit = handler(() => tryCommand(byId<HTMLInputElement>("try-text").value));

  const wav = byId<HTMLInputElement>("wav");
  byId("upload").onclick = () => wav.click();
  wav.onchange = handler(async () => {
    const file = wav.files?.[0];
    wav.value = "";
    if (file) await tryCommand(await decodedIfPossible(file));
  });

  const recordButton = byId("record");
  let recording: AbortController | undefined;
  recordButton.onclick = handler(async () => {
    if (recording) return recording.abort();
    recording = new AbortController();
    const showRecording = (): unknown => Object.assign(recordButton, { textContent: "Stop", ariaPressed: "true" });
    const audio = await record(recording.signal, showRecording).finally(() => {
      recording = undefined;
      Object.assign(recordButton, { textContent: "Record", ariaPressed: null });
    });
    await tryCommand(audio);
  });
}
