"""Debounces symptoms into faults, and latches their alarms until the crew has seen them."""

from autopilot.frame.codes import Code, Symptoms
from autopilot.frame.modes import Alarm, Need
from autopilot.supervisor.faults import BY_CODE, FAULTS, Fault

OVER = "Nothing to do now. Earlier:"


class AlarmPanel:
    """Keeps every alarm from its first symptom until it has cleared and been acknowledged."""

    def __init__(self) -> None:
        self.alarms: tuple[Alarm, ...] = ()
        """The active ones come first, by gravity."""
        self.denied = Need.NOTHING
        """The faults that are active deny all of this."""
        self._t, self._steers = 0.0, True
        self._evidence: dict[Code, float] = {}
        """It counts seconds with each symptom less seconds without, so that a flicker adds up."""
        self._active: dict[Code, float] = {}
        """Each fault last showed its symptom at this time."""
        self._unacknowledged: set[Code] = set()
        self._overtaken: set[Code] = set()
        self._details: dict[Code, str] = {}

    @property
    def sounding(self) -> bool:
        return bool(self._unacknowledged)

    def note_helm(self, steers: bool) -> None:
        """A pilot that is not steering cannot say that it holds the rudder."""
        if steers != self._steers:
            self._steers = steers
            self._list()

    def review(self, t: float, symptoms: Symptoms) -> None:
        before, dt, self._t = self._t, t - self._t, t
        if not (symptoms or self._evidence or self._active):
            return
        for code in self._evidence.keys() - symptoms.keys():
            self._evidence[code] -= dt
            if self._evidence[code] <= 0:
                del self._evidence[code]
        changed = False
        for code in symptoms:
            after = BY_CODE[code].after
            self._evidence[code] = min(self._evidence.get(code, -dt) + dt, after)
            happened_again = BY_CODE[code].event and self._active.get(code, before) < before
            if code in self._active and not happened_again:
                self._active[code] = t
            elif self._evidence[code] >= after:
                self._active[code], self._details[code] = t, symptoms[code]
                self._unacknowledged.add(code)
                self._overtaken.discard(code)
                changed = True
        for code, seen in list(self._active.items()):
            follows = BY_CODE[code].live or (BY_CODE[code].names and code in symptoms)
            if follows and (detail := symptoms.get(code, "")) != self._details[code]:
                self._details[code], changed = detail, True
            if t - seen > BY_CODE[code].clears:
                del self._active[code]
                changed = True
        if changed:
            self._list()

    def shows(self, code: Code) -> bool:
        return code in self._active

    def supersede(self, code: Code, by: Code) -> None:
        """Takes a warning off the panel while the alarm for what it warned of is sounding."""
        if by in self._unacknowledged and code in self._unacknowledged | self._active.keys():
            self._unacknowledged.discard(code)
            self._active.pop(code, None)
            self._list()

    def sound_again(self, code: Code) -> None:
        if code in self._active:
            self._unacknowledged.add(code)

    def acknowledge(self) -> None:
        if self._unacknowledged:
            self._unacknowledged.clear()
            self._list()

    def note_engaging(self) -> None:
        """An event that ended the steering is over once the pilot steers again."""
        self._overtaken = {code for code in self._unacknowledged if BY_CODE[code].denies}
        self._list()

    def _list(self) -> None:
        listed = self._unacknowledged | self._active.keys()
        active, earlier, self.denied = list[Alarm](), list[Alarm](), Need.NOTHING
        for fault in (each for each in FAULTS if each.code in listed):
            if fault.code in self._active:
                self.denied |= fault.denies
            if fault.code in self._active or (fault.event and fault.code not in self._overtaken):
                falls_back = not active and (self._steers or fault.code != Code.NO_HEADING)
                active.append(self._alarm(fault, True, fault.text, fault.fallback * falls_back))
            else:
                earlier.append(self._alarm(fault, False, OVER, fault.cause))
        self.alarms = (*active, *earlier)

    def _alarm(self, fault: Fault, active: bool, *words: str) -> Alarm:
        text = " ".join(filter(None, (*words, self._details[fault.code])))
        return Alarm(fault.code, text, active)
