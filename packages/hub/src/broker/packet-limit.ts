/** Follows the packets of an MQTT stream by their length fields, to refuse a large one before it is in memory. */
export class PacketLimit {
  private bodyLeft = 0;
  /** How many bytes of the current header have been read. The first is the type; the others spell the length. */
  private headerBytes = 0;
  private length = 0;
  private isFirst = true;

  constructor(
    private readonly limitBytes: number,
    private readonly loginBytes: number,
  ) {}

  get description(): string {
    return this.isFirst ? `${this.loginBytes} bytes as its login` : `${this.limitBytes} bytes (limits.packet-bytes)`;
  }

  /** Reads the next bytes of the stream. False if they announce a packet that is over the limit. */
  allows(chunk: Buffer): boolean {
    for (let at = 0; at < chunk.length; ) {
      if (this.bodyLeft > 0) {
        const skipped = Math.min(this.bodyLeft, chunk.length - at);
        this.bodyLeft -= skipped;
        at += skipped;
        continue;
      }
      const byte = chunk[at++];
      if (this.headerBytes++ === 0) continue;
      this.length += (byte & 0x7f) * 128 ** (this.headerBytes - 2);
      if (this.length > (this.isFirst ? this.loginBytes : this.limitBytes)) return false;
      if (byte < 0x80) [this.bodyLeft, this.headerBytes, this.length, this.isFirst] = [this.length, 0, 0, false];
    }
    return true;
  }
}
