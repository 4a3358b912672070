import { spoken } from "../../test/support/audio.js";
import { HomeAssistantStandIn } from "../../test/support/home-assistant.js";
import { TestHouse } from "../../test/support/house.js";
import { folderWith } from "../../test/support/processes.js";
import type { Row } from "../support/report.js";

const PLACES =
  "attic basement porch garden office nursery laundry pantry hallway landing balcony cellar studio library terrace workshop lounge patio shed gym".split(
    " ",
  );
/** The dictionary lacks the last two, as it lacks some names in every house. */
const SPOTS = ["left", "right", "main", "tradfri", "sonoff"];
const THINGS = {
  lamp: "light",
  spotlight: "light",
  chandelier: "light",
  strip: "light",
  plug: "switch",
  heater: "switch",
  ventilator: "fan",
  blind: "cover",
  speaker: "media_player",
  humidity: "sensor",
};

/** From the start of a hub, with an empty cache, until it listens for 1,000 entities. */
export async function measureLargeHome(): Promise<Row[]> {
  const attributes = { supported_features: 63, supported_color_modes: ["hs"] };
  const entities = PLACES.flatMap((place) =>
    SPOTS.flatMap((spot) =>
      Object.entries(THINGS).map(([thing, domain]) => ({
        id: `${domain}.${place}_${spot}_${thing}`,
        name: `${place} ${spot} ${thing}`,
        attributes,
      })),
    ),
  );
  const home = new HomeAssistantStandIn(entities);
  const flags = await home.start();
  const started = performance.now();
  const house = (await TestHouse.start(flags, { XDG_CACHE_HOME: folderWith() })).confirmSounds();
  await house.hub.logged(/exposes 1000 entities/);
  const seconds = (performance.now() - started) / 1000;
  const asked = entities.filter(({ id }) => /^(light|switch|fan)/.test(id)).filter((_, index) => index % 23 === 0);
  let right = 0;
  for (const { id, name } of asked) {
    await house.replyTo("bench", await spoken(`Turn off the ${name}.`));
    right += Number(home.deeds.splice(0).join() === `HassTurnOff ${id}`);
  }
  await house.stop();
  home.close();
  return [
    {
      what: "From the hub's start until it listens for 1,000 entities",
      target: "5 s",
      earshot: `${seconds.toFixed(1)} s`,
    },
    { what: "… commands that then reach the right one (synthetic voice)", earshot: `${right} of ${asked.length}` },
  ];
}
