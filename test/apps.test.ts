import { once } from "node:events";
import { startApp } from "earshot";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { packageFile } from "#shared/base/package-file";
import { spoken } from "./support/audio.js";
import { TestHouse } from "./support/house.js";
import { earshot, freePort, Program, until } from "./support/processes.js";

const house = (await TestHouse.start(["-s", "limits.app-seconds", "1"])).confirmSounds();
const [url] = await house.hub.logged(/ws:\S+/);

const kettle = (change = {}) => ({
  interactionModel: {
    languageModel: {
      invocationName: "kettle",
      intents: [
        {
          name: "Brew",
          samples: ["(make|brew) (some|) {Drink}.", "brew {Cups} cup(s|) of {Drink}", "tell the kettle {Note}"],
          slots: [
            { name: "Drink", type: "DrinkType" },
            { name: "Cups", type: "Pia.Number" },
            { name: "Note", type: "Pia.Text" },
          ],
        },
      ],
      types: [
        {
          name: "DrinkType",
          values: [
            { id: "t", name: { value: "tea", synonyms: ["(chai|green tea)"] } },
            { id: "c", name: { value: "coffee", synonyms: ["espresso"] } },
          ],
        },
      ],
      ...change,
    },
  },
});

/** An app that knows nothing but the wire protocol. */
async function rawApp() {
  const socket = new WebSocket(url);
  const received = [];
  socket.on("message", (bytes) => received.push(JSON.parse(bytes)));
  await once(socket, "open");
  onTestFinished(() => socket.close());
  const send = (message) => socket.send(typeof message === "string" ? message : JSON.stringify(message));
  const next = () =>
    until(
      () => received.shift(),
      () => "a message",
    );
  return { socket, send, next };
}

afterAll(() => house.stop());

test("an app registers, answers, fails, falls silent and leaves", async () => {
  const { socket, send, next } = await rawApp();
  send({ id: 0, path: "registerApp", arg: kettle() });
  expect(await next()).toEqual({ id: 0, success: true });
  await house.hub.logged(/the app kettle.*cannot hear a wildcard.*download-profile/);
  const exchange = async (site, text, answer) => {
    const reply = house.replyTo(site, await spoken(text));
    const call = await next();
    if (answer) send({ id: call.id, ...answer });
    return [call.path, call.arg.args, call.arg.lang, await reply];
  };
  expect(
    await exchange("kitchen", "Make some green tea.", { success: true, result: { responseText: "Brewing." } }),
  ).toEqual(["kettle/Brew", { Drink: "t" }, "en", "Brewing."]);
  expect(await exchange("den", "Brew three cups of espresso.", { success: true, result: "Three." })).toEqual([
    "kettle/Brew",
    { Drink: "c", Cups: 3 },
    "en",
    "Three.",
  ]);
  expect((await exchange("den", "Make coffee.", { success: false, message: "No water.", code: "dry" }))[3]).toBe(
    "No water.",
  );
  expect((await exchange("den", "Make coffee."))[3]).toBe("The app kettle does not answer.");
  socket.close();
  await house.hub.logged(/The app kettle has left/);
  expect(await house.command("den", await spoken("Make some coffee."))).toHaveProperty("reason");
});

test.each([
  [{}, "interactionModel"],
  [kettle({ invocationName: "a/#" }), "invocationName: must be"],
  [kettle({ types: [] }), 'there is no type "DrinkType"'],
  [kettle({ intents: [{ name: "A", samples: ["make {Drink}"] }] }), "uses {Drink}"],
  [kettle({ intents: [{ name: "A", samples: ["make (tea|coffee"] }] }), 'stray "("'],
  [kettle({ intents: [] }), "no sample"],
])("a faulty registration is told its cause (%#)", async (arg, cause) => {
  const { send, next } = await rawApp();
  send({ id: 7, path: "registerApp", arg });
  expect(await next()).toEqual({
    id: 7,
    success: false,
    code: "bad-registration",
    message: expect.stringContaining(cause),
  });
});

