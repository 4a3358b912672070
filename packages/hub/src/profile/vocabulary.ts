import { EventEmitter } from "node:events";
import { isDeepStrictEqual } from "node:util";
import pLimit from "p-limit";
import { causeOf, describeFault, type Fault, InputError, ProfileError } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import { didYouMean } from "#shared/base/suggest";
import { LIVE_INTEGRATION_SETTINGS } from "#shared/settings/integrations";
import { type Profile, readProfile } from "#shared/settings/profile";
import type { SettingKey, Settings } from "#shared/settings/schema";
import type { Expression, SentenceSet } from "../sentences/syntax.js";
import { inThread } from "../threads.js";
import { answerIntents } from "./answers.js";
import { keepAsLastGood } from "./last-good.js";
import { SlotUpdates } from "./slot-updates.js";
import type { TrainerJob, TrainerResult } from "./trainer.js";
import type { TrainedProfile } from "./training.js";
import { stampOf, watchProfile } from "./watch.js";

/** A change to these takes effect while the hub runs. All others need a restart. */
const LIVE_SETTINGS =
  /^(training\.(?!base-)|intent-recognition\.|speech-to-text\.(threshold|intent-thresholds|denoise)|voice-command\.|dialogue\.|rooms\.|text-to-speech\.)/;
const MOST_NOTICES_LOGGED = 20;
/** The model that guesses pronunciations is built after this delay, when the start-up no longer needs the CPU. */
const PREPARE_GUESSES_MS = 5000;

/** What the running hub has added to the profile, by source and by slot. */
interface Added {
  sets: Map<string, SentenceSet>;
  slots: Map<string, Expression>;
}

/** All sentences that the hub listens for. A change is trained in a thread, and is used only if it has no faults. */
export class Vocabulary extends EventEmitter<{ change: []; fault: [] }> {
  /** One object for the hub's whole life, which follows the edits of profile.yml. */
  readonly settings: Settings;
  /** What keeps the files on disk from being used. */
  faults: readonly Fault[] = [];
  version = 0;
  /** The intents that are heard after a wake word: all but the answers to questions, such as Yes and No. */
  usualIntents: string[] = [];
  private added: Added = { sets: new Map(), slots: new Map() };
  private readonly inTurn = pLimit(1);
  private readonly slotUpdates = new SlotUpdates(this.inTurn, (changes) =>
    this.train({ ...this.added, slots: changed(this.added.slots, changes) }),
  );
  private readonly stopping = new AbortController();
  private fileNotices: Fault[];
  private readStamp: string;
  private movedTo?: string;

  constructor(
    public trained: TrainedProfile,
    private readonly log: Log,
  ) {
    super();
    this.setMaxListeners(0);
    this.settings = { ...trained.profile.settings };
    this.fileNotices = trained.notices;
    this.readStamp = stampOf(trained.profile);
  }

  get notices(): Fault[] {
    return [
      ...new Map(
        [...this.fileNotices, ...this.trained.notices].map((notice) => [describeFault(notice), notice]),
      ).values(),
    ];
  }

  /** Trains with the first additions, and from then on follows the files. */
  async start(sets: Map<string, SentenceSet>): Promise<void> {
    const { isOutdated } = this.trained;
    await this.inTurn(() => this.train({ ...this.added, sets }));
    if (isOutdated) await this.reload().catch(() => {});
    else keepAsLastGood(this.trained);
    const watch = watchProfile(
      () => this.trained.profile,
      (stamp) => {
        if (stamp !== this.readStamp) this.reload().catch(() => {});
      },
    );
    const job: TrainerJob = { kind: "prepare-guesses", profile: this.trained.profile };
    const timer = setTimeout(
      () =>
        this.inTrainer(job).catch((error) => {
          if (error instanceof ProfileError)
            this.log.warn(`Guesses at pronunciations are not prepared: ${error.faults[0].cause}.`);
        }),
      PREPARE_GUESSES_MS,
    );
    this.stopping.signal.addEventListener("abort", () => {
      watch.close();
      clearTimeout(timer);
    });
  }

  /** Reads the profile's files again, and runs its slot programs. */
  reload(): Promise<void> {
    return this.inTurn(async () => {
      try {
        this.readStamp = stampOf(this.trained.profile);
        await this.train(this.added, this.readSettings());
        keepAsLastGood(this.trained);
        this.log.info(`The profile has changed, and now gives ${this.usualIntents.length} intents.`);
      } catch (error) {
        if (!(error instanceof ProfileError)) {
          if (!this.stopping.signal.aborted) this.log.warn(`The changed profile cannot be trained: ${causeOf(error)}`);
          throw error;
        }
        this.faults = error.faults;
        for (const line of error.message.split("\n").slice(0, MOST_NOTICES_LOGGED)) this.log.warn(line);
        this.log.warn("The last good sentences stay in use until that is mended.");
        this.emit("fault");
        throw error;
      }
    });
  }

