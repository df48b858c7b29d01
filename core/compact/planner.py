"""Turns drafts into certified morphs, and keeps the first that is good or else the best."""

from dataclasses import replace

import numpy as np

from ..arrays import LARGEST_EXACT_FLOAT, Coordinates, Floats, exact_array
from ..certify import certifying
from ..certify.frames import Frames
from ..drawing import Drawing
from ..errors import InputError
from ..morph import Morph, Step
from ..work import Work, portion
from .airing import keeping_distance
from .attempts import LEAST_FLOOR, TOO_NEAR, finding_conflicts, planning_large_attempts, small_attempts
from .course import straight_course, swinging_course, swings
from .ends import Ends, measuring_ends
from .lifting import lifting

# The clearance figure that ends the search at once, and the one that ends it after a second try.
GOOD_CLEARANCE = 0.45
FAIR_CLEARANCE = 0.3
MOST_TRAVEL = 4.8
# Once one attempt has been certified, at most this many more are made to better it.
RETRIES = 4
# Coordinates beyond 2 ** this cannot be planned with in floats.
LARGEST_EXPONENT = 1000


def compact_morph(source: Drawing, target: Drawing, *, crossed_ends: bool = False) -> Work[Morph]:
    """A short certified morph that starts and ends exactly in the two drawings.

    With `crossed_ends` a drawing may touch itself, and nothing touches strictly between the ends.
    """
    choice = _Choice(source, target, crossed_ends)
    if len(source) == 1 or (not crossed_ends and np.array_equal(source.positions, target.positions)):
        return (yield from choice.certified(choice.drawings.keyframes))
    ends = yield from portion(measuring_ends(source, choice.drawings), 0.0, 0.05, "Measuring the drawings")
    if choice.drawings.exponent < LARGEST_EXPONENT and (ends.clearance or crossed_ends):
        yield from _searching(ends, choice)
    if choice.best is not None:
        return choice.best
    if crossed_ends:
        raise InputError(
            "No morph was found for these drawings, which cross themselves. "
            "Lay the crossing one out afresh, with --from LAYOUT or --to LAYOUT."
        )
    return (yield from _last_resort(source, target))


def _searching(ends: Ends, choice: "_Choice") -> Work[None]:
    straight = straight_course(ends, 1)
    conflicts = yield from portion(finding_conflicts(ends, straight), 0.05, 0.1)
    if conflicts is not None and (conflicts.distance > TOO_NEAR * conflicts.room).all():
        yield from portion(choice.considering(ends, straight), 0.1, 0.15)
        if choice.rating >= GOOD_CLEARANCE:
            return
    if ends.still.mean() < LEAST_FLOOR:
        swinging = swinging_course(ends, 4, swings(ends))
        if (yield from portion(keeping_distance(ends, swinging), 0.15, 0.15)):
            yield from portion(choice.considering(ends, swinging), 0.15, 0.2)

    # Nobody knows how many attempts it will take, so each reports most of the progress that is left.
    done, tries = 0.2, 0
    for is_small in (True, False):
        if choice.rating >= (FAIR_CLEARANCE if tries else GOOD_CLEARANCE):
            return
        attempts = (
            small_attempts(ends, conflicts)
            if is_small
            else (yield from portion(planning_large_attempts(ends), done, done))
        )
        tries = 0
        for attempt in attempts:
            attempt = attempt._replace(tallness=max(attempt.tallness, 1 + 0.7 * tries))
            draft = yield from portion(lifting(ends, attempt), done, done + (1 - done) * 0.6)
            if draft is None:
                continue
            yield from portion(
                choice.considering(ends, draft), done + (1 - done) * 0.6, done + (1 - done) * 0.8
            )
            done += (1 - done) * 0.8
            if choice.best is not None:
                tries += 1
                if (
                    choice.rating >= (GOOD_CLEARANCE if tries == 1 else FAIR_CLEARANCE)
                    or ends.effort.is_spent
                ):
                    return
                if tries > RETRIES:
                    break


def _last_resort(source: Drawing, target: Drawing) -> Work[Morph]:
    from ..grid import grid_morph
    from ..grid.thinning import thinned

    morph = yield from portion(grid_morph(source, target, "tradeoff", stretch="least"), 0.0, 0.5)
    morph = yield from portion(thinned(morph), 0.5, 1.0)
    note = (
        "The compact planner found no short morph. This is the paper's trade-off algorithm, "
        f"thinned to {len(morph.steps)} steps: it is certified, but wide, and its branches pass very close."
    )
    return replace(morph, notes=(*morph.notes, note))


class _Choice:
    """The best certified morph so far."""

    def __init__(self, source: Drawing, target: Drawing, crossed_ends: bool) -> None:
        self._tree = source
        self._crossed_ends = crossed_ends
        self.drawings = Frames(_joined(source.in_space()[None], target.in_space()[None]))
        self.best: Morph | None = None
        # The clearance figure, marked down for too much travel.
        self.rating = -1.0

    def considering(self, ends: Ends, draft: Floats) -> Work[None]:
        """Keep `draft` if the certifier passes it and it is the best yet."""
        lengths = np.linalg.norm(np.diff(draft, axis=1), axis=0).sum(axis=1)
        moving = np.flatnonzero(lengths > 0)
        between = np.ldexp(draft[:, moving[:-1] + 1].transpose(1, 2, 0), self.drawings.exponent)
        source, target = self.drawings.keyframes[:1], self.drawings.keyframes[1:]
        shares = lengths[moving] / lengths.sum() if len(moving) else np.ones(1)
        morph = yield from self.certified(_joined(source, between, target), shares.tolist())
        if morph.certificate is None or morph.certificate.crossing:
            return
        rating = 1.0
        if ends.clearance:
            rating = morph.certificate.clearance / self.drawings.length(ends.clearance)
            if lengths.sum() > MOST_TRAVEL * ends.moves.sum():
                rating = min(rating, FAIR_CLEARANCE) / 2
        if rating > self.rating:
            self.best, self.rating = morph, rating

    def certified(self, keyframes: Coordinates, shares: list[float] | None = None) -> Work[Morph]:
        """The morph through `keyframes`, with the certifier's verdict on it."""
        certificate = yield from certifying(self._tree.edges, keyframes, allow_crossings=self._crossed_ends)
        return Morph(
            graph=self._tree,
            keyframes=keyframes,
            steps=tuple(map(Step, _step_names(keyframes), shares or [1.0])),
            algorithm="compact",
            allow_crossings=self._crossed_ends,
            certificate=certificate,
        )


def _joined(*parts: Coordinates) -> Coordinates:
    """Keyframes in one array, with none of their numbers rounded."""
    parts = tuple(part for part in parts if len(part))
    if all(part.dtype == np.float64 or np.abs(part).max() <= LARGEST_EXACT_FLOAT for part in parts):
        return np.concatenate(parts).astype(np.result_type(*parts))
    return exact_array(np.concatenate([part.astype(object) for part in parts]))


def _step_names(keyframes: Coordinates) -> list[str]:
    if len(keyframes) == 2:
        return ["Hold" if np.array_equal(*keyframes) else "Glide"]
    names = ["Glide"] * (len(keyframes) - 1)
    if keyframes[1, :, 2].any():
        names[0] = "Rise"
    if keyframes[-2, :, 2].any():
        names[-1] = "Land"
    return names