test("other wrong messages are answered, and one that is too large closes the socket", async () => {
  const { socket, send, next } = await rawApp();
  send("{");
  expect(await next()).toMatchObject({ id: null, success: false });
  send({ id: 1, path: "notify" });
  expect((await next()).message).toMatch(/^404 /);
  send("x".repeat(2 ** 20 + 1));
  await once(socket, "close");
  await house.hub.logged(/limits\.websocket-bytes/);
});

test("a web page from elsewhere cannot be an app", async () => {
  for (const options of [
    { origin: "http://elsewhere.example" },
    { origin: "http://rebound.example", headers: { host: "rebound.example" } },
  ])
    await expect(once(new WebSocket(url, options), "open")).rejects.toThrow("403");
});

test("the example app works", async () => {
  const app = new Program(process.execPath, [packageFile("examples/shopping-list.js"), url]);
  await app.logged(/Say/);
  const add = await spoken("Add milk to the shopping list.");
  expect([await house.replyTo("hall", add), await house.replyTo("hall", add)]).toEqual([
    "I have added milk.",
    "You have milk on the list already.",
  ]);
  await app.stop();
});

test("the library's app needs the password, and comes back after a restart of the hub", async () => {
  const env = { EARSHOT_APPS_PORT: String(await freePort()), EARSHOT_APPS_PASSWORD: "secret" };
  const first = await TestHouse.start([], env);
  const options = {
    name: "dice",
    url: `ws://127.0.0.1:${env.EARSHOT_APPS_PORT}`,
    slots: { Sides: "number" },
    intents: {
      Roll: { samples: ["roll a die with {Sides} sides"], run: ({ Sides }, { room }) => `${Sides} in the ${room}` },
    },
  };
  await expect(startApp(options)).rejects.toThrow("401");
  const app = await startApp({ ...options, password: "secret" });
  await first.stop();
  const second = (await TestHouse.start([], env)).confirmSounds();
  await second.hub.logged(/The app dice has joined/);
  expect(await second.replyTo("den", await spoken("Roll a die with twenty sides."))).toBe("20 in the den");
  app.stop();
  await second.stop();
});

test("the port is not opened to the network without a password", async () => {
  const { code, stderr } = await earshot(["hub", "--mqtt-port", "0", "-s", "apps.bind", "0.0.0.0"]).finish();
  expect([code, stderr]).toEqual([1, expect.stringContaining("Set apps.password")]);
});

test("Pia's Text and Location are free words, and its DateTime is a Date as JSON writes it", async () => {
  const { send, next } = await rawApp();
  const slots = Object.entries({ What: "Text", Where: "Location", When: "DateTime", Tongue: "Language" }).map(
    ([name, type]) => ({ name, type: `Pia.${type}` }),
  );
  const samples = ["remind me to {What} in {Where} {When}", "speak {Tongue}", "{What}"];
  send({
    id: 0,
    path: "registerApp",
    arg: kettle({ invocationName: "diary", intents: [{ name: "Add", samples, slots }] }),
  });
  expect(await next()).toEqual({ id: 0, success: true });
  await house.hub.logged(/"speak \{Tongue\}" is skipped/);
  await house.hub.logged(/"\{What\}" has only free words/);
  // The built-in reminders have these words too, and must give way.
  const asked = house.http(
    "text-to-intent?act=true&siteId=hall",
    "remind me to buy tea in New York on May 3rd at 7 pm",
  );
  const { id, arg } = await next();
  send({ id, success: true });
  await asked;
  const when = new Date(arg.args.When);
  expect(arg.args).toEqual({ What: "buy tea", Where: "New York", When: when.toJSON() });
  expect([when.getMonth(), when.getDate(), when.getHours()]).toEqual([4, 3, 19]);
});
