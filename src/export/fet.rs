//! The input's FET file again, with every activity locked where the timetable has it.

use quick_xml::escape::escape;

use super::File;
use crate::model::{FetSource, Meeting, Model, RoomChoice, RoomId, Timetable};

pub(super) const PATH: &str = "timetable.fet";

/// All of the source's text is kept, also what Horarium does not use.
pub(super) fn locked(source: &FetSource, model: &Model, timetable: &Timetable) -> File {
    let times = timetable.meetings.iter().filter_map(|meeting| time_lock(source, model, meeting));
    let rooms = timetable.meetings.iter().filter_map(|meeting| room_lock(source, model, meeting));
    let mut text = source.text.clone();
    append(&mut text, "Time_Constraints_List", &(left_out(model) + &times.collect::<String>()));
    append(&mut text, "Space_Constraints_List", &rooms.collect::<String>());
    File::new(PATH, text)
}

fn left_out(model: &Model) -> String {
    // Two hyphens would end the comment.
    let comment = |what: &String| {
        format!("<!-- The timetable was made without {}. -->\n", what.replace('-', "_"))
    };
    model.left_out.iter().map(comment).collect()
}

/// Nothing for an activity that the file locks already, or at a time that it cannot name.
fn time_lock(source: &FetSource, model: &Model, meeting: &Meeting) -> Option<String> {
    let fields = field("Preferred_Day", source.days.get(meeting.day)?.as_ref()?)
        + &field("Preferred_Hour", source.hours.get(meeting.period)?.as_ref()?);
    let is_free = model.lessons[meeting.lesson].pins.is_empty();
    is_free.then(|| lock("ConstraintActivityPreferredStartingTime", model, meeting, &fields))
}

/// Nothing for an activity with no room, or with no choice of one.
fn room_lock(source: &FetSource, model: &Model, meeting: &Meeting) -> Option<String> {
    let (&room, real) = meeting.rooms.split_first()?;
    if real.is_empty() && model.lessons[meeting.lesson].rooms == RoomChoice::OneOf(vec![room]) {
        return None;
    }
    let name = |room: RoomId| source.rooms.get(room.index()).unwrap_or(&model.rooms[room].name);
    let mut fields = field("Room", name(room));
    if !real.is_empty() {
        fields += &field("Number_of_Real_Rooms", &real.len().to_string());
        fields.extend(real.iter().map(|&part| field("Real_Room", name(part))));
    }
    Some(lock("ConstraintActivityPreferredRoom", model, meeting, &fields))
}

fn lock(kind: &str, model: &Model, meeting: &Meeting, fields: &str) -> String {
    let head = field("Weight_Percentage", "100")
        + &field("Activity_Id", &model.lessons[meeting.lesson].id);
    let tail =
        field("Permanently_Locked", "false") + &field("Active", "true") + &field("Comments", "");
    format!("<{kind}>\n{head}{fields}{tail}</{kind}>\n")
}

fn field(name: &str, text: &str) -> String {
    format!("\t<{name}>{}</{name}>\n", escape(text))
}

/// Adds to the end of a list, or adds the list if the file has none with an end.
fn append(text: &mut String, list: &str, constraints: &str) {
    match text.rfind(&format!("</{list}>")) {
        Some(end) => text.insert_str(end, constraints),
        None => text.insert_str(
            text.rfind("</").unwrap_or(text.len()),
            &format!("<{list}>\n{constraints}</{list}>\n"),
        ),
    }
}
