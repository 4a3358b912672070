import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeWav } from "#shared/audio/decode";
import { folderWith } from "../../test/support/processes.js";

/** Sentences of the sample profile. What is in brackets is courtesy. */
export const COMMANDS = [
  "turn on the living room lamp",
  "switch off the garage light",
  "turn the bedroom lights on",
  "kitchen light off",
  "[please] turn off the lights in the hallway",
  "[could you] make the desk lamp purple",
  "set the office lights to green",
  "dim the dining room lights to thirty five percent",
  "set brightness to eighty percent",
  "turn on the bathroom fan",
  "close the curtains in the bedroom",
  "open the blinds [please]",
  "set the thermostat to nineteen degrees",
  "set the heating to seventy degrees",
  "pause the music",
  "next song",
  "[um] turn the volume down",
  "what time is it [please]",
  "what's the temperature in the office",
  "how cold is it",
  "is the garage door closed",
  "set a timer for fifty minutes",
  "set a timer for thirteen minutes [thank you]",
  "start a timer for two hours and twenty minutes",
  "cancel my timer",
  "tea earl grey hot",
];

/** Each is near to a sentence of the sample profile, and means something else. */
export const NEAR_MISSES = [
  "is the bedroom light on",
  "are the lights off",
  "why is the desk lamp on",
  "did you turn off the garage light",
  "turn off all the lights",
  "turn on the lights except the office",
  "turn off the kitchen light in an hour",
  "turn on the lamp tomorrow",
  "close the blinds at midnight",
  "open the curtains later",
  "don't turn off the lights",
  "never open the blinds",
  "turn on the basement lights",
  "turn off the lights in the attic",
  "turn on the guest room fan",
  "turn off the playroom lights",
  "make the lamp pink",
  "set the lights to gold",
  "set the brightness to forty two percent",
  "set the thermostat to ninety degrees",
  "set a timer for seventy minutes",
  "set a ten minute timer",
  "what time is it in london",
  "what's the temperature outside",
  "open the garage door",
  "turn the heating down",
];

export const FLITE_VOICES = ["slt", "rms", "awb"];

export function withoutCourtesy(command: string): string {
  return command.replace(/\[.*?\]/g, "").trim();
}

export function spoken(text: string, voice: string): Int16Array {
  const file = join(folderWith(), "speech.wav");
  execFileSync("flite", ["-voice", voice, "-t", text.replace(/[[\]]/g, ""), "-o", file]);
  return decodeWav(readFileSync(file));
}
