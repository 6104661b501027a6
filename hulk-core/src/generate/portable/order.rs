//! Finds operands whose order of evaluation shows. The language reference gives none.

use super::rehearsal::Rehearsal;
use super::{Verdict, require};

/// What a program may take for granted about the order of operands, arguments and initialisers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// Nothing, so it is portable.
    #[default]
    Any,
    /// That it is ours.
    LeftToRight,
}

/// Something that an operand does and another could notice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// It reads this cell.
    Read(usize),
    /// It writes this cell.
    Write(usize),
    Print,
}

impl Effect {
    /// The effects that must not be in a sibling of an operand that has this one.
    fn rivals(self) -> Option<[Self; 2]> {
        match self {
            Self::Read(_) => None,
            Self::Write(cell) => Some([Self::Read(cell), self]),
            Self::Print => Some([self; 2]),
        }
    }
}

impl<'a> Rehearsal<'a> {
    /// Where the effects of the next operand will begin.
    pub(super) fn mark(&self) -> usize {
        self.effects.len()
    }

    /// Does `work`, and requires that it could as well have come before all that was done since
    /// `mark`, which are the operands beside it.
    pub(super) fn beside<T>(
        &mut self,
        mark: usize,
        work: impl FnOnce(&mut Self) -> Verdict<T>,
    ) -> Verdict<T> {
        let start = self.mark();
        let result = work(self)?;
        let (earlier, own) = self.effects[mark..].split_at(start - mark);
        let disturbs = |these: &[Effect], those: &[Effect]| {
            these.iter().filter_map(|it| it.rivals()).flatten().any(|rival| those.contains(&rival))
        };
        let is_free =
            self.order == Order::LeftToRight || !(disturbs(earlier, own) || disturbs(own, earlier));
        require(is_free, "it relies on the order of evaluation").map(|()| result)
    }
}
