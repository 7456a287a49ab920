//! The input's FET file again, with every activity locked where the timetable has it.

use quick_xml::escape::escape;

use super::File;
use crate::model::{Meeting, Model, RoomChoice, Timetable};

/// `source` is the text that the model was read from. All of it is kept, also what Horarium does
/// not use.
pub(super) fn locked(source: &str, model: &Model, timetable: &Timetable) -> File {
    let (days, hours) = (names(source, "Days_List"), names(source, "Hours_List"));
    let times =
        timetable.meetings.iter().filter_map(|meeting| time_lock(model, meeting, &days, &hours));
    let rooms = timetable.meetings.iter().filter_map(|meeting| room_lock(model, meeting));
    let mut text = source.to_owned();
    append(&mut text, "Time_Constraints_List", &(left_out(model) + &times.collect::<String>()));
    append(&mut text, "Space_Constraints_List", &rooms.collect::<String>());
    File::new("timetable.fet", text)
}

/// The names in a list as the file spells them, because FET tells names apart even by their outer
/// spaces.
fn names<'a>(source: &'a str, list: &str) -> Vec<&'a str> {
    let after = source.split_once(&format!("<{list}>")).unwrap_or_default().1;
    let inside = after.split_once(&format!("</{list}>")).unwrap_or_default().0;
    inside.split("<Name>").skip(1).filter_map(|rest| Some(rest.split_once("</Name>")?.0)).collect()
}

fn left_out(model: &Model) -> String {
    // Two hyphens would end the comment.
    let comment = |what: &String| {
        format!("<!-- The timetable was made without {}. -->\n", what.replace('-', "_"))
    };
    model.left_out.iter().map(comment).collect()
}

/// Nothing for an activity that the file locks already.
fn time_lock(model: &Model, meeting: &Meeting, days: &[&str], hours: &[&str]) -> Option<String> {
    let fields = field("Preferred_Day", days.get(meeting.day)?)
        + &field("Preferred_Hour", hours.get(meeting.period)?);
    let is_free = model.lessons[meeting.lesson].pins.is_empty();
    is_free.then(|| lock("ConstraintActivityPreferredStartingTime", model, meeting, &fields))
}

/// Nothing for an activity with no room, or with no choice of one.
fn room_lock(model: &Model, meeting: &Meeting) -> Option<String> {
    let (&room, real) = meeting.rooms.split_first()?;
    if real.is_empty() && model.lessons[meeting.lesson].rooms == RoomChoice::OneOf(vec![room]) {
        return None;
    }
    let mut fields = field("Room", &escape(&model.rooms[room].name));
    if !real.is_empty() {
        fields += &field("Number_of_Real_Rooms", &real.len().to_string());
        fields
            .extend(real.iter().map(|&part| field("Real_Room", &escape(&model.rooms[part].name))));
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

fn field(name: &str, escaped: &str) -> String {
    format!("\t<{name}>{escaped}</{name}>\n")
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
