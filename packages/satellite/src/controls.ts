import { join } from "node:path";
import { z } from "zod";
import { digest } from "#shared/base/cache";
import type { Log } from "#shared/base/log";
import { StoredFile, storageDirectory } from "#shared/base/stored-file";
import { type SiteControls, withControls } from "#shared/protocol/messages";
import { mutedAsPrecaution } from "#shared/protocol/precaution";
import type { Problem } from "#shared/protocol/problem";
import { toTopicLevel } from "#shared/protocol/topics";
import type { Profile } from "#shared/settings/profile";

const FORMAT_VERSION = 1;

const share = z.number().min(0).max(1);
/** It is strict, because a key that is damaged or missing may have been the mute. */
const storedShape = z
  .strictObject({ version: z.number(), muted: z.boolean(), volume: share, sensitivity: share, precaution: z.boolean() })
  .partial()
  .transform(({ version: _, ...changes }) => changes)
  .refine((changes) => Object.keys(changes).length > 0, "it holds no controls");

/** `precaution` marks a mute that nobody chose. */
type Changes = z.output<typeof storedShape>;

/**
 * A room's mute, volume and sensitivity. They are stored, so that a muted microphone stays muted after a power cut. If
 * what was stored is lost, the room is muted.
 */
export class Controls {
  private readonly file?: StoredFile<Changes>;
  private readonly site: string;
  private readonly defaults: SiteControls;
  /** The controls that were set over MQTT. All others follow the profile's settings. */
  private changes: Changes;

  constructor(profile: Profile, isStored: boolean, log: Log) {
    const { settings } = profile;
    const site = settings["satellite.site"];
    const name = toTopicLevel(site) === site ? site : digest(site);
    this.defaults = { muted: false, volume: settings["audio.volume"], sensitivity: settings["wake-word.sensitivity"] };
    if (isStored)
      this.file = new StoredFile(
        join(storageDirectory(profile), `satellite-${name}.json`),
        FORMAT_VERSION,
        storedShape,
        log,
      );
    this.changes = this.file?.read() ?? {};
    this.site = site;
    if (this.file?.isLost) this.keep({ muted: true, precaution: true });
  }

  get problems(): Problem[] {
    return this.file && this.changes.precaution ? [mutedAsPrecaution(this.site, this.file.path)] : [];
  }

  get current(): SiteControls {
    return withControls(this.defaults, this.changes);
  }

  set(change: Partial<SiteControls>): void {
    this.keep({
      ...this.changes,
      ...Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined)),
      ...(change.muted !== undefined && { precaution: undefined }),
    });
  }

  private keep(next: Changes): void {
    if (JSON.stringify(next) !== JSON.stringify(this.changes)) this.file?.write(next);
    this.changes = next;
  }
}
