// Finding vertices by a part of their names, ids or data.

import { identityOf, nameOf } from "./vertices.js";

/**
 * The vertices that match in any drawing, the best first, each with the `frame` at which that drawing stands
 * and the text that matched. Of one vertex's drawings, the nearest to the `moment` counts.
 */
export function findVertices(film, moment, query) {
  const wanted = plainText(query);
  const place = moment.leg.index + moment.part;
  const stands = film.legs
    .flatMap(({ index, ends, start, stop }) => [
      { end: ends[0], frame: start, distance: Math.abs(index - place) },
      { end: ends[1], frame: stop, distance: Math.abs(index + 1 - place) },
    ])
    .sort(
      (one, other) => one.distance - other.distance || (other.end === moment.end) - (one.end === moment.end),
    );
  const matches = new Map();
  for (const { end, frame } of wanted ? stands : []) {
    const columns = [end.captions, end.texts, end.ids, ...end.fields.map(([, values]) => values)];
    columns.forEach((column, order) => {
      plainColumn(column).forEach((text, vertex) => {
        const at = text.indexOf(wanted);
        if (at < 0 || matches.has(identityOf({ end, vertex }))) return;
        // The whole text, its start, a word's start, anywhere; and names before data.
        const closeness = text === wanted ? 0 : at === 0 ? 1 : text[at - 1] === " " ? 2 : 3;
        const rank = closeness + (order > 1 && closeness ? 4 : 0) + order / columns.length;
        matches.set(identityOf({ end, vertex }), { end, vertex, frame, rank, text: column[vertex] });
      });
    });
  }
  return [...matches.values()].sort((a, b) => a.rank - b.rank || nameOf(a).length - nameOf(b).length);
}

const plainColumns = new WeakMap();

function plainColumn(column) {
  if (!plainColumns.has(column)) plainColumns.set(column, column.map(plainText));
  return plainColumns.get(column);
}

/** Without case, accents or the underscores that Newick has for spaces. */
function plainText(text) {
  const bare = text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "");
  return bare
    .toLowerCase()
    .replace(/[\s_]+/g, " ")
    .trim();
}
