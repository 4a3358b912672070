/** One that has not come back by then never will. */
const LONGEST_ECHO_MS = 30_000;

/** MQTT 3 sends a client its own messages. This tells them from those of others, with no mark on the wire. */
export class Echoes {
  private readonly expected: { topic: string; payload: Buffer; until: number }[] = [];

  expect(topic: string, payload: Buffer | string): void {
    const now = performance.now();
    while (this.expected.length > 0 && this.expected[0].until < now) this.expected.shift();
    this.expected.push({ topic, payload: Buffer.from(payload), until: now + LONGEST_ECHO_MS });
  }

  take(topic: string, payload: Buffer): boolean {
    const index = this.expected.findIndex((own) => own.topic === topic && own.payload.equals(payload));
    return index >= 0 && this.expected.splice(index, 1)[0].until > performance.now();
  }

  clear(): void {
    this.expected.length = 0;
  }
}
