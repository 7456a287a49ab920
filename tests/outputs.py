"""Checks Horarium's calendars and spreadsheets with readers that share no code with it.

    pip install icalendar recurring-ical-events openpyxl
    python tests/outputs.py [BINARY]

The term crosses the autumn change of the clocks and the end of 2026, which has 53 ISO weeks.
"""

from __future__ import annotations

import csv
import datetime as dt
import json
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import icalendar
import openpyxl
import recurring_ical_events

ROOT = Path(__file__).resolve().parent.parent
BINARY = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "target/debug/horarium")

LONG_NAME = (
    "Теория вероятностей, математическая статистика;\n"
    "случайные процессы и их приложения \\ часть вторая"
)
BELLS = [(dt.time(9, 0), dt.time(10, 30)), (dt.time(10, 40), dt.time(12, 10))]
MONDAY_OF_WEEK_1 = dt.date(2026, 10, 12)
HOLIDAYS = [dt.date(2026, 10, 12), dt.date(2026, 12, 25)]

Occurrence = tuple[str, dt.datetime, dt.datetime]


def solve(
    folder: Path, zone: str = "Europe/Berlin", start: str = "2026-10-14", first_pin: str = "Mon 1"
) -> Path:
    """Solves a small input in which every meeting is pinned, and returns the output folder."""
    sheets: dict[str, list[list[str]]] = {
        "Settings": [
            ["key", "value"],
            ["periods", "09:00-10:30; 10:40-12:10"],
            ["days", "Mon; Tue; Wed; Thu; Fri"],
            ["weeks", "20"],
            ["start", start],
            ["time zone", zone],
            ["holidays", "; ".join(map(str, HOLIDAYS))],
        ],
        "Lessons": [
            ["id", "subject", "groups", "lecturers", "duration", "weeks", "pinned"],
            ["a", LONG_NAME, "G", "Ann", "1", "all", first_pin],
            ["b", "=1+1", "G", "Ann", "2", "odd", "Fri 1"],
            ["c", "Even", "G", "Ann", "1", "even", "Fri 2"],
            ["d", "Listed", "G", "Ann", "1", "2-3; 7; 13", "Wed 2"],
        ],
    }
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.worksheets[0])
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in (cell for cells in sheet.iter_rows() for cell in cells):
            cell.data_type = "s"
    workbook.save(folder / "input.xlsx")
    command = [BINARY, "solve", str(folder / "input.xlsx"), "--first", "-o", str(folder / "out")]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return folder / "out"


def calendar_of(out: Path, alias: str = "") -> Any:
    text = next((out / "groups").glob("*.ics")).read_bytes().decode()
    if alias:
        text = re.sub(r"(TZID[:=])[\w/]+", rf"\1{alias}", re.sub("X-WR-TIMEZONE.*\n", "", text))
    return icalendar.Calendar.from_ical(text)


def expanded(calendar: Any) -> list[Occurrence]:
    events = recurring_ical_events.of(calendar).between(dt.date(2026, 1, 1), dt.date(2028, 1, 1))
    return sorted(
        (str(event["SUMMARY"]), utc(event["DTSTART"].dt), utc(event["DTEND"].dt))
        for event in events
    )


def utc(moment: dt.datetime) -> dt.datetime:
    return moment.astimezone(dt.UTC) if moment.tzinfo else moment


def expected(out: Path, zone: ZoneInfo | None) -> list[Occurrence]:
    occurrences = []
    for meeting in json.loads((out / "result.json").read_text(encoding="utf-8"))["meetings"]:
        start, end = (
            BELLS[meeting["period"] - 1][0],
            BELLS[meeting["period"] + meeting["duration"] - 2][1],
        )
        for week in meeting["weeks"]:
            date = MONDAY_OF_WEEK_1 + dt.timedelta(weeks=week - 1, days=meeting["day"] - 1)
            if date not in HOLIDAYS:
                times = (
                    utc(dt.datetime.combine(date, start, zone)),
                    utc(dt.datetime.combine(date, end, zone)),
                )
                occurrences.append((meeting["subject"], *times))
    return sorted(occurrences)


def check_local_times(folder: Path) -> None:
    for number, zone in enumerate(
        ["Europe/Berlin", "America/New_York", "Australia/Lord_Howe", "Asia/Kolkata"]
    ):
        out = solve(folder, zone)
        wanted = expected(out, ZoneInfo(zone))
        assert len(wanted) == 42 and LONG_NAME in {subject for subject, _, _ in wanted}
        assert expanded(calendar_of(out)) == wanted, zone
        # Under a name that the parser does not know, only the file's own description of the zone
        # can guide it.
        assert expanded(calendar_of(out, f"Campus{number}")) == wanted, zone
    out = solve(folder, zone="")
    assert expanded(calendar_of(out)) == expected(out, None)


def check_identities(folder: Path) -> None:
    def events(out: Path) -> dict[str, Any]:
        return {str(event["UID"]): event for event in calendar_of(out).walk("VEVENT")}

    before = events(solve(folder))
    time.sleep(1)  # SEQUENCE counts seconds.
    after = events(solve(folder, first_pin="Tue 2"))
    assert len(before) == 4 and before.keys() == after.keys()
    (moved,) = (uid for uid in before if before[uid]["DTSTART"].dt != after[uid]["DTSTART"].dt)
    assert after[moved]["SEQUENCE"] > before[moved]["SEQUENCE"]
    assert not before.keys() & events(solve(folder, start="2027-03-01")).keys()


def check_formulas_stay_text(folder: Path) -> None:
    out = solve(folder)
    sheets = openpyxl.load_workbook(out / "timetable.xlsx").worksheets
    cells = [cell for sheet in sheets for row in sheet.iter_rows() for cell in row]
    assert "=1+1" in {cell.value for cell in cells} and all(cell.data_type != "f" for cell in cells)
    with (out / "timetable.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["subject"] for row in csv.DictReader(file)][:2] == [LONG_NAME, "'=1+1"]


if __name__ == "__main__":
    for check in (check_local_times, check_identities, check_formulas_stay_text):
        with tempfile.TemporaryDirectory() as scratch:
            check(Path(scratch))
        print(f"ok {check.__name__}")
