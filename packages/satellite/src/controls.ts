import { join } from "node:path";
import { digest } from "#shared/base/cache";
import type { Log } from "#shared/base/log";
import { StoredFile, storageDirectory } from "#shared/base/stored-file";
import { messages, type SiteControls, withControls } from "#shared/protocol/messages";
import { toTopicLevel } from "#shared/protocol/topics";
import type { Profile } from "#shared/settings/profile";

const FORMAT_VERSION = 1;

/** A room's mute, volume and sensitivity. They are stored, so that a muted microphone stays muted after a power cut. */
export class Controls {
  private readonly file?: StoredFile<Partial<SiteControls>>;
  private readonly defaults: SiteControls;
  /** The controls that were set over MQTT. All others follow the profile's settings. */
  private changes: Partial<SiteControls>;

  constructor(profile: Profile, isStored: boolean, log: Log) {
    const { settings } = profile;
    const site = settings["satellite.site"];
    const name = toTopicLevel(site) === site ? site : digest(site);
    this.defaults = { muted: false, volume: settings["audio.volume"], sensitivity: settings["wake-word.sensitivity"] };
    if (isStored)
      this.file = new StoredFile(
        join(storageDirectory(profile), `satellite-${name}.json`),
        FORMAT_VERSION,
        messages.siteSet.strip(),
        log,
      );
    this.changes = this.file?.read() ?? {};
  }

  get current(): SiteControls {
    return withControls(this.defaults, this.changes);
  }

  set(change: Partial<SiteControls>): void {
    const next = {
      ...this.changes,
      ...Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined)),
    };
    if (JSON.stringify(next) !== JSON.stringify(this.changes)) this.file?.write(next);
    this.changes = next;
  }
}
