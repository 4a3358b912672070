import { z } from "zod";
import { causeOf, NetworkError } from "#shared/base/errors";
import { baseLanguage } from "#shared/language/language";
import { checkShape } from "#shared/protocol/messages";
import { milliseconds, type Settings } from "#shared/settings/schema";
import { type State, stateShape } from "./home.js";
import type { Address } from "./link.js";
import type { Call } from "./targets.js";

const responseShape = z.object({
  response_type: z.string(),
  speech: z.object({ plain: z.object({ speech: z.string().nullish() }).optional() }).nullish(),
  data: z.object({ code: z.string().optional(), failed: z.array(z.object({ name: z.string() })).optional() }).nullish(),
});

/** Home Assistant answered, but with an error. */
export class Refusal extends NetworkError {
  constructor(
    message: string,
    readonly status = 200,
  ) {
    super(message);
  }
}

/** A client of Home Assistant's REST API. It never retries, because a failed request may have had its effect. */
export class RestApi {
  constructor(
    private readonly address: Address,
    private readonly settings: Settings,
  ) {}

  /**
   * Runs an intent, and returns its spoken reply, if any. `isAssistant` limits it to the entities exposed to Assist.
   */
  async handle({ name, data }: Call, isAssistant: boolean): Promise<string | undefined> {
    const language = baseLanguage(this.settings["language.code"]);
    const body = { name, data, ...(isAssistant && { assistant: "conversation", language }) };
    const response = checkShape(responseShape, await this.request("api/intent/handle", body));
    const speech = response.speech?.plain?.speech || undefined;
    if (response.response_type === "error") throw new Refusal(speech ?? response.data?.code ?? "it failed");
    const failed = response.data?.failed ?? [];
    if (failed.length > 0) throw new Refusal(`it failed for ${failed.map((target) => target.name).join(", ")}`);
    return speech;
  }

  async ping(): Promise<void> {
    await this.request("api/");
  }

  async state(entityId: string): Promise<State> {
    return checkShape(stateShape, await this.request(`api/states/${encodeURIComponent(entityId)}`));
  }

  async fire(eventType: string, data: object): Promise<void> {
    await this.request(`api/events/${encodeURIComponent(eventType)}`, data);
  }

  private async request(path: string, body?: object): Promise<unknown> {
    const response = await fetch(new URL(path, this.address.url), {
      method: body ? "POST" : "GET",
      headers: { authorization: `Bearer ${this.address.token}`, "content-type": "application/json" },
      body: JSON.stringify(body),
      redirect: "error",
      signal: AbortSignal.timeout(milliseconds(this.settings, "limits.app-seconds")),
    }).catch((error) => {
      throw new NetworkError(causeOf(error.cause ?? error));
    });
    if (response.ok) return response.json();
    await response.body?.cancel();
    throw new Refusal(response.status === 401 ? "it refuses the token" : `status ${response.status}`, response.status);
  }
}
