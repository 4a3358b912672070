/** The parts that a hub has started, to be closed in the reverse order. */
export class Closables {
  private readonly parts: { close?(): unknown }[] = [];

  add<Part extends { close?(): unknown }>(part: Part): Part {
    this.parts.push(part);
    return part;
  }

  async close(): Promise<void> {
    for (const part of this.parts.splice(0).reverse()) await part.close?.();
  }
}
