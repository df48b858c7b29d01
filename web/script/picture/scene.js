// One moment as the viewer sees it.

import { Projection } from "./projection.js";

// Zooming in widens branches up to this many pixels. Beyond, they take only this power of the zoom, so that
// room opens between them.
const WIDE_ENOUGH = 2.5;
const FURTHER_WIDENING = 0.2;

/** `seen` has a row for each point: its pixel's x and y, and the pixels for one unit there. */
export function sceneOf(film, moment, fit, view) {
  const projection = new Projection(film, moment, fit, view);
  const width = film.branchWidth * projection.scale;
  const enough = Math.max(width / view.zoom, WIDE_ENOUGH);
  const slimness = Math.min((enough / width) ** (1 - FURTHER_WIDENING), 1);
  return {
    ...moment,
    film,
    projection,
    seen: projection.project(moment.positions),
    // A factor for all radii.
    slimness,
    // How much wider the zoom has made the branches. A flat line stays flat all the same.
    widening: slimness * view.zoom,
    // In pixels. Smaller names are enlarged to this.
    smallestName: fit.smallestName,
  };
}
