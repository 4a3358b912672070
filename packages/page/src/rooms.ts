import type { FeedEvents, RoomView } from "#shared/protocol/web-messages";
import { call } from "./api.js";
import { button, byId, element, handler } from "./dom.js";

/** The level meter's range, in dB below full scale. */
const RANGE_DB = 70;

/** One room's status and controls. It is updated in place, so that focus and typed text are kept. */
class Card {
  readonly root: HTMLElement;
  readonly option: HTMLOptionElement;
  private readonly title = element("h3");
  private readonly site = element("span", { className: "note grow" });
  private readonly activity = element("span");
  private readonly fault = element("p", { className: "problem" });
  private readonly bar = element("div");
  private readonly meter = element(
    "div",
    { className: "level", role: "meter", ariaLabel: "Microphone level", ariaValueNow: "0" },
    this.bar,
  );
  private readonly volume = element("input", { type: "range", max: "100", step: "5" });
  private readonly mute: HTMLButtonElement;
  private readonly remove: HTMLButtonElement;
  private readonly controls: HTMLElement[];

  constructor(id: string) {
    const path = `rooms/${encodeURIComponent(id)}`;
    const text = element("input", { ariaLabel: "Text to say", placeholder: "Text to say", required: true });
    const say = element("form", { className: "row" }, text, element("button", {}, "Say"));
    say.onsubmit = handler(() => call("POST", `${path}/say`, text.value).then(() => say.reset()));
    this.volume.onchange = handler(() => call("PATCH", path, { volume: this.volume.valueAsNumber / 100 }));
    this.mute = button("Mute", () => call("PATCH", path, { muted: this.mute.ariaPressed !== "true" }));
    this.remove = button("Remove", () => call("DELETE", path));
    const listen = button("Listen", () => call("POST", `${path}/listen`));
    const buttons = element(
      "div",
      { className: "row" },
      this.mute,
      listen,
      element("label", { className: "grow" }, "Volume", this.volume),
    );
    const level = element("div", { className: "row note" }, "Microphone", this.meter);
    this.controls = [level, buttons, say];
    const head = element("div", { className: "row" }, this.title, this.site, this.activity, this.remove);
    this.root = element("li", { className: "item" }, head, this.fault, ...this.controls);
    this.option = element("option", { value: id });
  }

  show({ id, room, online, muted, activity, microphone, volume, problems = [] }: RoomView): void {
    const isFaulty = online && microphone !== "ok";
    const [state, look] = !online
      ? ["offline", "bad"]
      : muted
        ? ["muted", "warn"]
        : isFaulty
          ? ["deaf", "bad"]
          : [activity, activity === "idle" ? "" : "good"];
    this.title.textContent = room;
    this.option.textContent = `In ${room}`;
    this.site.textContent = id === room ? "" : id;
    Object.assign(this.activity, { textContent: state, className: `pill ${look}` });
    const faults = [...(isFaulty ? [microphone] : []), ...problems.map(({ detail, fix }) => `${detail} ${fix}`)];
    Object.assign(this.fault, { textContent: faults.join(" "), hidden: !online || faults.length === 0 });
    this.mute.ariaPressed = String(muted);
    this.volume.valueAsNumber = 100 * volume;
    this.remove.hidden = online;
    for (const control of this.controls) control.hidden = !online;
  }

  showLevel(peak: number | null): void {
    const percent = peak === null ? 0 : Math.max(0, Math.round(100 * (1 + peak / RANGE_DB)));
    this.meter.ariaValueNow = String(percent);
    this.meter.title = peak === null ? "No audio" : `Microphone: ${peak} dB`;
    this.bar.style.width = `${percent}%`;
  }
}

/** The list of room cards, sorted by site id. */
export class Rooms {
  private readonly cards = new Map<string, Card>();

  showOnly(rooms: RoomView[]): void {
    for (const id of this.cards.keys()) if (!rooms.some((room) => room.id === id)) this.remove(id);
    for (const room of rooms) this.show(room);
  }

  show(room: RoomView): void {
    (this.cards.get(room.id) ?? this.add(room.id)).show(room);
  }

  showLevel({ id, peak_db }: FeedEvents["level"]): void {
    this.cards.get(id)?.showLevel(peak_db);
  }

  remove(id: string): void {
    this.cards.get(id)?.root.remove();
    this.cards.get(id)?.option.remove();
    this.cards.delete(id);
  }

  private add(id: string): Card {
    const card = new Card(id);
    const [next] = [...this.cards.keys()].filter((other) => other > id).sort();
    byId("room-list").insertBefore(card.root, this.cards.get(next)?.root ?? null);
    byId("try-site").insertBefore(card.option, this.cards.get(next)?.option ?? null);
    this.cards.set(id, card);
    return card;
  }
}
