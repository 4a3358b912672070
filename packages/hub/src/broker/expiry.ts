import type { Aedes } from "aedes";
import type { Publication } from "./site-rights.js";

/** The topics whose messages expire. A voice command that arrives late must not be carried out. */
const EXPIRING_TOPICS = /^(hermes|rhasspy|earshot)\//;

interface Persistence {
  outgoingEnqueueCombi(subscribers: { clientId: string }[], packet: Publication): Promise<void>;
}

/** Expires voice messages that are queued for an offline client. MQTT 3 itself would keep them for ever. */
export class Expiry {
  private readonly publishedAt = new WeakMap<object, number>();

  constructor(private readonly lifeMs: number) {}

  /** Records when a message was published, keyed by its payload buffer, which all queued copies share. */
  note({ topic, payload, retain }: Publication): void {
    if (!retain && EXPIRING_TOPICS.test(topic) && typeof payload !== "string")
      this.publishedAt.set(payload, performance.now());
  }

  isExpired({ payload }: Publication): boolean {
    const now = performance.now();
    return now - (this.publishedAt.get(payload as object) ?? now) > this.lifeMs;
  }

  /**
   * Stops queueing such messages for a client that has been offline longer than they live. Patches Aedes's internals.
   */
  limitQueues(aedes: Aedes): void {
    const { persistence, clients } = aedes as unknown as { persistence: Persistence; clients: Record<string, unknown> };
    const justLeft = new Set<string>();
    aedes.on("clientDisconnect", ({ id, clean }) => {
      if (!clean && justLeft.add(id)) setTimeout(() => justLeft.delete(id), this.lifeMs).unref();
    });
    const enqueue = persistence.outgoingEnqueueCombi.bind(persistence);
    persistence.outgoingEnqueueCombi = (subscribers, packet) =>
      enqueue(
        subscribers.filter(
          ({ clientId }) => !EXPIRING_TOPICS.test(packet.topic) || clients[clientId] || justLeft.has(clientId),
        ),
        packet,
      );
  }
}
