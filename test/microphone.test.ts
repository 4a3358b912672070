import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { steadyMicrophone } from "#satellite/devices/steady-microphone";
import { encodeWav, toRawBytes } from "#shared/audio/wav";
import { defaultSettings } from "#shared/settings/schema";
import { sound } from "./support/audio.js";
import { Observer } from "./support/observer.js";
import { earshot, folderWith } from "./support/processes.js";

/** `earshot start` on a machine whose only program is this arecord. */
function startWith(script) {
  const folder = folderWith(
    script
      ? {
          arecord: `#!/bin/sh\nPATH=/usr/bin:/bin\ncd "$(dirname "$0")"\n${script}`,
          raw: toRawBytes(sound("wake", "time", 2)),
        }
      : {},
  );
  return {
    folder,
    start: earshot(["start", "--mqtt-port", "0", "--setting", "audio.device", "plughw:CARD=Mic"], { PATH: folder }),
  };
}

test("start hears the microphone, which it records raw", async () => {
  const { folder, start } = startWith('echo "$@" > args; cat raw; exec sleep 60');
  await expect.poll(() => start.lines, { timeout: 30_000 }).toMatchObject([{ intent: { name: "GetTime" } }]);
  expect(readFileSync(join(folder, "args"), "utf8")).toMatch(/-D plughw:CARD=Mic .*-r 16000 .*-t raw/);
  expect(await start.stop("SIGINT")).toBe(0);
});

test("without a recorder, start keeps the hub running and its advice works", async () => {
  const { start } = startWith();
  const [, advice] = await start.logged(/No microphone\. There is no recorder[\s\S]*node \S+earshot\.js (.*)\n/);
  expect((await earshot(advice.split(" ")).finish()).code).toBe(0);
  await expect.poll(() => start.lines).toMatchObject([{ site_id: "test" }]);
});

test("a failing recorder is reported once in its own words, and tried again", async () => {
  const { start } = startWith(
    'echo >> runs; [ $(wc -l < runs) -gt 2 ] && cat raw && exec sleep 60; echo "audio open error" >&2; exit 1',
  );
  const house = await Observer.connect((await start.logged(/ready on (\S+),/))[1]);
  await house.waitFor("earshot/intent/GetTime");
  expect(start.stderr.match(/audio open error/g)).toHaveLength(1);
  const states = house.json("earshot/site/default/state").map(({ microphone }) => microphone);
  expect([states.some((state) => state.includes("audio open error")), states.at(-1)]).toEqual([true, "ok"]);
  await start.stop();
});

test("a recorder that stays alive but stops writing is replaced", async () => {
  const { start } = startWith("[ -f ran ] && cat raw; touch ran; exec sleep 60");
  await start.logged(/gave no audio for 5 s/);
  await expect.poll(() => start.lines, { timeout: 30_000 }).toHaveLength(1);
  await start.stop();
});

test.each([
  [
    "WAV headers in the place of audio",
    Buffer.concat([toRawBytes(sound("time")), ...Array(40).fill(encodeWav(sound()))]),
    /writes WAV headers/,
  ],
  ["a header and no samples", encodeWav(sound()), /gave no audio/],
  ["only zeros", toRawBytes(sound(11)), /gives no audio, only one constant value/],
])("a recorder that writes %s is a fault", async (_, bytes, fault) => {
  const folder = folderWith({ raw: bytes, record: '#!/bin/sh\ncat "$(dirname "$0")/raw"; exec sleep 20' });
  const stop = new AbortController();
  const settings = { ...defaultSettings, "audio.record-command": join(folder, "record") };
  const faults = [];
  const report = (text) => text && faults.push(text) && stop.abort();
  for await (const _samples of steadyMicrophone(settings, stop.signal, report, () => {}));
  expect(faults).toEqual([expect.stringMatching(fault)]);
});

test("a satellite without a recorder gives one line", async () => {
  const { code, stderr } = await earshot(["wait-wake"], { PATH: folderWith() }).finish();
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^There is no recorder\. Install .*\n$/)]);
});
