//! Typed positions in the model's lists, so that a room's number cannot be used as a group's.

macro_rules! ids {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids!(LessonId, RoomId, GroupId, LecturerId, RuleId, AtomId);

/// Anything that has a name, can be unavailable and can be listed in a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Holder {
    Lesson(LessonId),
    Room(RoomId),
    Group(GroupId),
    Lecturer(LecturerId),
}

/// Someone with a week of their own: a lecturer, or students who attend exactly the same groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Person {
    Students(AtomId),
    Lecturer(LecturerId),
}
