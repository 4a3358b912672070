import { isDeepStrictEqual } from "node:util";
import { causeOf, describeFault, SettingsError } from "#shared/base/errors";
import { baseLanguage } from "#shared/language/language";
import type { Intent } from "#shared/protocol/intent";
import type { IntentMessage } from "#shared/protocol/messages";
import { type Skill, SpokenError } from "../../dialogue/skills.js";
import { hermesIntent } from "../../hermes/intent.js";
import type { Services } from "../integration.js";
import { DoorGuard } from "./doors.js";
import type { Home } from "./home.js";
import { sentencesFor } from "./house-sentences.js";
import { followHome } from "./link.js";
import { languageNotices } from "./notices.js";
import { Refusal, RestApi } from "./rest.js";
import { type Call, carriesCommand, hasTargets, type Plan, planFor } from "./targets.js";
import {
  describeAction,
  describeState,
  describeTemperature,
  describeTime,
  type Wording,
  wordingFor,
} from "./wording.js";

type Parts = Pick<Services, "settings" | "log" | "vocabulary" | "events">;

const QUESTIONS = ["HassGetState", "HassClimateGetTemperature", "HassGetCurrentTime"];

/** Makes the entities that Home Assistant exposes into sentences, and runs their intents there. */
export class HomeAssistant implements Skill {
  home?: Home;
  private readonly rest: RestApi;
  private readonly guard?: DoorGuard;
  private readonly wording: Wording;
  private readonly stopping = new AbortController();
  /** The home whose names are trained, or being trained. Commands always follow `home`, which says what is exposed. */
  private trainedHome?: Home;
  private reported = new Set<string>();

