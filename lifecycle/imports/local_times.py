"""Places a series of wall-clock times, also in the hour that daylight saving repeats."""

from datetime import UTC, datetime, time, timedelta, tzinfo

from django.utils.translation import gettext as _

HOUR = timedelta(hours=1)


class LocalSeries:
    """The times of one axis, in the file's order: oldest or newest first."""

    def __init__(self, zone: tzinfo, *, stamps_repeat: bool = False) -> None:
        """With `stamps_repeat`, several values may share one stamp, as positions do."""
        self.zone, self.stamps_repeat = zone, stamps_repeat
        self._last: tuple[datetime, float | None] | None = None
        self._within = self._backwards = self._turned = self._hourly = False

    def place(self, moment: datetime, value: float | None) -> datetime:
        if moment.tzinfo:
            return moment.astimezone(UTC)
        first, second = (moment.replace(tzinfo=self.zone, fold=fold).astimezone(UTC) for fold in (0, 1))
        if first > second and moment.time() != time():
            cause = _("%(time)s does not exist in %(zone)s, as the clocks went forward. Is the file in another zone?")
            raise ValueError(cause % {"time": moment, "zone": self.zone})
        later = first < second and self._is_second_pass(moment, value)
        if first == second and self._last and self._last[0] == moment and self._last[1] != value:
            self.stamps_repeat = True  # The file has lost its seconds.
        self._within, self._last = first < second, (moment, value)
        return second if later else first

    def _is_second_pass(self, moment: datetime, value: float | None) -> bool:
        last, last_value = self._last or (moment - HOUR / 2, None)
        if not self._within or abs(moment - last) > HOUR:
            self._backwards, self._turned, self._hourly = last > moment, False, abs(moment - last) >= HOUR
        elif moment == last:
            self._turned |= value != last_value and not self.stamps_repeat
            if self._hourly:
                return not self._backwards
        else:
            self._turned |= (moment < last) != self._backwards
            self._hourly = False
        return self._turned != self._backwards
