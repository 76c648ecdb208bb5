"""From what a scene says about one strip's entities, to the changes that its board is sent."""

from dataclasses import dataclass, field

from ..const import BOARD_EFFECT_NONE, Json
from ..description import Light
from .snapshot import (
    COLOR_FIELDS,
    DEFAULT_TUNING,
    PLUS_SEGMENTS,
    SEGMENTS,
    SOLID,
    Part,
    Snapshot,
    segment_ids,
)


@dataclass
class Wish:
    """What a scene says about one light."""

    # From the light's standard attributes. None if the scene names only its controls.
    request: Json | None = None
    snapshot: Snapshot | None = None
    # From its speed, intensity and palette entities.
    controls: Json = field(default_factory=dict)


@dataclass
class Plan:
    """The changes of a `set_lights` action, in order, and the paintings that they show."""

    changes: list[Json] = field(default_factory=list)
    paints: dict[int, str] = field(default_factory=dict)

    def change(self, light_id: int, fields: Json) -> None:
        """Add a change, unless it is empty."""
        if fields:
            self.changes.append({"light": light_id, **fields})

    def keep_to(self, palettes: list[str]) -> None:
        """A palette that was deleted since the snapshot must not cost the rest of the scene."""
        for change in self.changes:
            if "palette" in change and change["palette"] not in palettes:
                change["palette"] = DEFAULT_TUNING["palette"]


def plan_for(strip: Light, wishes: dict[int, Wish], showing: Snapshot | None) -> Plan:
    """Plan the strip first and its segments after, so that whatever a scene names itself wins."""
    plan = Plan()
    segments = segment_ids(strip)
    whole = wishes.get(strip.id, Wish())
    restored = whole.snapshot if whole.snapshot and _gives_light(whole.snapshot, segments) else None
    if restored:
        _restore_strip(plan, restored, segments)
        plan.change(strip.id, _edits(whole, restored))
    else:
        request = whole.request or {}
        effect = request.get("effect", "")
        is_mixed = effect == SEGMENTS or effect.endswith(PLUS_SEGMENTS)
        if is_mixed and showing is None and wishes.keys() == {strip.id}:
            # Nothing says how the segments were, so they come back as they last were.
            plan.change(strip.id, {"on": True})
        plan.change(strip.id, request | whole.controls)

    base = showing.own if showing and whole.request is None else None
    if restored and not _edits(whole, restored):
        base = restored.own
    elif whole.request is None and (beneath := _free_base(strip, wishes, showing)):
        base = beneath
        plan.change(strip.id, beneath.fields | whole.controls)

    for light_id in segments:
        wish = wishes.get(light_id, Wish())
        if (snapshot := wish.snapshot) is None:
            plan.change(light_id, (wish.request or {}) | wish.controls)
            continue
        if not (restored and base and snapshot.own in restored.segments and _is_on(snapshot, base)):
            _restore_segment(plan, snapshot, base)
        plan.change(light_id, _edits(wish, snapshot))
    return plan


def _gives_light(snapshot: Snapshot, segments: list[int]) -> bool:
    """It does not if all its lit segments have been removed since."""
    lit = (part.fields["on"] for part in snapshot.segments if part.light in segments)
    return snapshot.own.effect != SEGMENTS or any(lit)


def _restore_strip(plan: Plan, snapshot: Snapshot, segments: list[int]) -> None:
    own = snapshot.own
    known = {part.light: part for part in snapshot.segments}
    plan.change(own.light, own.fields)
    for light_id in segments:
        plan.change(light_id, known[light_id].fields if light_id in known else _like_base(own))
    # Last, because a change of a segment takes the strip out of its look.
    for part in (*(known[each] for each in segments if each in known), own):
        plan.change(part.light, {"look": part.look} if part.look else {})
    if own.paint:
        plan.paints[own.light] = own.paint


def _like_base(base: Part) -> Json:
    """Return the fields for a segment that was added after the snapshot."""
    if base.effect == SEGMENTS:
        return {"on": False}
    effect = BOARD_EFFECT_NONE if base.effect == SOLID else base.effect
    return base.fields | DEFAULT_TUNING | {"effect": effect}


def _restore_segment(plan: Plan, snapshot: Snapshot, base: Part | None) -> None:
    own = snapshot.own
    fields = own.fields
    if own.follows and snapshot.beneath and not (base and _is_on(snapshot, base)):
        # The picture that it was a stretch of is gone, so it plays the like by itself.
        fields = fields | snapshot.beneath.tuning
    plan.change(own.light, fields)
    plan.change(own.light, {"look": own.look} if own.look else {})
    if own.paint:
        plan.paints[own.light] = own.paint


def _is_on(segment: Snapshot, base: Part) -> bool:
    """Return whether a segment's snapshot was taken over this base, as far as that matters."""
    return segment.beneath is None or segment.beneath.fields.items() <= base.fields.items()


def _free_base(strip: Light, wishes: dict[int, Wish], showing: Snapshot | None) -> Part | None:
    """Return the base that the segments were taken over, if restoring it changes no other pixel.

    That makes one effect along the whole strip come back from a scene of its segments.
    """
    if sum(segment["length"] for segment in strip.settings.get("segments", ())) < strip.pixels:
        return None
    named = {light_id for light_id, wish in wishes.items() if wish.request is not None}
    if showing and any(part.moves and part.light not in named for part in showing.segments):
        return None
    snapshots = [wish.snapshot for wish in wishes.values() if wish.snapshot]
    bases = [snapshot.beneath for snapshot in snapshots if snapshot.beneath]
    return bases[0] if bases and all(base == bases[0] for base in bases) else None


def _edits(wish: Wish, snapshot: Snapshot) -> Json:
    """Return what the scene says otherwise than its snapshot, as when its YAML was edited."""
    request = wish.request or {}
    controls = {k: v for k, v in wish.controls.items() if v != snapshot.own.fields[k]}
    differs = {key for key in request.keys() - {"on"} if request[key] != snapshot.standard.get(key)}
    if not differs.isdisjoint(("effect", *COLOR_FIELDS)):
        return request | wish.controls
    if differs:
        return {"brightness": request["brightness"], "proportional": True} | controls
    return controls