  constructor(
    private readonly parts: Parts,
    url: string,
  ) {
    const { settings, log, events, vocabulary } = parts;
    const token = settings["home-assistant.token"];
    if (!token)
      throw new SettingsError(
        "home-assistant.url is set without home-assistant.token. Make a long-lived token in your Home Assistant profile.",
      );
    const address = { url: new URL(url.replace(/\/*$/, "/")), token };
    this.rest = new RestApi(address, settings);
    const language = baseLanguage(settings["language.code"]);
    this.wording = wordingFor(language);
    this.guard = settings["home-assistant.allow-unlocking"] ? undefined : new DoorGuard(language);
    for (const notice of languageNotices(vocabulary.trained.profile)) log.warn(describeFault(notice));
    void followHome(address, (home) => this.use(home), log, this.stopping.signal);
    // An edit of the profile may have removed what kept the names from being trained.
    vocabulary.on("change", () => this.home && !this.trainedHome && void this.use(this.home));
    if (settings["home-assistant.events"]) events.on("intent", (intent) => this.fire(intent));
  }

  takes({ intent: { name } }: Intent): boolean {
    const { vocabulary, settings } = this.parts;
    return (
      /^Hass[A-Z]/.test(name) ||
      vocabulary.trained.sentences.hassilIntents.has(name) ||
      settings["home-assistant.intents"].includes(name)
    );
  }

  async answer(message: IntentMessage): Promise<string | undefined> {
    const { name } = message.intent;
    const here = message.room;
    return this.spokenIfFailed(name, async () => {
      const known = await this.answerQuestion(message, here);
      if (known !== undefined) return known;
      if (this.guard && carriesCommand(message.slots)) throw new SpokenError(this.wording.objections.guarded);
      if (!hasTargets(name)) return this.run({ name, data: message.slots });
      const plan = this.plan(message, here);
      await (plan.together ? this.runTogether(plan.together, plan) : this.runEach(plan));
      return this.describe(name, plan);
    });
  }

  /** Undefined if the intent is no question. Earshot words the answer, because Home Assistant's intents give no text. */
  async answerQuestion(intent: Intent, here: string | undefined): Promise<string | undefined> {
    const { wording, rest } = this;
    const { name } = intent.intent;
    if (!QUESTIONS.includes(name)) return undefined;
    if (name === "HassGetCurrentTime") return describeTime(new Date(), wording);
    const { entities } = this.plan(intent, here);
    const asked = entities
      .toSorted((a, b) => a.domain.localeCompare(b.domain))
      .slice(0, name === "HassGetState" ? 10 : 1);
    const answers = asked.map(async (entity) => {
      const state = await rest.state(entity.id);
      const degrees = Number(state.attributes.current_temperature ?? state.state);
      return name === "HassGetState" || Number.isNaN(degrees)
        ? describeState(entity, state, wording)
        : describeTemperature(degrees, wording);
    });
    return (await Promise.all(answers)).join(" ");
  }

  /** Finds the entities that a command means. Throws a SpokenError if the command must not be run. */
  plan({ intent, slots }: Intent, here: string | undefined): Plan {
    const plan = this.home
      ? planFor({ intent: intent.name, slots, here, guard: this.guard }, this.home)
      : "unreachable";
    if (typeof plan === "string") throw new SpokenError(this.wording.objections[plan]);
    return plan;
  }

  describe(intent: string, { entities }: Plan): string {
    return describeAction(intent, entities, this.wording);
  }

  async spokenIfFailed<Result>(intent: string, work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof SpokenError) throw error;
      this.parts.log.warn(`Home Assistant did not run ${intent}: ${causeOf(error).slice(0, 500)}`);
      throw new SpokenError(this.wording.objections[error instanceof Refusal ? "failed" : "unreachable"]);
    }
  }

  close(): void {
    this.stopping.abort();
  }

  /** An older release refuses the key `assistant`, before it does anything. */
  private async run(
    call: Call,
    onOlder = (): Promise<string | undefined> => this.rest.handle(call, false),
  ): Promise<string | undefined> {
    try {
      return await this.rest.handle(call, true);
    } catch (error) {
      if (error instanceof Refusal && error.status === 400) return onOlder();
      throw error;
    }
  }

  /** An older release would include entities that are not exposed, so it gets one call for each entity. */
  private runTogether(call: Call, plan: Plan): Promise<unknown> {
    return this.run(call, () => this.runEach(plan));
  }

  private async runEach({ each }: Plan): Promise<undefined> {
    await Promise.all(each.map((call) => this.run(call)));
  }

  private async use(home: Home): Promise<void> {
    const { vocabulary, settings, log } = this.parts;
    this.home = home;
    if (isDeepStrictEqual(home, this.trainedHome)) return;
    this.trainedHome = home;
    const { set, skipped } = sentencesFor(home, settings);
    for (const name of skipped.filter((each) => !this.reported.has(each)))
      log.warn(`The name ${name} cannot be said, and is skipped. Give it an alias in Home Assistant.`);
    this.reported = new Set(skipped);
    await vocabulary.setSentences("Home Assistant", set).then(
      () => log.info(`Home Assistant exposes ${home.entities.length} entities, in ${home.areas.length} areas.`),
      (error) => {
        if (this.trainedHome === home) this.trainedHome = undefined;
        if (!this.stopping.signal.aborted) log.warn(`Cannot use Home Assistant's names: ${causeOf(error)}`);
      },
    );
  }

  private fire(message: IntentMessage): void {
    const { intent, slots, entities, text, raw_text, site_id, session_id, id } = message;
    const data = {
      ...slots,
      ...Object.fromEntries(entities.map(({ entity, raw_value }) => [`${entity}_raw_value`, raw_value])),
      _text: text,
      _raw_text: raw_text,
      _site_id: site_id,
      _intent: hermesIntent(message, { siteId: site_id, sessionId: session_id, id }),
    };
    this.rest
      .fire(`rhasspy_${intent.name}`, data)
      .catch((error) => this.parts.log.warn(`Home Assistant did not take rhasspy_${intent.name}: ${causeOf(error)}`));
  }
}
