import { existsSync, readFileSync } from "node:fs";
import { type Fault, ProfileError } from "#shared/base/errors";
import { packageFile } from "#shared/base/package-file";
import { baseLanguage } from "#shared/language/language";
import { type Definitions, type HassilDocument, type HassilFile, type HassilList, readHassil } from "./document.js";

/** A file of assets/home-assistant, if there is one of that name. */
export function shippedHassil(name: string): HassilFile[] {
  const file = packageFile(`assets/home-assistant/${name}.yaml`);
  return existsSync(file) ? [{ file, text: readFileSync(file, "utf8") }] : [];
}

/** The rules, lists and skip words that Home Assistant gives to every file of a language. */
export function readStock(code: string): HassilDocument {
  const faults: Fault[] = [];
  const files = [...shippedHassil("stock"), ...shippedHassil(`stock-${baseLanguage(code)}`)];
  const stock = readHassil(files, code, { faults, notices: faults });
  if (faults.length > 0) throw new ProfileError(faults);
  return stock;
}

/** The user's rule replaces the stock rule of its name. The user's list extends a stock list of the same kind. */
export function overStock(own: Definitions, stock: Definitions): Definitions {
  const extended = (list: HassilList, base?: HassilList): HassilList => ({
    ...list,
    values: list.values?.concat(base?.values ?? []),
    range: list.range && { ...base?.range, ...list.range },
  });
  const lists = [...own.lists].map(([name, list]) => [name, extended(list, stock.lists.get(name))] as const);
  return { rules: new Map([...stock.rules, ...own.rules]), lists: new Map([...stock.lists, ...lists]) };
}
