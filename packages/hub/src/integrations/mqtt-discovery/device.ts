import { digest } from "#shared/base/cache";
import { VERSION } from "#shared/base/version";
import { topics } from "#shared/protocol/topics";
import type { LanguageData } from "../home-assistant/language-data.js";

type Labels = NonNullable<LanguageData["labels"]>;

/** A site's device id, in the characters that Home Assistant accepts. A digest keeps "a b" and "a_b" apart. */
export function deviceIdOf(siteId: string): string {
  const plain = siteId.replace(/[^a-zA-Z0-9_-]/g, "_");
  return `earshot_${plain}${plain === siteId ? "" : `_${digest(siteId).slice(0, 8)}`}`;
}

/** A satellite's MQTT discovery message. Text from users never goes into a template, which Home Assistant would run. */
export function deviceConfig(siteId: string, room: string, intents: string[], labels: Labels): object {
  const id = deviceIdOf(siteId);
  const [state_topic, command_topic] = [topics.siteState(siteId), topics.siteSet(siteId)];
  const percentage = (key: string): object => ({
    platform: "number",
    state_topic,
    command_topic,
    value_template: `{{ (value_json.${key} * 100) | round }}`,
    command_template: `{ "${key}": {{ value / 100 }} }`,
    min: 0,
    max: 100,
    step: 1,
    unit_of_measurement: "%",
    entity_category: "config",
  });
  const components = {
    intent: { name: labels.intent, platform: "event", state_topic: topics.siteEvent(siteId), event_types: intents },
    last_heard: {
      name: labels.last_heard,
      icon: "mdi:ear-hearing",
      platform: "sensor",
      state_topic: topics.siteEvent(siteId),
      value_template: "{{ value_json.text }}",
      force_update: true,
    },
    activity: {
      name: labels.activity,
      platform: "sensor",
      state_topic,
      value_template: "{{ value_json.activity }}",
      device_class: "enum",
      options: ["idle", "listening", "thinking", "speaking"],
    },
    microphone: {
      name: labels.microphone,
      platform: "binary_sensor",
      state_topic,
      value_template: "{{ 'OFF' if value_json.microphone == 'ok' else 'ON' }}",
      json_attributes_topic: state_topic,
      device_class: "problem",
      entity_category: "diagnostic",
    },
    mute: {
      name: labels.mute,
      icon: "mdi:microphone-off",
      platform: "switch",
      state_topic,
      command_topic,
      value_template: "{{ 'ON' if value_json.muted else 'OFF' }}",
      state_on: "ON",
      state_off: "OFF",
      payload_on: '{"muted": true}',
      payload_off: '{"muted": false}',
    },
    volume: { name: labels.volume, icon: "mdi:volume-high", ...percentage("volume") },
    sensitivity: { name: labels.sensitivity, icon: "mdi:tune", ...percentage("sensitivity") },
    listen: {
      name: labels.listen,
      icon: "mdi:microphone",
      platform: "button",
      command_topic: topics.siteListen(siteId),
    },
    say: { name: labels.say, platform: "notify", command_topic: topics.siteSay(siteId) },
  };
  return {
    device: {
      identifiers: [id],
      name: `Earshot ${siteId}`,
      manufacturer: "Earshot",
      model: "Voice satellite",
      suggested_area: room === "default" ? undefined : room,
    },
    origin: { name: "Earshot", sw_version: VERSION },
    availability: [{ topic: topics.hubStatus }, { topic: topics.siteStatus(siteId) }],
    availability_mode: "all",
    components: Object.fromEntries(
      Object.entries(components).map(([key, component]) => [key, { ...component, unique_id: `${id}_${key}` }]),
    ),
  };
}
