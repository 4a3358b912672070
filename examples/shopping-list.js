// A voice app. With a hub running: node shopping-list.js [URL]
// To run a copy in a folder of your own, set that folder up as docs/skills.md says.
import { startApp } from "earshot";

const list = new Set();

await startApp({
  name: "shopping",
  url: process.argv[2],
  slots: { Item: ["milk", "bread", "eggs", "butter", "coffee", "apples", "bananas"] },
  intents: {
    Add: {
      samples: ["(add|put) {Item} (to|on) the shopping list"],
      run({ Item }) {
        if (list.has(Item)) throw new Error(`You have ${Item} on the list already.`);
        list.add(Item);
        return `I have added ${Item}.`;
      },
    },
    Read: {
      samples: ["what is on the shopping list", "read the shopping list"],
      run: () => (list.size > 0 ? new Intl.ListFormat("en").format(list) : "The list is empty."),
    },
  },
});
console.error('Say "computer, add milk to the shopping list".');
