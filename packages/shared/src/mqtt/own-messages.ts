/** A published message that the broker has not sent back within this time is forgotten. */
const EXPIRY_MS = 30_000;

/** Recognises a client's own messages by topic and payload. MQTT 3 delivers them back to the client, unmarked. */
export class OwnMessages {
  private readonly expected: { topic: string; payload: Buffer; until: number }[] = [];

  expect(topic: string, payload: Buffer | string): void {
    const now = performance.now();
    while (this.expected.length > 0 && this.expected[0].until < now) this.expected.shift();
    this.expected.push({ topic, payload: Buffer.from(payload), until: now + EXPIRY_MS });
  }

  /** Whether this client published the message. Each expected message matches once. */
  take(topic: string, payload: Buffer): boolean {
    const index = this.expected.findIndex((own) => own.topic === topic && own.payload.equals(payload));
    return index >= 0 && this.expected.splice(index, 1)[0].until > performance.now();
  }

  clear(): void {
    this.expected.length = 0;
  }
}
