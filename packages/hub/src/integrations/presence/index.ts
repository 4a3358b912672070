import { storageDirectory } from "#shared/base/stored-file";
import { markInUse } from "../../backup/presence.js";
import { defineIntegration } from "../integration.js";

/** Lets `earshot restore` see that this hub runs, so that it leaves the hub's folders alone. */
export default defineIntegration({
  name: "presence",
  needs: ["vocabulary"],
  start: ({ vocabulary: { trained } }) => markInUse([trained.profile.directory, storageDirectory(trained.profile)]),
});