  /** Adds, replaces or removes the sentences of one source. It throws a ProfileError if they cannot be used. */
  setSentences(source: string, set: SentenceSet | undefined): Promise<void> {
    return this.inTurn(() => this.train({ ...this.added, sets: changed(this.added.sets, [[source, set]]) }));
  }

  /** Replaces a slot's values, or without any goes back to those of the profile. A burst of changes is trained once. */
  async setSlot(name: string, values: Expression | undefined): Promise<void> {
    const { slots } = this.trained.sentences;
    if (!slots.has(name) && !this.added.slots.has(name))
      throw new InputError(`no sentence uses the slot $${name}. ${didYouMean(name, slots.keys())}`.trim());
    await this.slotUpdates.add(name, values);
  }

  /** From now on the files are read from a copy of the profile. */
  moveTo(directory: string): void {
    this.movedTo = directory;
    const { profile } = this.trained;
    this.trained = { ...this.trained, profile: { ...profile, directory, origin: { ...profile.origin, directory } } };
  }

  close(): void {
    this.stopping.abort();
  }

  /** Without `reread`, the files are taken as they were when they last had no faults. */
  private async train(added: Added, reread?: Profile): Promise<void> {
    const additions = { sets: [...added.sets.values()], slots: added.slots };
    const options = { additions, loaded: reread ? undefined : this.trained.sentences };
    const job: TrainerJob = { kind: "train", profile: reread ?? this.trained.profile, options };
    const result = await this.inTrainer(job);
    if ("faults" in result) throw new ProfileError(result.faults, result.notices);
    const known = new Set(this.notices.map(describeFault));
    this.trained = result.trained;
    if (this.movedTo) this.moveTo(this.movedTo);
    this.added = added;
    if (reread) [this.faults, this.fileNotices] = [[], result.trained.notices];
    Object.assign(this.settings, result.trained.profile.settings);
    const answers = answerIntents(this.trained);
    this.usualIntents = [...this.trained.graph.starts.keys()].filter((name) => !answers.has(name));
    this.version++;
    const news = this.notices.map(describeFault).filter((notice) => !known.has(notice));
    for (const notice of news.slice(0, MOST_NOTICES_LOGGED)) this.log.warn(notice);
    if (news.length > MOST_NOTICES_LOGGED)
      this.log.warn(`There are ${news.length - MOST_NOTICES_LOGGED} more such notices.`);
    this.emit("change");
  }

  /** The death of the thread counts as a fault of the profile, so that it is shown wherever those are. */
  private inTrainer(job: TrainerJob): Promise<TrainerResult> {
    const { signal } = this.stopping;
    return inThread<TrainerResult>("profile/trainer", job, signal).catch((error) => {
      if (signal.aborted) throw error;
      const cause = `the trainer died: ${causeOf(error)}`;
      const fix = "If memory ran out, use fewer sentences or slot values. Save a file to try again";
      throw new ProfileError([{ file: job.profile.directory, cause, fix }]);
    });
  }

  private readSettings(): Profile {
    const faults: Fault[] = [];
    const { origin, directory } = this.trained.profile;
    const profile = readProfile(origin.directory, origin.flags, origin.env, faults);
    if (faults.length > 0) throw new ProfileError(faults);
    for (const key of new Set([...Object.keys(this.settings), ...Object.keys(profile.settings)] as SettingKey[])) {
      const [inForce, written] = [this.settings[key], profile.settings[key]];
      const isLive = LIVE_SETTINGS.test(key) || LIVE_INTEGRATION_SETTINGS.includes(key);
      // A setting that was taken out must overwrite its old value, too.
      Object.assign(profile.settings, { [key]: isLive ? written : inForce });
      if (!isLive && !isDeepStrictEqual(inForce, written))
        profile.notices.push({
          file: "profile.yml",
          ...profile.places[key],
          cause: `${key} has changed`,
          fix: "Restart the hub to use it",
        });
    }
    return { ...profile, directory };
  }
}

function changed<Value>(map: Map<string, Value>, changes: Iterable<[string, Value | undefined]>): Map<string, Value> {
  const copy = new Map(map);
  for (const [key, value] of changes) {
    if (value === undefined) copy.delete(key);
    else copy.set(key, value);
  }
  return copy;
}
