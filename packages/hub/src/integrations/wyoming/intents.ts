import { z } from "zod";
import { checkShape } from "#shared/protocol/messages";
import { replyTo } from "../../dialogue/replies.js";
import { SpokenError } from "../../dialogue/skills.js";
import { intentOf } from "../../dialogue/understanding.js";
import type { HomeAssistant } from "../home-assistant/home-assistant.js";
import { type Call, carriesCommand, hasTargets, lacksDomain, mayMeanDoor } from "../home-assistant/targets.js";
import { wordingFor } from "../home-assistant/wording.js";
import type { Services } from "../integration.js";

type Parts = Pick<Services, "settings" | "vocabulary">;

type Reply = [type: string, data: object];

const request = z.object({ text: z.string(), context: z.looseObject({ device_id: z.string().nullish() }).nullish() });

/** The answer to a text. Home Assistant runs the intents itself, so the guards for doors and areas apply first. */
export async function intentEvents(
  data: unknown,
  { vocabulary, settings }: Parts,
  homeAssistant?: HomeAssistant,
): Promise<Reply[]> {
  const { text, context } = checkShape(request, data);
  const intent = await intentOf(text, { trained: vocabulary.trained, intents: vocabulary.usualIntents });
  const { name } = intent.intent;
  if (!name || (!homeAssistant && lacksDomain(name, intent.slots))) return [["not-recognized", { context }]];
  const isUnchecked =
    carriesCommand(intent.slots) ||
    (!homeAssistant && mayMeanDoor(name, intent.slots) && (await needsWildcard(text, vocabulary)));
  if (isUnchecked && !settings["home-assistant.allow-unlocking"])
    return [["not-recognized", { text: wordingFor(settings["language.code"]).objections.guarded, context }]];
  const event = ({ name, data }: Call, speech: string | undefined): Reply => [
    "intent",
    {
      name,
      entities: Object.entries(data).map(([name, value]) => ({ name, value })),
      // Home Assistant would run a text with braces as a template.
      text: speech?.replace(/[{}]/g, ""),
      context,
    },
  ];
  const reply = replyTo({ ...intent, room: "" }, settings);
  const here = homeAssistant?.home?.areaOfDevice[context?.device_id ?? ""];
  try {
    const answer = await homeAssistant?.spokenIfFailed(name, () => homeAssistant.answerQuestion(intent, here));
    if (answer !== undefined) return [["handled", { text: answer, context }]];
    if (!homeAssistant || !hasTargets(name)) return [event({ name, data: intent.slots }, reply)];
    const plan = homeAssistant.plan(intent, here);
    const [first, ...more] = plan.together ? [plan.together] : plan.each;
    const events = [
      event(first, reply ?? homeAssistant.describe(name, plan)),
      ...more.map((call) => event(call, undefined)),
    ];
    return more.length > 0 ? [["intents-start", {}], ...events, ["intents-stop", {}]] : events;
  } catch (error) {
    if (error instanceof SpokenError) return [["not-recognized", { text: error.message, context }]];
    throw error;
  }
}

/** A wildcard can name any entity, where a list names only those that the user chose. */
async function needsWildcard(text: string, { trained, usualIntents }: Parts["vocabulary"]): Promise<boolean> {
  // The matcher tries no wildcards in a graph that lists none.
  const graph = Object.create(trained.graph, { wildcards: { value: new Map() } });
  return !(await intentOf(text, { trained: { ...trained, graph }, intents: usualIntents })).intent.name;
}
