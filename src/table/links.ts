import * as z from "zod";
import { ElsewiseError, quote } from "../core/errors.ts";
import { fields } from "../core/validate.ts";
import { kindOf } from "./feature.ts";
import type { RowCodec } from "./row-codec.ts";

export const MAX_LINKS = 64;

const linkSchema = fields({
  feature: z.string(),
  atMost: z.string().optional().describe("A feature that it may not end above, if either of them changes"),
  raises: z.string().optional().describe("A feature that must rise when it does"),
  by: z.number().positive().optional().describe("How far that one rises for each unit or step; 1 by default"),
}).meta({ id: "Link" });

/** Rules that tie two features together. */
export const linksSchema = z.array(linkSchema).max(MAX_LINKS);

export type FeatureLink = z.infer<typeof linkSchema>;

/** Refuses links that are incomplete, or that tie features which cannot be compared. */
export function checkLinks(links: readonly FeatureLink[], codec: RowCodec): void {
  links.forEach((link, i) => {
    const { feature, atMost, raises, by } = link;
    const other = atMost ?? raises;
    const refuse = (key: string, message: string): ElsewiseError =>
      new ElsewiseError("invalid-request", `links.${i}.${key}`, message);
    if (other === undefined || (atMost !== undefined && raises !== undefined)) {
      throw refuse("feature", `The link on ${quote(feature)} must have one of "atMost" and "raises".`);
    }
    if (atMost !== undefined && by !== undefined) {
      throw refuse("by", `The link on ${quote(feature)} has "by", which goes only with "raises". Drop it.`);
    }
    const rule = atMost === undefined ? "raises" : "atMost";
    if (other === feature) throw refuse(rule, `${quote(feature)} is linked to itself. Name another feature.`);
    for (const [key, name] of Object.entries({ feature, [rule]: other })) {
      const kind = kindOf(codec.features[codec.indexOf(name, `links.${i}.${key}`)]);
      if (kind === "a number" || (kind === "an ordered category" && rule === "raises")) continue;
      const usable = rule === "raises" ? "numbers and ordered categories" : "numbers";
      throw refuse(key, `${quote(name)} is ${kind}, and ${quote(rule)} links only ${usable}.`);
    }
  });
}

export function describeLink({ feature, atMost, raises, by = 1 }: FeatureLink): string {
  if (raises === undefined) return `${feature} may not end above ${atMost}`;
  return `${raises} must rise by ${by} for each 1 that ${feature} rises`;
}
