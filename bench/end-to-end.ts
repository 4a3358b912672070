// npm run bench:end-to-end -- CORPUS
import { measureSpokenOrders } from "./parts/spoken-orders.js";
import { withCorpus } from "./support/main.js";
import { table } from "./support/report.js";

const [ORDERS, LEAST_RIGHT] = [20, 16];

await withCorpus(async (corpus) => {
  const { rows, right } = await measureSpokenOrders(corpus, ORDERS);
  console.log(table(rows));
  if (right < LEAST_RIGHT) process.exitCode = 1;
});
