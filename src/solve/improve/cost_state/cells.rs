//! Numbers that a change on trial can alter, and that go back in one sweep if it is turned down.

#[derive(Clone)]
pub(super) struct Cells {
    values: Vec<u32>,
    /// Each cell altered since the last `keep` or `undo`, with the value that it had.
    journal: Vec<(u32, u32)>,
}

impl Cells {
    pub fn new(values: Vec<u32>) -> Cells {
        Cells { values, journal: Vec::new() }
    }

    #[inline]
    pub fn get(&self, cell: usize) -> u32 {
        self.values[cell]
    }

    /// Returns the old value and the new one.
    #[inline]
    pub fn alter(&mut self, cell: usize, change: impl FnOnce(u32) -> u32) -> (usize, usize) {
        let old = self.values[cell];
        let new = change(old);
        self.values[cell] = new;
        self.journal.push((cell as u32, old));
        (old as usize, new as usize)
    }

    #[inline]
    pub fn keep(&mut self) {
        self.journal.clear();
    }

    #[inline]
    pub fn undo(&mut self) {
        for &(cell, old) in self.journal.iter().rev() {
            self.values[cell as usize] = old;
        }
        self.journal.clear();
    }
}
