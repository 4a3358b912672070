import { join } from "node:path";
import { z } from "zod";
import type { Log } from "#shared/base/log";
import { StoredFile, storageDirectory } from "#shared/base/stored-file";
import { TOPIC_LEVEL } from "#shared/protocol/topics";
import type { Profile } from "#shared/settings/profile";

const FORMAT_VERSION = 1;

const share = z.number().min(0).max(1);
const deviceShape = z.strictObject({
  muted: z.boolean(),
  volume: share.optional(),
  sensitivity: share.optional(),
  /** Nobody chose its mute. */
  precaution: z.boolean().optional(),
  /** It sends audio all the time, so it is offline when it sends none. */
  streams: z.boolean().optional(),
});
const siteShape = z.strictObject({ id: z.string().regex(TOPIC_LEVEL), device: deviceShape.optional() });
const fileShape = z.object({ mute_new_devices: z.boolean(), sites: z.array(siteShape) });

/** What the hub keeps for a third-party device. Controls that were never set follow the settings. */
export type StoredDevice = z.output<typeof deviceShape>;
type StoredSite = z.output<typeof siteShape>;

/** The rooms that the hub expects after a restart, and the controls of those that cannot keep their own. */
export class StoredSites {
  /** True once the file was lost: any device that it does not list may have been muted. */
  private mutesNewDevices: boolean;
  private readonly file: StoredFile<z.output<typeof fileShape>>;
  private readonly sites: Map<string, StoredSite>;

  constructor(profile: Profile, log: Log) {
    this.file = new StoredFile(join(storageDirectory(profile), "sites.json"), FORMAT_VERSION, fileShape, log);
    const stored = this.file.read();
    this.sites = new Map(stored?.sites.map((site) => [site.id, site]));
    this.mutesNewDevices = stored?.mute_new_devices ?? this.file.isLost;
    if (this.file.isLost) this.save();
  }

  get path(): string {
    return this.file.path;
  }

  get all(): StoredSite[] {
    return [...this.sites.values()];
  }

  has(id: string): boolean {
    return this.sites.has(id);
  }

  deviceOf(id: string): StoredDevice {
    return this.sites.get(id)?.device ?? (this.mutesNewDevices ? { muted: true, precaution: true } : { muted: false });
  }

  /** Without `device`, it is one of our satellites. */
  keep(id: string, device?: StoredDevice): void {
    if (JSON.stringify(this.sites.get(id)) === JSON.stringify({ id, device })) return;
    this.sites.set(id, { id, device });
    this.save();
  }

  forget(id: string): void {
    if (this.sites.delete(id)) this.save();
  }

  endPrecaution(): void {
    if (!this.mutesNewDevices) return;
    this.mutesNewDevices = false;
    this.save();
  }

  private save(): void {
    this.file.write({ mute_new_devices: this.mutesNewDevices, sites: this.all });
  }
}
