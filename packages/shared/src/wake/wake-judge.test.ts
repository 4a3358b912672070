import { expect, test } from "vitest";
import { WakeJudge } from "./wake-judge.js";

/** Each candidate is its frame, its first stage's odds, and what a check would say. */
async function judged(candidates, sensitivity = 0.5) {
  const judge = new WakeJudge();
  const [woken, checked] = [[], []];
  for (const [now, odds, verdict] of candidates) {
    const check = async () => checked.push(now) && verdict;
    if (await judge.consider({ phrase: "a", odds, frames: 60, framesSince: 10 }, now, sensitivity, check))
      woken.push(now);
  }
  return { woken, checked };
}

test("the check can save a weak candidate and refuse a strong one", async () => {
  expect(
    await judged([
      [100, -2, 5],
      [400, 20, -8],
    ]),
  ).toEqual({ woken: [100], checked: [100, 400] });
});

test("without a verdict the first stage has to be sure by itself", async () => {
  expect(
    (
      await judged([
        [100, -2, undefined],
        [400, 1, undefined],
      ])
    ).woken,
  ).toEqual([400]);
});

test("a hopeless candidate is not checked, unless the sensitivity is high", async () => {
  expect((await judged([[100, -7, 9]])).checked).toEqual([]);
  expect((await judged([[100, -7, 9]], 1)).woken).toEqual([100]);
});

test("one call wakes once, and a refused match does not block a better one", async () => {
  const candidates = [
    [100, -1, -9],
    [110, -2, 9],
    [120, 3, 9],
    [130, 4, 9],
  ];
  expect(await judged(candidates)).toEqual({ woken: [120], checked: [100, 120] });
});
