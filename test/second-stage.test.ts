import { connect } from "node:net";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { encodeEvent, readEvents } from "#hub/net/wyoming-events";
import { decodeWav } from "#shared/audio/decode";
import { encodeWav, toRawBytes } from "#shared/audio/wav";
import { chunksOf, sound, spoken, wavFile, withEcho } from "./support/audio.js";
import { TestHouse } from "./support/house.js";
import { earshot } from "./support/processes.js";
import { startRoom } from "./support/room.js";

const model = process.env.WHISPER_TEST_MODEL;
const env = { EARSHOT_SPEECH_TO_TEXT_MODEL: model, EARSHOT_SPEECH_TO_TEXT_WORKERS: "1" };
const WAKES = "hermes/hotword/+/detected";
const candidatesOf = ({ bus }, site) => bus.json(`earshot/site/${site}/candidate`);

describe("with a stand-in for the hub's check", () => {
  // biome-ignore lint/suspicious/noImplicitAnyLet: it is set before all tests
  let house;
  /** The hub has no model here. The test offers a check in its name, and takes the candidates from it. */
  const offering = async (site, flags) => {
    const room = await startRoom(house, site, flags);
    await house.bus.publish("earshot/hub/verifier", "on");
    await house.bus.publish(`earshot/site/${site}/set`, { volume: 0.5 });
    await house.bus.find(`earshot/site/${site}/state`, ({ volume }) => volume === 0.5);
    return room;
  };
  beforeAll(async () => {
    house = await TestHouse.start(["-s", "rooms.choose-best", "false"]);
  });
  beforeEach(() => {
    house.bus.seen.length = 0;
  });
  afterAll(() => house.stop());

  test("a hub without the model gets no audio before the wake", async () => {
    const { feed } = await startRoom(house, "plain");
    await feed("talk", 1, "wake", "time", 2);
    await house.bus.waitFor("earshot/intent/GetTime");
    expect(candidatesOf(house, "plain")).toEqual([]);
  });

  test("only the candidate's own moment is sent, and the first stage decides if the hub cannot", async () => {
    const { feed } = await offering("moment");
    await feed("please", 0.5, "wake", "time", 2);
    await house.bus.waitFor("earshot/intent/GetTime");
    const lengths = candidatesOf(house, "moment").map(({ audio }) => decodeWav(Buffer.from(audio, "base64")).length);
    expect(lengths).toEqual([expect.closeTo(1.1 * 16000, -4)]);
  });

  test("wake-word.verify: false sends nothing", async () => {
    const { feed } = await offering("private", ["-a", "-", "-s", "wake-word.verify", "false"]);
    await feed("wake", "time", 2);
    await house.bus.waitFor("earshot/intent/GetTime");
    expect(candidatesOf(house, "private")).toEqual([]);
  });

  test.each([
    ["not a WAV", Buffer.from("hello").toString("base64"), /not (a )?WAV/],
    ["too long", encodeWav(sound(10)).toString("base64"), /over 3 s long/],
  ])("a candidate that is %s is dropped with its cause", async (name, audio, cause) => {
    const site = name.replaceAll(" ", "-");
    await house.bus.publish(`earshot/site/${site}/candidate`, { id: "1", phrase: "computer", audio });
    expect((await house.hub.logged(new RegExp(`${site}/candidate.*`)))[0]).toMatch(cause);
  });
});

describe.skipIf(!model)("with Whisper", () => {
  // biome-ignore lint/suspicious/noImplicitAnyLet: they are set before all tests
  let house, nearMiss;
  const typed = ["-s", "wake-word.phrase", "smart mirror"];
  beforeAll(async () => {
    house = await TestHouse.start(
      ["-s", "wyoming.enabled", "true", "-s", "wyoming.port", "0", "-s", "wyoming.open-speech", "false"],
      env,
    );
    nearMiss = sound(1, await spoken("Start nearer."), 1);
  });
  beforeEach(() => {
    house.bus.seen.length = 0;
  });
  afterAll(() => house.stop());

  test("wait-wake refuses a word that its first stage takes, unless the check is off", async () => {
    const wakes = async (...flags) =>
      (await earshot([...typed, ...flags, "wait-wake", "-a", wavFile(nearMiss)], env).finish()).lines.length;
    expect([await wakes(), await wakes("-s", "wake-word.verify", "false")]).toEqual([0, 1]);
  });

  test("a refused candidate gives no cue, no light and no Hermes message", async () => {
    const { feed, played } = await startRoom(house, "refused", ["-a", "-", ...typed]);
    await feed(nearMiss, 20);
    await house.bus.waitFor("earshot/site/refused/verdict");
    expect([house.bus.on("hermes/#").length, played().length]).toEqual([0, 0]);
    expect(house.bus.json("earshot/site/refused/state").map(({ activity }) => activity)).toEqual(["idle"]);
  });

  test("a command in one breath, after other words, keeps its first word", async () => {
    const said = withEcho(await spoken("I wonder computer turn on the living room lamp"));
    const { feed } = await startRoom(house, "breath");
    await feed(said, 2);
    expect(await house.bus.find("earshot/intent/#")).toMatchObject({ text: "turn on the living room lamp" });
    expect(house.bus.json("earshot/site/breath/verdict").at(-1).odds).toBeGreaterThan(0);
    (await house.device("esp")).hear(sound(1, said));
    expect(await house.bus.find("earshot/intent/#", ({ site_id }) => site_id === "esp")).toMatchObject({
      text: "turn on the living room lamp",
    });
    expect(house.bus.on(WAKES)).toHaveLength(2);
  });

  test("so it does over Wyoming, whose client begins the command only after the detection", async () => {
    const port = Number((await house.hub.logged(/tcp:\/\/[\d.]+:(\d+)/))[1]);
    const format = { rate: 16000, width: 2, channels: 1 };
    const ask = async (type, samples, ...last) => {
      const socket = connect(port, "127.0.0.1");
      onTestFinished(() => void socket.destroy());
      const chunks = [...chunksOf(samples, 1024)].map((chunk) => encodeEvent("audio-chunk", format, toRawBytes(chunk)));
      socket.write(Buffer.concat([encodeEvent(type, {}), encodeEvent("audio-start", format), ...chunks, ...last]));
      return (await readEvents(socket, 1e6).next()).value;
    };
    const said = sound(1, await spoken("Computer turn on the living room lamp"), 1);
    const [early, late] = [said.subarray(0, 2.6 * 16000), said.subarray(2.6 * 16000)];
    expect((await ask("detect", early)).type).toBe("detection");
    const transcribe = async () => (await ask("transcribe", late, encodeEvent("audio-stop", {}))).data.text;
    expect([await transcribe(), await transcribe()]).toEqual(["turn on the living room lamp", ""]);
  });
});
