import { resolve } from "node:path";
import type { TrainedProfile } from "#hub/profile/training";
import type { TrainedSentences } from "#hub/sentences/trained";
import { microphone } from "#shared/audio/microphone";
import { audioFrom } from "#shared/audio/source";
import { describeFault, type Fault, ProfileError } from "#shared/base/errors";
import { type Log, stderrLog } from "#shared/base/log";
import { findProfileDirectory, type Profile, readProfile } from "#shared/settings/profile";
import type { Assignment } from "#shared/settings/profile-yml";
import { loadWakeDetectors } from "#shared/wake/load-detectors";
import type { WakeDetectors } from "#shared/wake/wake-detector";
import { type Command, SettingOption } from "./command.js";
import type { GlobalFlags } from "./global-flags.js";

/**
 * Gives a command its profile, log and audio. Faults in the settings are held back, and reported together with those in
 * the sentences or wake words.
 */
export class Context {
  readonly log: Log;
  private readonly shown = new Set<string>();
  private readonly overrides: Assignment[] = [];
  private read?: { profile: Profile; faults: Fault[] };

  constructor(
    readonly globals: GlobalFlags,
    private readonly command?: Command,
  ) {
    this.log = stderrLog(globals.debug, () => this.read?.profile.settings["log.format"] === "json");
  }

  async trainSentences(): Promise<TrainedSentences> {
    const { profile, faults } = this.readProfile();
    return this.withNotices(await (await import("#hub/profile/training")).trainSentences(profile, { faults }));
  }

  async train(isStrict = false): Promise<TrainedProfile> {
    const { profile, faults } = this.readProfile();
    return this.withNotices(await (await import("#hub/profile/training")).trainProfile(profile, { faults, isStrict }));
  }

  /** Like `train`, but falls back to the last sentences that compiled, so that a typo does not stop the hub. */
  async trainForHub(): Promise<TrainedProfile> {
    const { profile, faults } = this.readProfile();
    return this.withNotices(await (await import("#hub/profile/last-good")).trainOrLastGood(profile, { faults }));
  }

  /** For commands that need no sentences. `more` are settings that win over all others. */
  profile(more: Assignment[] = []): Profile {
    const { profile, faults } = this.readProfile(more);
    this.show(profile.notices);
    if (faults.length > 0) throw new ProfileError(faults);
    return profile;
  }

  /** The named source, or else the microphone. */
  audio(source: string | undefined, signal = this.stopSignal()): AsyncGenerator<Int16Array> {
    return source === undefined ? microphone(this.profile().settings, signal) : audioFrom(source, signal);
  }

  async loadDetectors(): Promise<{ profile: Profile; newDetector: WakeDetectors }> {
    const { profile, faults } = this.readProfile();
    this.show(profile.notices);
    return { profile, newDetector: await loadWakeDetectors(profile, faults, this.log) };
  }

  /** Reports one bad input. The command goes on with the others, and exits with 1. */
  fail(message: string): void {
    this.log.info(message);
    process.exitCode = 1;
  }

  /** A signal that the first Ctrl-C or SIGTERM aborts, for a clean stop. A second one ends the process at once. */
  stopSignal(): AbortSignal {
    const controller = new AbortController();
    for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => controller.abort());
    return controller.signal;
  }

  /** Reads the profile without throwing on faults. The settings in `more` also hold for all later calls. */
  readProfile(more: Assignment[] = []): { profile: Profile; faults: Fault[] } {
    if (this.read && more.length === 0) return this.read;
    this.overrides.push(...more);
    const faults: Fault[] = [];
    const flags = [...this.globals.settings, ...this.settingFlags(), ...this.overrides];
    const directory = findProfileDirectory(this.globals.profile, process.env);
    this.read = { profile: readProfile(directory, flags, process.env, faults), faults };
    return this.read;
  }

  private settingFlags(): Assignment[] {
    return (this.command?.options ?? []).flatMap((option) => {
      const value = this.command?.getOptionValue(option.attributeName());
      if (!(option instanceof SettingOption) || value === undefined) return [];
      // A path in a flag counts from the working directory, not from the profile.
      return [
        { key: option.key, value: option.flags.endsWith("<file>") ? resolve(value) : value, file: option.long ?? "" },
      ];
    });
  }

  private withNotices<Trained extends TrainedSentences>(trained: Trained): Trained {
    this.show(trained.notices);
    return trained;
  }

  private show(notices: Fault[]): void {
    for (const notice of notices.map(describeFault)) {
      if (!this.shown.has(notice)) this.log.warn(notice);
      this.shown.add(notice);
    }
  }
}
