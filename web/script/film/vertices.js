// The vertices of the film's trees. One is given as { end, vertex }: a drawing, and an index into its arrays.

import { partShown } from "./tracks.js";

export const pointOf = ({ end, vertex }) => end.points[vertex];
export const identityOf = ({ end, vertex }) => end.identities[vertex];

export function nameOf({ end, vertex }) {
  return end.captions[vertex] || end.texts[vertex] || end.ids[vertex];
}

/** The two drawings of the moment's leg, the nearer first. */
export function endsAt({ leg, end }) {
  return leg.ends[0] === end ? leg.ends : [end, leg.ends[0]];
}

export function isPresent({ clip, progress }, point) {
  return partShown(clip.nodeLifetimes, point, progress) > 0.5;
}

/** The vertex whose entry in an end's array `key` is `value`, if it is there at this moment. */
export function vertexWith(moment, key, value) {
  for (const end of endsAt(moment)) {
    const vertex = end[key].indexOf(value);
    if (vertex >= 0 && isPresent(moment, end.points[vertex])) return { end, vertex };
  }
  return null;
}

/** The vertices above one, from the root down. */
export function ancestorsOf({ end, vertex }) {
  const ancestors = [];
  for (let above = end.parents[vertex]; above >= 0; above = end.parents[above]) {
    ancestors.push({ end, vertex: above });
  }
  return ancestors.reverse();
}

/** The segments and the points from a vertex up to the root. */
export function pathToRoot({ segments }, found) {
  const { upward } = found.end;
  let point = pointOf(found);
  const path = { segments: new Set(), points: new Set([point]) };
  for (let segment = upward[point]; segment >= 0; segment = upward[point]) {
    point = segments[2 * segment] + segments[2 * segment + 1] - point;
    path.segments.add(segment);
    path.points.add(point);
  }
  return path;
}
