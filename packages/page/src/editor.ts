import type { Fault } from "#shared/base/errors";
import type { VocabularyView } from "#shared/protocol/web-messages";
import { ApiError, call, get } from "./api.js";
import { button, byId, element, handler } from "./dom.js";

interface OpenFile {
  name: string;
  saved: string;
  draft: string;
  /** The file's ETag, or null if the file does not exist yet. */
  version: string | null;
}

const pathOf = (name: string): string => `files/${encodeURIComponent(name)}`;

/** The editor for the profile's files. A file's unsaved draft is kept while another file is shown. */
export class Editor {
  private readonly files = new Map<string, OpenFile>();
  private readonly chooser = byId<HTMLSelectElement>("file");
  private readonly text = byId<HTMLTextAreaElement>("text");
  private current?: OpenFile;
  private faults: Fault[] = [];
  private last: Promise<unknown> = Promise.resolve();

  constructor() {
    const { chooser, text } = this;
    const save = this.queued(() => this.save());
    chooser.onchange = () => this.queued(this.open.bind(this, chooser.value))();
    text.oninput = () => {
      if (this.current) this.current.draft = text.value;
      this.showState();
    };
    text.onscroll = () => byId("lines").scrollTo(0, text.scrollTop);
    text.onkeydown = (event) => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      save();
    };
    byId("save").onclick = save;
    byId("new-slot").onclick = this.queued(async () => {
      const name = prompt("The name of the slot, as in $name")?.trim().replace(/^\$/, "");
      if (name) await this.open(`slots/${name}`).then(() => text.focus());
    });
    byId("reopen").onclick = this.queued(() => this.open(chooser.value, true));
    window.onbeforeunload = (event) => {
      if ([...this.files.values()].some(({ draft, saved }) => draft !== saved)) event.preventDefault();
    };
  }

  /** Shows the faults of a newly compiled vocabulary, and reloads the open file unless it has a draft. */
  follow({ faults, notices, guesses }: VocabularyView): void {
    this.faults = faults;
    const others = notices.filter(({ cause }) => !guesses.some(({ word }) => cause.startsWith(`"${word}" is not in`)));
    byId("faults").replaceChildren(
      ...faults.map((fault) => this.faultRow(fault, "problem")),
      ...others.map((notice) => this.faultRow(notice, "advice")),
    );
    this.queued(async () => {
      const names = await get<string[]>("files");
      for (const name of names) this.addOption(name);
      await this.open(this.current?.name ?? names[0]);
    })();
  }

  /**
   * Makes an event handler whose work is queued, so that a slow response cannot overwrite a later one.
   * The queue is hand-written because the page has no bundler to bring in p-limit.
   */
  private queued(work: () => Promise<unknown>): () => void {
    return handler(() => {
      this.last = this.last.then(work, work);
      return this.last;
    });
  }

  private addOption(name: string): void {
    if (![...this.chooser.options].some(({ value }) => value === name))
      this.chooser.append(element("option", { value: name }, name));
  }

  private async open(name: string, dropsDraft = false): Promise<void> {
    const response = await call("GET", pathOf(name)).catch((error) =>
      error.status === 404 ? undefined : Promise.reject(error),
    );
    const saved = (await response?.text()) ?? "";
    const known = this.files.get(name);
    const file =
      known && known.draft !== known.saved && !dropsDraft
        ? known
        : { name, saved, draft: saved, version: response?.headers.get("etag") ?? null };
    if (file !== known || name !== this.current?.name) byId("conflict").hidden = true;
    this.files.set(name, file);
    this.current = file;
    this.addOption(name);
    this.chooser.value = name;
    if (this.text.value !== file.draft) this.text.value = file.draft;
    this.showState();
  }

  private async save(): Promise<void> {
    const file = this.current;
    if (!file) return;
    const { name, draft, version } = file;
    byId("saved").textContent = "Saving";
    try {
      const response = await call(
        "PUT",
        pathOf(name),
        draft,
        version ? { "if-match": version } : { "if-none-match": "*" },
      );
      Object.assign(file, { saved: draft, version: response.headers.get("etag") });
      this.faults = ((await response.json()) as VocabularyView).faults;
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 412)) throw error;
      byId("conflict").hidden = false;
    } finally {
      this.showState();
    }
  }

  private showState(): void {
    const { name, draft = "", saved = "" } = this.current ?? {};
    const faulty = new Set(this.faults.filter(({ file }) => file === name).map(({ line }) => line));
    const numbers = byId("lines");
    numbers.replaceChildren();
    let plain = "";
    for (let line = 1, count = draft.split("\n").length; line <= count; line++) {
      if (faulty.has(line)) numbers.append(plain, element("mark", {}, String(line)));
      plain = faulty.has(line) ? "\n" : `${plain}${line}\n`;
    }
    numbers.append(plain);
    numbers.scrollTop = this.text.scrollTop;
    byId("saved").textContent = draft !== saved ? "Not saved" : this.faults.length > 0 ? "Saved, not in use" : "In use";
  }

  private faultRow({ file, line, column = 1, cause, fix }: Fault, className: string): HTMLElement {
    const text = `${file}${line ? `, line ${line}` : ""}: ${cause}. ${fix}.`;
    const goThere = async (): Promise<void> => {
      await this.open(file);
      const lines = this.text.value.split("\n");
      const start = lines.slice(0, (line ?? 1) - 1).reduce((length, each) => length + each.length + 1, 0);
      this.text.setSelectionRange(start + column - 1, start + (lines[(line ?? 1) - 1]?.length ?? 0));
      this.text.focus();
      this.text.scrollTop = ((line ?? 1) - 4) * Number.parseFloat(getComputedStyle(this.text).lineHeight);
    };
    return element("li", { className }, line && file !== "profile.yml" ? button(text, goThere, "link") : text);
  }
}
