//! Each of the model's lists is indexed by its own kind of id.

use super::students::Atom;
use super::{
    AtomId, Group, GroupId, Lecturer, LecturerId, Lesson, LessonId, Room, RoomId, Rule, RuleId,
};

macro_rules! list {
    ($name:ident, $item:ty) => {
        impl $name {
            /// The id of each item of the list, in order.
            pub fn all(items: &[$item]) -> impl DoubleEndedIterator<Item = Self> + Clone + use<> {
                (0..items.len() as u32).map(Self)
            }
        }

        impl std::ops::Index<$name> for Vec<$item> {
            type Output = $item;

            fn index(&self, id: $name) -> &$item {
                &self[id.index()]
            }
        }

        impl std::ops::IndexMut<$name> for Vec<$item> {
            fn index_mut(&mut self, id: $name) -> &mut $item {
                &mut self[id.index()]
            }
        }
    };
}

list!(LessonId, Lesson);
list!(RoomId, Room);
list!(GroupId, Group);
list!(LecturerId, Lecturer);
list!(RuleId, Rule);
list!(AtomId, Atom);
