import { pluralise } from "../../indexer/build/wording.js";
import { OlimError } from "../../indexer/errors.js";
import { placeId } from "../../indexer/store/places.js";
import { text } from "../query/parameters.js";
import { ANCHOR_PARAMETERS, readAnchor } from "../query/request.js";
import { readThenWrite } from "../search/corpus.js";
import { fieldKey } from "../store/catalogue.js";
import { rewriteSavedSearches } from "../store/saved-searches.js";
import {
  deleteUserTag,
  renameUserTag,
  taggedPlaces,
  tagPlace,
  untagPlace,
  userTagId,
  userTagNamed,
} from "../store/user-tags.js";
import { type Change, change, checkedName } from "./change.js";
import { quoteAnchor } from "./quote.js";

const tag = text("the tag", "name");
const onHit = { tag, document: text("the hit's document", "name"), ...ANCHOR_PARAMETERS };

export const TAG_CHANGES: Record<string, Change> = {
  "tags/add": change({
    summary: "Tag a hit, or only make the tag if no hit is given",
    parameters: onHit,
    apply(corpus, given, values) {
      const [name, anchor] = [checkedName(given.tag, "tag"), readAnchor(values)];
      return readThenWrite(
        corpus,
        async (snapshot) => anchor && quoteAnchor(snapshot, anchor),
        ({ db }, quotation) => {
          const id = userTagId(db, name);
          if (!quotation) return { changed: 0, message: `Made the tag "${name}".` };
          return {
            changed: Number(tagPlace(db, placeId(db, quotation), id)),
            message: `Tagged "${quotation.text}" as "${name}".`,
          };
        },
      );
    },
  }),

  "tags/remove": change({
    summary: "Take a tag off a hit",
    parameters: onHit,
    apply: (corpus, given, values) =>
      corpus.write(({ db, catalogue }) => {
        const [{ id, name }, anchor] = [userTagNamed(db, checkedName(given.tag, "tag")), readAnchor(values)];
        if (!anchor) throw new OlimError("bad_option", 'Say which hit, with "document", "at" and "width".');
        const names = [anchor.document, catalogue.currentName(anchor.document)];
        const changed = taggedPlaces(db)
          .filter(({ document, at, width }) => names.includes(document) && at === anchor.at && width === anchor.width)
          .filter((place) => untagPlace(db, place.id, id)).length;
        return { changed, message: `Took "${name}" off ${pluralise(changed, "hit")}.` };
      }),
  }),

  "tags/rename": change({
    summary: "Rename a tag, or merge it into another",
    parameters: { tag, to: text("its new name", "name") },
    apply: (corpus, given) =>
      corpus.write((snapshot) => {
        const [{ id, name }, to] = [
          userTagNamed(snapshot.db, checkedName(given.tag, "tag")),
          checkedName(given.to, "tag"),
        ];
        const changed = taggedPlaces(snapshot.db).filter(({ tags }) => tags.includes(name)).length;
        renameUserTag(snapshot.db, id, to);
        rewriteSavedSearches(snapshot, ["tag"], (value) => (fieldKey(value) === fieldKey(name) ? to : value));
        return { changed, message: `The tag "${name}" is now "${to}".` };
      }),
  }),

  "tags/delete": change({
    summary: "Delete a tag, and take it off every hit",
    parameters: { tag },
    apply: (corpus, given) =>
      corpus.write(({ db }) => {
        const { id, name } = userTagNamed(db, checkedName(given.tag, "tag"));
        const changed = deleteUserTag(db, id);
        return { changed, message: `Deleted the tag "${name}", which ${pluralise(changed, "hit")} had.` };
      }),
  }),
};
