const FREE_TRIES = 5;
const [FIRST_WAIT_MS, LONGEST_WAIT_MS, FORGET_MS] = [2000, 300_000, 3_600_000];
const MOST_ADDRESSES = 10_000;

/** Counts the wrong passwords of each address. After a few, it must wait, and twice as long after each further one. */
export class WrongPasswords {
  private readonly byAddress = new Map<string, { count: number; at: number }>();

  /** How many seconds remain until a password from this address is looked at again. */
  waitOf(address: string): number {
    const { count = 0, at = 0 } = this.byAddress.get(address) ?? {};
    if (count < FREE_TRIES) return 0;
    const wait = Math.min(FIRST_WAIT_MS * 2 ** (count - FREE_TRIES), LONGEST_WAIT_MS);
    return Math.max(0, Math.ceil((at + wait - performance.now()) / 1000));
  }

  /** Returns how many the address has sent. A right password resets nothing, since a guesser may share its address. */
  note(address: string): number {
    const { byAddress } = this;
    const [last, at] = [byAddress.get(address), performance.now()];
    const count = last && at - last.at < FORGET_MS ? last.count + 1 : 1;
    byAddress.delete(address);
    byAddress.set(address, { count, at });
    const [oldest] = byAddress.keys();
    if (byAddress.size > MOST_ADDRESSES) byAddress.delete(oldest);
    return count;
  }
}
