import { spawnSync } from "node:child_process";
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toRawBytes } from "#shared/audio/wav";
import { packageFile } from "#shared/base/package-file";
import { readProfile } from "#shared/settings/profile";
import { sound, withFan } from "./support/audio.js";
import { TestHouse } from "./support/house.js";
import { EARSHOT, earshot, folderWith, freePort, Program } from "./support/processes.js";

const SENTENCES = "[Time]\nwhat time is it\n";
const canUnshare = spawnSync("unshare", ["-rmn", "true"]).status === 0;

test("init writes a profile that works with every comment taken in, and overwrites nothing", async () => {
  const folder = join(folderWith(), "new");
  await earshot(["init", "-p", folder]).finish();
  const file = join(folder, "profile.yml");
  writeFileSync(file, readFileSync(file, "utf8").replace(/^# (?=[\w.-]+: )/gm, ""));
  const { lines } = await earshot(["init", "-p", folder, "--language", "fr"]).finish();
  const faults = [];
  const { settings } = readProfile(folder, [], {}, faults);
  expect([lines, faults, settings["satellite.site"]]).toEqual([[{ file, written: false }], [], "kitchen"]);
});

test("doctor passes a sound set-up, and gives a fix for each fault of another", async () => {
  const login = { username: "hub", password: "right" };
  const env = {
    EARSHOT_MQTT_USERNAME: "hub",
    EARSHOT_MQTT_PASSWORD: "right",
    EARSHOT_SPEECH_TO_TEXT_ENGINE: "sphinx",
    EARSHOT_TEXT_TO_SPEECH_ENGINE: "built-in",
  };
  const house = await TestHouse.start([], env, login);
  const audio = folderWith({ speech: toRawBytes(withFan(sound("lamp", "lamp", 1), 10)), zeros: toRawBytes(sound(4)) });
  const examine = async (flags, more) => {
    const { code, lines } = await earshot(["doctor", "--broker", house.url, ...flags], { ...env, ...more }).finish();
    return [
      code,
      Object.fromEntries(lines.filter(({ status }) => status !== "ok").map(({ check, fix }) => [check, fix])),
    ];
  };
  expect(await examine([], { EARSHOT_AUDIO_RECORD_COMMAND: `cat ${audio}/speech` })).toEqual([0, {}]);
  const faulty = {
    EARSHOT_AUDIO_RECORD_COMMAND: `cat ${audio}/zeros`,
    EARSHOT_AUDIO_PLAY_COMMAND: "false",
    EARSHOT_MQTT_PASSWORD: "wrong",
  };
  expect(
    await examine(["-p", folderWith({ "sentences.ini": "[A]\n(open", "profile.yml": "mqtt.prot: 1" })], faulty),
  ).toEqual([
    1,
    {
      settings: expect.stringContaining("mqtt.port"),
      vocabulary: expect.stringContaining(")"),
      microphone: expect.stringContaining("alsamixer"),
      speaker: expect.stringContaining("aplay -l"),
      credentials: expect.stringContaining("mqtt.password"),
    },
  ]);
  expect(
    await examine(["--broker", `127.0.0.1:${await freePort()}`], { EARSHOT_AUDIO_RECORD_COMMAND: "false" }),
  ).toEqual([1, { recorder: expect.stringContaining("arecord -l"), broker: expect.stringContaining("address") }]);
  await house.stop();
});

test("a hub feeds systemd's watchdog, and comes back after a power cut with a typo in its sentences", async () => {
  const folder = folderWith({
    "sentences.ini": SENTENCES,
    "systemd-notify": '#!/bin/sh\necho "$1" >> "$NOTIFY_SOCKET"',
    notes: "",
  });
  const env = { PATH: folder, NOTIFY_SOCKET: join(folder, "notes"), WATCHDOG_USEC: "600000" };
  const first = await TestHouse.start(["-p", folder], env);
  await expect
    .poll(() => readFileSync(env.NOTIFY_SOCKET, "utf8"), { timeout: 30_000 })
    .toMatch(/READY=1[\s\S]*WATCHDOG=1/);
  await first.stop("SIGKILL");
  appendFileSync(join(folder, "sentences.ini"), "(typo\n");
  const second = await TestHouse.start(["-p", folder]);
  expect(second.hub.stderr).toMatch(/sentences\.ini:3[\s\S]*last good sentences/);
  expect(await second.command("den", sound("time"))).toMatchObject({ intent: { name: "Time" } });
  expect(await second.hub.stop()).toBe(0);
});

test.skipIf(!canUnshare)("a full disk loses none of the user's files", async () => {
  const [disk, port] = [folderWith(), await freePort()];
  const script = `mount -t tmpfs -o size=64k disk "$1" && cd "$1" && printf '${SENTENCES}' > sentences.ini &&
    "$2" "$3" -p . credentials add den >&2 && { cat /dev/zero > filler; exec "$2" "$3" -p . hub --mqtt-port 0; }`;
  const env = { XDG_CACHE_HOME: disk, EARSHOT_STORAGE_DIRECTORY: disk, EARSHOT_HTTP_PORT: String(port) };
  const hub = new Program("unshare", ["-rm", "sh", "-c", script, "sh", disk, process.execPath, EARSHOT], env);
  await hub.logged(/ready on/);
  const seen = `/proc/${hub.child.pid}/root${disk}`;
  const files = () =>
    readdirSync(seen, { withFileTypes: true })
      .filter((entry) => entry.isFile() && entry.name !== "filler")
      .map(({ name }) => [name, readFileSync(join(seen, name), "utf8")]);
  const before = files();
  const post = (route, body) => fetch(`http://127.0.0.1:${port}/api/${route}`, { method: "POST", body });
  expect((await post("sentences", "[Other]\nhello\n")).status).toBe(507);
  expect(await (await post("text-to-intent?act=true", "set a timer for five minutes")).json()).toMatchObject({
    acted: true,
  });
  await hub.logged(/timers\.json: the disk is full/);
  const flags = ["-t", hub.child.pid, "-U", "-m", "--preserve-credentials", process.execPath, EARSHOT];
  expect((await new Program("nsenter", [...flags, "credentials", "add", "hall"], env).finish()).stderr).toContain(
    "disk is full",
  );
  expect([files(), before.length]).toEqual([before, 2]);
  await hub.stop();
});

test.skipIf(!canUnshare)("it works with no network at all", async () => {
  const script = 'ip link set lo up && exec "$@" demo';
  const { lines } = await new Program("unshare", [
    "-rn",
    "sh",
    "-c",
    script,
    "sh",
    process.execPath,
    packageFile("bin/earshot.js"),
  ]).finish();
  expect(lines).toHaveLength(3);
});
