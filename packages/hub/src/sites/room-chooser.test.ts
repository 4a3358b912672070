import { expect, onTestFinished, test } from "vitest";
import { RoomChooser } from "./room-chooser.js";

const heardAt = (quality) => ({ quality, frameCount: 200, similarity: () => 1 });

function twoRooms() {
  const chooser = new RoomChooser({ all: ["den", "hall"].map((id) => ({ id, isOnline: true })) });
  onTestFinished(() => chooser.close());
  const [near, far] = [heardAt(30), heardAt(20)];
  chooser.enter("den", near);
  chooser.enter("hall", far);
  return { chooser, near, far };
}

test("the nearer room acts", async () => {
  const { chooser, near, far } = twoRooms();
  expect(await Promise.all([chooser.isBest(near, "lamp on"), chooser.isBest(far, "lamp on")])).toEqual([true, false]);
});

test("the farther room acts if the nearer one is cancelled while it waits", async () => {
  const { chooser, near, far } = twoRooms();
  const nearVerdict = chooser.isBest(near, "lamp on");
  chooser.withdraw(near);
  expect(await Promise.all([nearVerdict, chooser.isBest(far, "lamp on")])).toEqual([false, true]);
});
