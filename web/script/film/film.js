// The film that web/packing.py packed, and all that decides its picture at one frame.

import { restoredKeyframes } from "./keyframes.js";
import { betweenRows, clamp, placeAmong } from "./tracks.js";

const EASINGS = {
  linear: (part) => part,
  in: (part) => 1 - Math.cos((part * Math.PI) / 2),
  out: (part) => Math.sin((part * Math.PI) / 2),
  both: (part) => (1 - Math.cos(part * Math.PI)) / 2,
};

/** Completes an unarchived film. It gains `legs`, and `rests`: the frames at which each drawing stands. */
export function openFilm(film) {
  film.legs = [];
  for (const clip of film.clips) {
    clip.keyframes = restoredKeyframes(clip.keyframes, clip.keys.length);
    clip.frames = clip.keys.map((key) => key.frame);
    for (const end of clip.ends) {
      for (const name of ["ids", "captions", "texts", "marks"]) end[name] = film.columns[end[name]];
      end.fields = end.fields.map(([field, column]) => [field, film.columns[column]]);
    }
    clip.spans.forEach(([first, last], at) => {
      const [start, stop] = [clip.frames[first], clip.frames[last]];
      film.legs.push({ clip, index: film.legs.length, start, stop, ends: clip.ends.slice(at, at + 2) });
    });
  }
  film.rests = [film.legs[0].start, ...film.legs.map((leg) => leg.stop)];
  return film;
}

/** `part` is how much of its leg's time has passed, and `end` is the nearer drawing. */
export function momentAt(film, frame) {
  const leg = film.legs.findLast(({ start }) => start < frame) ?? film.legs[0];
  const { clip } = leg;
  const place = placeAmong(clip.frames, Math.min(frame, leg.stop));
  const key = Math.floor(place);
  const progress = key + EASINGS[clip.keys[key].easing](place - key);
  const part = leg.stop > leg.start ? clamp((frame - leg.start) / (leg.stop - leg.start), 0, 1) : 0;
  const { frames, locations, angles } = film.shot;
  const shot = placeAmong(frames, frame);
  return {
    leg,
    clip,
    part,
    progress,
    end: leg.ends[part < 0.5 ? 0 : 1],
    positions: betweenRows(clip.keyframes, clip.keys.length, progress),
    location: betweenRows(locations, frames.length, shot),
    angles: betweenRows(angles, frames.length, shot),
  };
}
