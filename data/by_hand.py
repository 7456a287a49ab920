"""Writes by-hand.xlsx: a made-up timetable as a dispatcher draws one, with one lecturer booked
twice."""

from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

GROUPS = ["BIO-21", "BIO-22", "GEO-21", "GEO-22"]
TIMES = ["9:00-10:30", "10:45-12:15", "13:00-14:30", "14:45-16:15"]
HEADER_ROW, FIRST_GROUP = 3, 3

# The cell is merged with the one to its left.
JOINT = "<"
STATISTICS = "Statistics (lecture)/Prof. Max Quill/Room 400"
STATISTICS_CLASS = "Statistics (seminar)/M. Quill/Room 204"
BOTANY = "Botany (lecture)/Dr. Ida Marsh/Room 301"
BOTANY_LAB = "Botany (lab)/I. Marsh/Room 117"
GENETICS = "Genetics (lecture)/Prof. Tom Finch/Room 301"
GENETICS_LAB = "Genetics (lab)/Finch T./Room 118"
GEOLOGY = "Geology (lecture)/Dr. Eva Stone/Room 302"
GEOLOGY_LAB = "Geology (lab)/E. Stone/Room 120"
MAPPING = "Mapping (seminar)/Dr. Leo Brook/Room 205"
ENGLISH = "English (seminar)/Una Reed/Room 210"
ECOLOGY = "Ecology (lecture)/Dr. Ida Marsh/Room 400"
FIELD_METHODS = "Field Methods (seminar)/I. Marsh/Room 205"

WEEK = {
    "Monday": [
        [STATISTICS, JOINT, JOINT, JOINT],
        [BOTANY, JOINT, GEOLOGY, JOINT],
        [BOTANY_LAB, ENGLISH, GEOLOGY_LAB, MAPPING],
        ["", "", "", ""],
    ],
    "Tuesday": [
        [GENETICS, JOINT, MAPPING, ENGLISH],
        [ENGLISH, BOTANY_LAB, FIELD_METHODS, GEOLOGY_LAB],  # Marsh is in two rooms.
        [STATISTICS_CLASS, GENETICS_LAB, "", ""],
        ["", "", "", ""],
    ],
    "Wednesday": [
        ["", STATISTICS_CLASS, ENGLISH, ""],
        [ECOLOGY, JOINT, JOINT, JOINT],
        [GENETICS_LAB, "", STATISTICS_CLASS, FIELD_METHODS],
        ["", "", "", STATISTICS_CLASS],
    ],
    "Thursday": [
        [BOTANY, JOINT, GEOLOGY, JOINT],
        [ENGLISH, GENETICS_LAB, MAPPING, GEOLOGY_LAB],
        [GENETICS_LAB, ENGLISH, GEOLOGY_LAB, MAPPING],
        ["", "", "", ""],
    ],
    "Friday": [
        [GENETICS, JOINT, "", ENGLISH],
        [STATISTICS, JOINT, JOINT, JOINT],
        ["", "", ENGLISH, ""],
        ["", "", "", ""],
    ],
}


def main() -> None:
    book = Workbook()
    sheet = book.active
    sheet.title = "Year 2"
    sheet.append(["Faculty of Natural Sciences: timetable of the second year"])
    sheet.append([])
    sheet.append(["Day", "Time", *GROUPS])
    for day, periods in WEEK.items():
        for time, cells in zip(TIMES, periods, strict=True):
            sheet.append([day, time, *(cell.replace("/", "\n") or None for cell in cells)])
            row = sheet.max_row
            sheet.row_dimensions[row].height = 48
            for at, cell in enumerate(cells):
                joined = next(n for n, other in enumerate([*cells[at + 1 :], ""]) if other != JOINT)
                if joined and cell != JOINT:
                    sheet.merge_cells(None, row, FIRST_GROUP + at, row, FIRST_GROUP + at + joined)
        sheet.merge_cells(f"A{row - len(TIMES) + 1}:A{row}")
    line = Side(style="thin")
    for cells in sheet.iter_rows(min_row=HEADER_ROW):
        for box in cells:
            box.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)
            box.border = Border(line, line, line, line)
            if box.row == HEADER_ROW or box.column < FIRST_GROUP:
                box.font, box.fill = Font(bold=True), PatternFill("solid", fgColor="E8EEF4")
    sheet["A1"].font = Font(bold=True, size=14)
    for letter in "ABCDEF":
        sheet.column_dimensions[letter].width = 14 if letter in "AB" else 26
    book.save(Path(__file__).with_name("by-hand.xlsx"))


if __name__ == "__main__":
    main()
