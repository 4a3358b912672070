import { afterAll, expect, test } from "vitest";
import { z } from "zod";
import { toRawBytes } from "#shared/audio/wav";
import { sound } from "./support/audio.js";
import { TestHouse } from "./support/house.js";
import { earshot } from "./support/processes.js";

const CONFIG = "homeassistant/device/+/config";
const SITE = "Léa's room";

const entity = (platform, required) =>
  z.looseObject({ platform: z.literal(platform), unique_id: z.string(), ...required });
const [state_topic, command_topic] = [z.string(), z.string()];
/** Home Assistant refuses unknown keys at these levels. */
const device = z.strictObject({
  device: z.strictObject({
    identifiers: z.array(z.string()),
    name: z.string(),
    manufacturer: z.string(),
    model: z.string(),
    suggested_area: z.string(),
  }),
  origin: z.strictObject({ name: z.string(), sw_version: z.string() }),
  availability: z.array(z.strictObject({ topic: z.string() })),
  availability_mode: z.literal("all"),
  components: z.record(
    z.string(),
    z.discriminatedUnion("platform", [
      entity("event", { state_topic, event_types: z.array(z.string()) }),
      entity("sensor", { state_topic }),
      entity("binary_sensor", { state_topic }),
      entity("switch", { command_topic, state_topic }),
      entity("number", { command_topic, min: z.number(), max: z.number(), step: z.number().min(0.001) }),
      entity("button", { command_topic }),
      entity("notify", { command_topic }),
    ]),
  ),
});

const house = await TestHouse.start();
const { bus } = house;
const satellite = earshot(["satellite", "--broker", house.url, "--site", SITE, "--room", "Nursery", "-a", "-"]);
satellite.child.stdin.write(toRawBytes(sound(1)));
const config = await bus.find(CONFIG);
const { components } = config;
afterAll(() => house.stop());

test("a satellite is a device in its area", () => {
  expect(device.parse(config).device.suggested_area).toBe("Nursery");
  expect(bus.on(CONFIG)[0].topic).toMatch(/^homeassistant\/device\/[\w-]+\/config$/);
  expect(config.availability.map(({ topic }) => String(bus.on(topic).at(-1).payload))).toEqual(["online", "online"]);
});

test("its entities work through the topics that they name", async () => {
  await bus.publish(components.listen.command_topic, "PRESS");
  await bus.find(components.activity.state_topic, ({ activity }) => activity === "listening");
  satellite.child.stdin.write(toRawBytes(sound(0.5, "time", 2)));
  const event = await bus.find(components.intent.state_topic);
  expect([event.event_type, event.text]).toEqual(["GetTime", "what time is it"]);
  expect(components.intent.event_types).toContain("GetTime");

  await bus.publish(components.say.command_topic, "Dinner is ready");
  await bus.find("hermes/tts/say", ({ text, siteId }) => text === "Dinner is ready" && siteId === SITE);
  await bus.publish(components.mute.command_topic, components.mute.payload_on);
  await bus.publish(
    components.volume.command_topic,
    components.volume.command_template.replace("{{ value / 100 }}", "0.3"),
  );
  await bus.find(components.mute.state_topic, ({ muted, volume }) => muted && volume === 0.3);
});

test("it is announced again when Home Assistant restarts", async () => {
  const before = bus.on(CONFIG).length;
  await bus.publish("homeassistant/status", "online");
  await bus.waitFor(CONFIG, before + 1);
  expect(bus.json(CONFIG).at(-1)).toEqual(config);
});

test.each([
  ["by message", (id) => `earshot/site/${id}/remove`],
  ["in Home Assistant", (id) => `homeassistant/device/earshot_${id}/config`],
])("a retired satellite is removed %s", async (how, topicOf) => {
  const id = how.replaceAll(" ", "_");
  await bus.publish(`earshot/site/${id}/status`, "offline", true);
  await bus.waitFor(`homeassistant/device/earshot_${id}/config`);
  await bus.publish(topicOf(id), "");
  const latest = () =>
    [`homeassistant/device/earshot_${id}/config`, `earshot/site/${id}/status`].map((topic) =>
      String(bus.on(topic).at(-1).payload),
    );
  await expect.poll(latest).toEqual(["", ""]);
});
