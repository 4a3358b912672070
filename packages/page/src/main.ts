import type { FeedEvents } from "#shared/protocol/web-messages";
import { urlOf } from "./api.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { showHeard } from "./heard.js";
import { Rooms } from "./rooms.js";
import { setUpTrial } from "./trial.js";
import { showGuesses, showSamples } from "./words.js";

const RETRY_MS = 3000;

const rooms = new Rooms();
const editor = new Editor();
setUpTrial();
follow();

function showStatus(textContent: string, isGood = false): void {
  Object.assign(byId("status"), { textContent, className: `pill ${isGood ? "good" : "bad"}` });
}

function follow(): void {
  const source = new EventSource(urlOf("feed"));
  const on = <Name extends keyof FeedEvents>(name: Name, use: (data: FeedEvents[Name]) => void): void =>
    source.addEventListener(name, ({ data }) => use(JSON.parse(data)));
  on("start", (start) => {
    rooms.showOnly(start.rooms);
    byId("heard-list").replaceChildren();
    start.heard.forEach(showHeard);
  });
  on("room", (room) => rooms.show(room));
  on("removed", ({ id }) => rooms.remove(id));
  on("level", (level) => rooms.showLevel(level));
  on("heard", showHeard);
  on("broker", ({ isUp }) => showStatus(isUp ? "Hub online" : "The hub has no broker", isUp));
  on("engine", ({ detail, fix }) => {
    Object.assign(byId("engine"), { textContent: fix ? `${detail} ${fix}.` : detail, className: fix ? "weak" : "" });
  });
  on("vocabulary", (vocabulary) => {
    editor.follow(vocabulary);
    showGuesses(vocabulary);
    showSamples();
  });
  source.onerror = () => {
    showStatus("The hub cannot be reached");
    // EventSource reconnects by itself, except after an HTTP error such as a proxy's 502.
    if (source.readyState === source.CLOSED) setTimeout(follow, RETRY_MS);
  };
}
