import type { Aedes } from "aedes";
import type { Publication } from "./site-rights.js";

/** What must happen now or never. */
const FLEETING = /^(hermes|rhasspy|earshot)\//;

interface Persistence {
  outgoingEnqueueCombi(subscribers: { clientId: string }[], packet: Publication): Promise<void>;
}

/** MQTT 3 keeps messages for a client that is away, without any limit. A command must not wait for it. */
export class Expiry {
  private readonly publishedAt = new WeakMap<object, number>();

  constructor(private readonly lifeMs: number) {}

  note({ topic, payload, retain }: Publication): void {
    if (!retain && FLEETING.test(topic) && typeof payload !== "string")
      this.publishedAt.set(payload, performance.now());
  }

  isOver({ payload }: Publication): boolean {
    const now = performance.now();
    return now - (this.publishedAt.get(payload as object) ?? now) > this.lifeMs;
  }

  /** Stops the queue of a client from growing once it has been away for longer than a message lives. */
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
          ({ clientId }) => !FLEETING.test(packet.topic) || clients[clientId] || justLeft.has(clientId),
        ),
        packet,
      );
  }
}
