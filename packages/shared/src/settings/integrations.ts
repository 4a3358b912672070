// What the settings of the integrations mean for a profile. Training needs this even where no hub runs.
import type { SettingKey, Settings } from "./schema.js";

/** A change to these takes effect without a restart. */
export const LIVE_INTEGRATION_SETTINGS: SettingKey[] = ["timers.rings"];

/** Whether an integration brings the sentences for the house, so that the profile needs none and the samples are off. */
export function hasIntegrationSentences(settings: Settings): boolean {
  return settings["home-assistant.url"] !== undefined;
}

/** The intents for which the timers and Home Assistant bring sentences. */
export const INTEGRATION_INTENTS = [
  "SetTimer",
  "GetTimer",
  "CancelTimer",
  "ExtendTimer",
  "ShortenTimer",
  "SetAlarm",
  "GetAlarm",
  "CancelAlarm",
  "SetReminder",
  "GetReminder",
  "CancelReminder",
  "HassTurnOn",
  "HassTurnOff",
  "HassLightSet",
  "HassSetPosition",
  "HassFanSetSpeed",
  "HassClimateSetTemperature",
  "HassClimateGetTemperature",
  "HassMediaPause",
  "HassMediaUnpause",
  "HassMediaNext",
  "HassSetVolume",
  "HassGetState",
  "HassGetCurrentTime",
];

/** Whether an intent's name is one that timers, Home Assistant or an app may add. A setting may name such an intent. */
export function isIntegrationIntent(name: string): boolean {
  return INTEGRATION_INTENTS.includes(name) || /.\/./.test(name);
}
