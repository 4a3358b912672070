import { existsSync } from "node:fs";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Countdown } from "./countdown.js";

const MINUTE = 60_000;
const pass = (minutes) => vi.advanceTimersByTime(minutes * MINUTE);
const jump = (minutes) => vi.setSystemTime(Date.now() + minutes * MINUTE);
/** The minutes left by the monotonic clock, and by what is stored. */
function left(countdown) {
  countdown.followClock();
  return [countdown.leftMs / MINUTE, (Date.parse(countdown.end.ends_at) - Date.now()) / MINUTE];
}
/** Ten minutes were set and two had passed, when the power went for `off` minutes. */
function afterBoot({ off, behind }) {
  const { ends_at } = Countdown.start(10 * MINUTE).end;
  pass(2 + off);
  jump(-behind);
  return Countdown.resume({ ends_at, boot_id: "an earlier boot" }, 10 * MINUTE);
}

beforeEach(() => void vi.useFakeTimers({ toFake: ["Date", "performance"] }));
afterEach(() => void vi.useRealTimers());

test.each([3, -3, 600, -600, 3e7])("a jump of %d minutes moves the stored end, and not the time left", (minutes) => {
  const countdown = Countdown.start(10 * MINUTE);
  pass(4);
  jump(minutes);
  expect([countdown.followClock(), countdown.followClock(), left(countdown)]).toEqual([true, false, [6, 6]]);
});

test.skipIf(!existsSync("/proc/sys/kernel/random/boot_id"))("so it does after the hub alone was restarted", () => {
  const countdown = Countdown.resume(Countdown.start(10 * MINUTE).end, 10 * MINUTE);
  jump(600);
  expect(left(countdown)).toEqual([10, 10]);
});

test("after a boot, the time server tells how long the machine was off, and later jumps change nothing", () => {
  const countdown = afterBoot({ off: 3, behind: 3 });
  pass(1);
  jump(3);
  expect(left(countdown)).toEqual([4, 4]);
  jump(600);
  expect(left(countdown)).toEqual([4, 4]);
});

test("a clock that is far behind leaves no more than the whole length, and may catch up in steps", () => {
  const countdown = afterBoot({ off: 30, behind: 5000 });
  expect(left(countdown)[0]).toBe(10);
  jump(4000);
  expect(left(countdown)[0]).toBe(10);
  jump(1000);
  expect(left(countdown)).toEqual([-22, -22]);
});

test("a jump backwards stretches no countdown that was resumed", () => {
  const countdown = afterBoot({ off: 1, behind: 0 });
  jump(-90);
  expect(left(countdown)).toEqual([7, 7]);
});
