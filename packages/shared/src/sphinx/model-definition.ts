/** Where a phone stands in its word, numbered as in the model file. */
export const WordPosition = { inside: 0, first: 1, last: 2, alone: 3 } as const;
export type WordPosition = (typeof WordPosition)[keyof typeof WordPosition];

export const STATES_PER_PHONE = 3;

const TREE_NODE_BYTES = 8;
const UNIT_BYTES = 12;

/**
 * A binary Sphinx `mdef`: the phones, and which senones (tied HMM states) model each of them in each context.
 * A unit is a phone in a context; the first units are the phones without context.
 */
export class ModelDefinition {
  readonly phones: string[] = [];
  readonly silence: number;
  readonly senoneCount: number;
  private readonly unitCount: number;
  private readonly treeOffset: number;
  private readonly unitsOffset: number;
  private readonly sequencesOffset: number;

  constructor(private readonly bytes: Buffer) {
    if (bytes.toString("latin1", 0, 4) !== "BMDF") throw new Error("mdef is not in the binary format");
    const header = 12 + bytes.readInt32LE(8);
    const field = (index: number): number => bytes.readInt32LE(header + 4 * index);
    if (field(2) !== STATES_PER_PHONE)
      throw new Error(`it has ${field(2)} states a phone, and only ${STATES_PER_PHONE} are supported`);
    this.unitCount = field(1);
    this.senoneCount = field(4);
    this.silence = field(9);
    let offset = header + 40;
    while (this.phones.length < field(0)) {
      const end = bytes.indexOf(0, offset);
      this.phones.push(bytes.toString("utf8", offset, end));
      offset = end + 1;
    }
    this.treeOffset = (offset + 3) & ~3;
    this.unitsOffset = this.treeOffset + field(8) * TREE_NODE_BYTES;
    this.sequencesOffset = this.unitsOffset + this.unitCount * UNIT_BYTES + 4;
  }

  /** The unit for a phone between two others, or the nearest that the model has. */
  unit(phone: number, left: number, right: number, position: WordPosition): number {
    for (const candidate of [position, 0, 1, 2, 3]) {
      const unit = this.findUnit([candidate, phone, left, right]);
      if (unit >= 0) return unit;
    }
    return phone;
  }

  senone(unit: number, state: number): number {
    const sequence = this.bytes.readInt32LE(this.unitsOffset + unit * UNIT_BYTES);
    return this.bytes.readUInt16LE(this.sequencesOffset + 2 * (sequence * STATES_PER_PHONE + state));
  }

  /** For each senone, the phone that it belongs to. */
  senonePhones(): Uint8Array {
    const phones = new Uint8Array(this.senoneCount);
    for (let unit = 0; unit < this.unitCount; unit++) {
      const phone = unit < this.phones.length ? unit : this.bytes[this.unitsOffset + unit * UNIT_BYTES + 9];
      for (let state = 0; state < STATES_PER_PHONE; state++) phones[this.senone(unit, state)] = phone;
    }
    return phones;
  }

  private findUnit(path: number[]): number {
    let first = 0;
    let count = 4;
    for (const key of path) {
      let node = this.treeOffset + first * TREE_NODE_BYTES;
      const end = node + count * TREE_NODE_BYTES;
      while (node < end && this.bytes.readInt16LE(node) !== key) node += TREE_NODE_BYTES;
      if (node === end) return -1;
      count = this.bytes.readInt16LE(node + 2);
      first = this.bytes.readInt32LE(node + 4);
    }
    return first;
  }
}
