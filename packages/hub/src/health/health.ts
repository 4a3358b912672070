import type { Log } from "#shared/base/log";
import { StorageWatch } from "#shared/base/storage-check";
import { storageDirectory } from "#shared/base/stored-file";
import type { Connection } from "#shared/mqtt/connection";
import { describeProblem, type Problem } from "#shared/protocol/problem";
import { topics } from "#shared/protocol/topics";
import type { Profile } from "#shared/settings/profile";
import type { DecoderPool } from "../asr/pool/pool.js";
import type { Broker } from "../broker/embedded-broker.js";
import type { Sites } from "../sites/sites.js";
import { DecoderWatch } from "./decoder-watch.js";
import { problemsOfRoom } from "./room-problems.js";

const LOOK_MS = 1000;
/** Rooms take a moment to find a hub that has just started, which is not worth a warning. */
const RECONNECT_MS = 10_000;
/** Anyone may ask for /health, which must not make the hub write at will. */
const ASKED_TRIAL_MS = 1000;

interface Parts {
  profile: Profile;
  log: Log;
  connection: Connection;
  broker: Partial<Pick<Broker, "problems">>;
  pool: DecoderPool;
  sites: Pick<Sites, "all" | "isSatellite">;
}

/** Gathers the problems of the hub and its rooms. It logs each new one, and keeps the list on the broker. */
export class Health {
  private readonly storage: StorageWatch;
  private readonly decoders: DecoderWatch;
  private readonly timer = setInterval(() => this.report(), LOOK_MS).unref();
  private readonly startedAt = performance.now();
  private logged = new Set<string>();
  private published?: string;

  constructor(private readonly parts: Parts) {
    this.storage = new StorageWatch(storageDirectory(parts.profile));
    this.decoders = new DecoderWatch(parts.pool);
    const publishAnew = (): void => {
      this.published = undefined;
      this.publish(this.gather());
    };
    parts.connection.on("up", publishAnew);
    publishAnew();
  }

  get problems(): Problem[] {
    return this.gather(ASKED_TRIAL_MS);
  }

  close(): void {
    clearInterval(this.timer);
    this.storage.close();
  }

  private gather(trialAgeMs?: number): Problem[] {
    const { connection, broker, sites } = this.parts;
    return [
      ...connection.problems,
      ...(broker.problems?.() ?? []),
      ...this.storage.problems(trialAgeMs),
      ...this.decoders.problems(),
      ...sites.all.flatMap(problemsOfRoom),
    ];
  }

  private report(): void {
    const problems = this.gather();
    this.publish(problems);
    const keyOf = ({ kind, site = "" }: Problem): string => `${kind}/${site}`;
    const own = problems.filter((problem) => this.isLoggedHere(problem));
    for (const problem of own.filter((each) => !this.logged.has(keyOf(each))))
      this.parts.log.warn(describeProblem(problem), { event: `problem-${problem.kind}`, site_id: problem.site });
    this.logged = new Set(own.map(keyOf));
  }

  /** The connection, the broker and our satellites log their own problems. */
  private isLoggedHere({ kind, site }: Problem): boolean {
    if (kind === "offline") return performance.now() - this.startedAt > RECONNECT_MS;
    return site === undefined ? kind !== "broker" && kind !== "credentials" : !this.parts.sites.isSatellite(site);
  }

  private publish(problems: Problem[]): void {
    const text = JSON.stringify({ problems });
    if (text !== this.published) this.parts.connection.publishState(topics.hubHealth, text);
    this.published = text;
  }
}
