import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { loadCues } from "#shared/audio/cues";
import { wavOf } from "#shared/audio/sound";
import { findProgram } from "#shared/base/program";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { sound } from "./support/audio.js";
import { Caller } from "./support/caller.js";
import { TestHouse } from "./support/house.js";
import { earshot, folderWith, startMosquitto } from "./support/processes.js";

describe.skipIf(!findProgram("mosquitto"))("workers", () => {
  const folder = folderWith({
    "sentences.ini": "[Lamp]\nturn on the living room lamp\n",
    "profile.yml": "rooms.choose-best: false\nlimits.commands-per-decoder: 1\nhttp.password: hunter2",
  });
  const one = { EARSHOT_SPEECH_TO_TEXT_WORKERS: "1" };
  const workers = new Map();
  // biome-ignore lint/suspicious/noImplicitAnyLet: they are set before all tests
  let house, room;
  const outcomes = ({ sessionId }) =>
    house.bus.json(["earshot/intent/#", "earshot/rejected"]).filter(({ session_id }) => session_id === sessionId);
  const outcomeOf = async (call) => {
    await expect.poll(() => outcomes(call), { timeout: 30_000 }).toHaveLength(1);
    return outcomes(call)[0];
  };
  const metric = async (name) =>
    Number(
      new RegExp(`^${name} (.*)`, "m").exec(
        await (await fetch(`${await house.pageUrl()}metrics`, { headers: { authorization: "Bearer hunter2" } })).text(),
      )?.[1],
    );
  /** Does something to the worker that has taken the command. */
  const strike = (blow) =>
    room.call(sound("lamp", 1.5), undefined, async () => {
      await house.bus.waitFor("earshot/worker/+/audio");
      blow(workers.get(house.bus.on("earshot/worker/+/audio")[0].topic.split("/")[2]));
    });

  beforeAll(async () => {
    const { url } = await startMosquitto();
    const started = [0, 1].map(() => earshot(["worker", "--broker", url], one));
    house = await TestHouse.start(["--profile", folder, "--broker", url], one);
    for (const worker of started)
      workers.set((await worker.logged(/worker (\S+) is waiting[\s\S]*is ready/))[1], worker);
    room = await Caller.connect(url, "den");
  });
  afterAll(() => house.stop());

  test("they decode with the hub's grammar, follow its edits, and get none of its secrets", async () => {
    const file = join(folder, "sentences.ini");
    writeFileSync(file, `${readFileSync(file)}[Time]\nwhat time is it\n`);
    for (const worker of workers.values()) await worker.logged(/is ready[\s\S]*is ready/);
    expect(await outcomeOf(await room.call(sound("time", 1.5)))).toMatchObject({ intent: { name: "Time" } });
    expect(house.bus.json("earshot/work/report").filter(({ transcript }) => transcript)).toHaveLength(1);
    expect(String(gunzipSync(house.bus.on("earshot/hub/grammar").at(-1).payload))).not.toContain("hunter2");
  });

  test("one that dies costs a retry, and so does one that freezes", async () => {
    for (const signal of ["SIGKILL", "SIGSTOP"]) {
      house.bus.seen.length = 0;
      const call = await strike((worker) => worker.child.kill(signal));
      expect(await outcomeOf(call)).toMatchObject({ intent: { name: "Lamp" } });
    }
    expect(await metric("earshot_worker_retries_total")).toBeGreaterThanOrEqual(2);
    for (const worker of workers.values()) await worker.stop("SIGKILL");
    await expect.poll(() => metric("earshot_workers"), { timeout: 30_000 }).toBe(0);
  });

  test("alone, the hub decodes what it has room for, and refuses the rest audibly before it is spoken", async () => {
    const other = await Caller.connect(house.url, "hall");
    const { error } = loadCues(readProfile(BUILT_IN_PROFILE, [], {}, []));
    expect(await metric('earshot_commands_total{outcome="overloaded"}')).toBe(0);
    const first = await room.call(sound("lamp", 1.5), undefined, async ({ sessionId }) => {
      await house.bus.find("hermes/asr/startListening", (listen) => listen.sessionId === sessionId);
      await other.call(sound("time"), undefined, async (call) =>
        expect(await outcomeOf(call)).toMatchObject({ reason: "overloaded" }),
      );
    });
    expect(await outcomeOf(first)).toMatchObject({ intent: { name: "Lamp" } });
    await expect.poll(() => other.played, { timeout: 30_000 }).toEqual([wavOf(error)]);
    expect(await metric('earshot_commands_total{outcome="overloaded"}')).toBe(1);
    await house.hub.logged(/limits\.commands-per-decoder/);
  });
});
