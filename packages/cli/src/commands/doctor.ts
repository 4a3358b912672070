import { causeOf, EarshotError, ProfileError } from "#shared/base/errors";
import type { Profile } from "#shared/settings/profile";
import { brokerOption, type Command, siteOptions, withOptions } from "../command.js";
import type { Context } from "../context.js";
import { checkMicrophone, checkSpeaker } from "../doctor/audio.js";
import { type Finding, fault, ok } from "../doctor/finding.js";
import { checkHomeAssistant } from "../doctor/home-assistant.js";
import { checkBroker } from "../doctor/network.js";
import { checkSpeechEngine, checkStorage, checkVocabulary, checkWakeWord, findingOf } from "../doctor/profile.js";
import { checkVoice } from "../doctor/voice.js";
import { printJson } from "../streams.js";

export function describe(command: Command): Command {
  command.description(
    "Check the profile, microphone, speaker, broker, credentials and rooms, and say how to mend each fault",
  );
  return withOptions(command, brokerOption, ...siteOptions).option("--no-audio", "for a hub without a microphone");
}

export async function run(context: Context, { audio }: { audio: boolean }): Promise<void> {
  const signal = context.stopSignal();
  const { profile, faults } = context.readProfile();
  const checks: Record<string, (profile: Profile) => Promise<Finding[]>> = {
    settings: async () =>
      faults.length > 0
        ? faults.map((each) => findingOf("settings", "fault", each))
        : [ok("settings", "All are valid.")],
    vocabulary: checkVocabulary,
    "speech-engine": checkSpeechEngine,
    voice: checkVoice,
    "wake-word": checkWakeWord,
    storage: checkStorage,
    ...(audio && {
      recorder: () => checkMicrophone(profile, context.log, signal),
      speaker: () => checkSpeaker(profile, signal),
    }),
    broker: () => checkBroker(profile, signal),
    "home-assistant": checkHomeAssistant,
  };
  for (const [name, check] of Object.entries(checks)) {
    const findings = await check(profile).catch((error) => failed(name, error));
    if (signal.aborted) throw new EarshotError("The checks were stopped.");
    for (const finding of findings) show(finding);
    if (findings.some(({ status }) => status === "fault")) process.exitCode = 1;
  }
}

/** Turns an error into findings. In Earshot's messages, the first sentence is the fault and the rest is the fix. */
function failed(check: string, error: unknown): Finding[] {
  if (error instanceof ProfileError) {
    const faults = error.faults.map((each) => findingOf(check, "fault", each));
    return [...faults, ...error.notices.map((each) => findingOf(check, "warning", each))];
  }
  const [, detail, fix = "Correct that setting."] = /^(.*?)(?:(?<=\.) ([A-Z].*))?$/s.exec(causeOf(error)) ?? [];
  return [fault(check, detail, fix)];
}

function show(finding: Finding): void {
  if (!process.stdout.isTTY) {
    printJson(finding);
    return;
  }
  const { check, status, detail, fix } = finding;
  process.stdout.write(`${status.padEnd(8)}${check.padEnd(15)}${detail}\n${fix ? `${" ".repeat(23)}${fix}\n` : ""}`);
}
