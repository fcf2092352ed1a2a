"""The messages that take a synth from the state it has to the state that is wanted.

First come the defaults that undo what is not wanted. Then come the song's own messages, each at
most once and in the song's order.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi import messages as m
from midicsv_gui.midi import sysex
from midicsv_gui.midi.modes import default_bank
from midicsv_gui.midi.setting_order import Item, Ordering, is_drum_edit, needs_reset
from midicsv_gui.midi.synth_defaults import default_messages
from midicsv_gui.midi.synth_state import Key, Stage, Step, SynthState, selectors_of

_SINGLE_MESSAGES = frozenset(Stage) - {Stage.PATCH, Stage.PARAMETER, Stage.SELECTION}
"""Settings that the song cannot leave partly open."""


def restoring_messages(
    have: SynthState,
    want: SynthState,
    *,
    reset: bytes = b"",
    thorough: bool = False,
    spared: Collection[Key] = (),
) -> list[bytes]:
    """SysEx and channel messages. `reset` may be used to be rid of what nothing gentler undoes.

    Settings that the synth has are left out unless `thorough`. Those in `spared` are not set back.
    """
    opening, places = _setup_changes(have, want, reset)
    lasting = sorted(sysex.lasting_places(want.setup))
    setup = {want.setup_steps[place]: place in places for place in lasting}
    if want.setup and sysex.is_reset(want.setup[0]) and setup.pop(want.setup_steps[0], False):
        opening.append(want.setup[0])
    # The synth may not understand a reset, so `have` still counts after one.
    thorough = thorough or any(map(sysex.is_reset, opening))
    return opening + _Restoration(have, want, m.CHANNELS).messages(setup, thorough, spared)


def channel_messages(
    have: SynthState,
    want: SynthState,
    *,
    thorough: bool = False,
    channels: Collection[int] = m.CHANNELS,
) -> list[bytes]:
    """Like `restoring_messages`, but without SysEx and for the given channels alone."""
    return _Restoration(have, want, channels).messages({}, thorough, ())


def _setup_changes(
    have: SynthState, want: SynthState, reset: bytes
) -> tuple[list[bytes], set[int]]:
    """The SysEx that undoes what is not wanted, and the places in `want.setup` to send after it."""
    shared = _shared_length(have.setup, want.setup)
    leaked = have.setup[shared:]
    addresses = list(map(sysex.address_of, want.setup))
    wanted = set(addresses) - {None}
    stuck = [message for message in leaked if sysex.address_of(message) not in wanted]
    undoing = list(dict.fromkeys(filter(None, map(sysex.master_default, stuck))))
    stuck = [message for message in stuck if not sysex.master_default(message)]
    has_reset = bool(want.setup) and sysex.is_reset(want.setup[0])
    unwanted = have.settings.keys() - want.settings.keys()
    if not stuck and not ((has_reset or reset) and any(map(needs_reset, unwanted))):
        overwritten = set(map(sysex.address_of, leaked)) - {None}
        again = (place for place in range(shared) if addresses[place] in overwritten)
        return undoing, {*again, *range(shared, len(want.setup))}
    if not has_reset:
        undoing += [reset] if reset else sysex.resets_for(stuck[sysex.is_reset(stuck[0]) :])
    return undoing, set(range(len(want.setup)))


class _Restoration:
    def __init__(self, have: SynthState, want: SynthState, channels: Collection[int]) -> None:
        self._have = have
        self._want = want
        self._mode = want.mode
        self._wanted = [key for key in want.settings if key[1] in channels]
        self._keys = sorted({*self._wanted, *(key for key in have.settings if key[1] in channels)})
        self._synth = have.copy()
        """The state after the messages so far."""
        self._messages: list[bytes] = []

    def messages(
        self, setup: Mapping[Step, bool], thorough: bool, spared: Collection[Key]
    ) -> list[bytes]:
        """`setup` is the wanted SysEx, and for each message whether the synth lacks it."""
        want = self._want
        items: dict[Item, Iterable[Step]] = {step: [step] for step in setup}
        items.update((key, want.steps[key]) for key in self._wanted)
        leftovers = [key for key in self._keys if key not in items and key not in spared]
        ordering = Ordering(self._have, want, items, leftovers)
        differing = [key for key in self._wanted if thorough or self._differs(key)]
        chosen = {*differing, *filter(setup.get, setup), *ordering.overwritten()}

        undone = self._clear_drum_edits(leftovers) + [key for key in leftovers if self._undo(key)]
        # Undoing the part of a setting that the song leaves open may disturb further settings.
        while True:
            if undone:
                chosen.update(
                    [key for key in self._wanted if key not in chosen and self._differs(key)]
                )
            chosen = ordering.completed(chosen, undone)
            partial = [key for key in self._keys if key in chosen and key not in undone]
            if not (more := [key for key in partial if self._undo(key)]):
                break
            undone += more
        own = [message for _, message in sorted({s for item in chosen for s in items[item]})]
        self._messages += own
        # Only the selections are looked at from here on.
        for message in own:
            if message[0] & 0xF0 == m.CONTROL and message[1] in cc.SELECTORS:
                self._synth.apply(message)
        for channel in sorted({key[1] for key in self._keys if key[0] is Stage.PARAMETER}):
            if self._differs(selection := (Stage.SELECTION, channel, 0)):
                self._undo(selection)
                self._send(want.settings.get(selection, ()))
        return self._messages

    def _send(self, messages: Iterable[bytes]) -> None:
        for message in messages:
            self._synth.apply(message)
            self._messages.append(message)

    def _defaults(self, key: Key) -> tuple[bytes, ...]:
        bank = default_bank(self._mode, key[1] in self._want.usual_drums)
        return default_messages(key, bank)

    def _differs(self, key: Key) -> bool:
        present, wanted = self._synth.settings.get(key, ()), self._want.settings.get(key, ())
        if present == wanted:
            return False
        # The last selector sent decides between RPN and NRPN.
        reselects = key[0] is Stage.SELECTION and bool(wanted) and present[-1:] != wanted[-1:]
        if reselects or not set(wanted) <= set(present):
            return True
        defaults = self._defaults(key)
        return sorted(_filled(present, defaults)) != sorted(_filled(wanted, defaults))

    def _undo(self, key: Key, needed: bool = False) -> bool:
        """Set back whatever part of the setting the song leaves open. True if there was any."""
        stage, channel, number = key
        present, wanted = self._synth.settings.get(key, ()), self._want.settings.get(key, ())
        if not (wanted or needed or self._differs(key)):
            return False
        if wanted and (stage in _SINGLE_MESSAGES or _replaces_all(key, present, wanted)):
            return False
        defaults = self._defaults(key)
        parts = self._synth.bank(channel) if stage is Stage.PATCH else present
        # A default that the song does not ask for is sent only in place of some other value.
        stale = {_slot(part) for part in parts if part not in defaults}
        if stage is Stage.PATCH:
            stale.add(bytes((m.PROGRAM | channel,)))
        elif stage is Stage.PARAMETER and any(part[1] in cc.DATA_STEPS for part in parts):
            stale.update(map(_slot, defaults))
        stale -= set(map(_slot, wanted))
        messages = [default for default in defaults if _slot(default) in stale]
        if stage is Stage.PARAMETER and messages:
            msb, lsb = selectors_of(bool(number & cc.REGISTERED))
            self._send((m.control(channel, msb, number >> 7 & 127),))
            self._send((m.control(channel, lsb, number & 127),))
        self._send(messages)
        return bool(messages)

    def _clear_drum_edits(self, leftovers: Iterable[Key]) -> list[Key]:
        """Choose the default kit anew where it has been edited. Returns the patches so chosen."""
        patches = []
        for key in filter(is_drum_edit, leftovers):
            patch, steps = (Stage.PATCH, key[1], 0), self._synth.steps
            is_cleared = patch in self._synth.settings and steps[patch][-1] > steps[key][-1]
            if not (is_cleared or patch in self._want.settings or self._defaults(key)):
                self._undo(patch, needed=True)
                patches.append(patch)
        return patches


def _replaces_all(key: Key, present: Sequence[bytes], wanted: Sequence[bytes]) -> bool:
    """Whether the wanted selectors or data entries leave nothing of the present ones."""
    if key[0] is Stage.PATCH:
        return False
    return {part[1] for part in present} <= {part[1] for part in wanted}.difference(cc.DATA_STEPS)


def _filled(parts: Sequence[bytes], defaults: Iterable[bytes]) -> list[bytes]:
    """The defaults for whatever the parts leave open, then the parts."""
    given = set(map(_slot, parts))
    return [*(default for default in defaults if _slot(default) not in given), *parts]


def _slot(message: bytes) -> bytes:
    """A key that is equal for messages that set the same thing."""
    if message[0] & 0xF0 != m.CONTROL or message[1] >= cc.OMNI_OFF:
        return message[:1]
    return message[:2]


def _shared_length(first: Sequence[bytes], second: Sequence[bytes]) -> int:
    differing = (place for place, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differing, min(len(first), len(second)))
