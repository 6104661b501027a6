//! Skips the turns of a counted loop that look at some items and find nothing to do.
//!
//! Those *idle* turns are all but one of `while (i < n & v[i] != key) i := i + 1`, and most of
//! `for (i in range(0, n)) if (!seen[i] & cost[from][i] > 0) visit(i) else 0`. One tight loop makes
//! their tests, with one branch for each turn. It only skips turns that are sure to be idle. The
//! loop's own closures take the others, and find there their work or their error.

use super::batch::Ramp;
use crate::runtime::{Float, Frame, Leaf, Object, Slot, Value, equal};

/// The most tests that a search makes of a turn.
pub const MOST_TESTS: usize = 3;
/// The most terms in a [`Position`]. With no more, each addition is exact.
pub const MOST_TERMS: usize = 3;
/// How many tests cost as much in closures as it does to set a search up.
const SET_UP: usize = 8;

/// The tests of a loop. A turn is idle if any of them says so.
pub struct Search {
    tests: Vec<Test>,
    /// Whether a busy turn can change no more than the items that they look at.
    is_steady: bool,
    /// A loop with fewer turns is quicker without it.
    pub fewest_turns: i64,
    /// Gets through the first of so many turns, and tells how many. The loop's counter follows the
    /// ramp, and must stay [modest](Float::MODEST).
    pub run: fn(&Self, Frame, Ramp, i64, TakeTurn) -> i64,
}

/// Runs the turn with this number, and tells whether the loop goes on.
type TakeTurn<'a> = &'a mut dyn FnMut(i64) -> bool;

/// A comparison of an item with a key.
pub struct Test {
    pub item: Path,
    pub key: Leaf,
    /// Whether a lesser item makes the turn idle, whether an equal one does, and a greater one.
    pub idle: [bool; 3],
    /// Whether the two may be strings, which are equal by their text.
    pub may_be_text: bool,
    /// [`Test::idle_bits`], where those are known in advance.
    pub known_bits: Option<(u64, u64)>,
}

/// The way to an item, such as `self.rows[r][i + 1].cost`.
pub struct Path {
    pub root: Slot,
    /// The fields and items that lead from the root to a vector.
    pub steps: Vec<Position>,
    /// The index in that vector, which moves with the counter.
    pub index: Position,
    /// The field or item of that item.
    pub part: Option<Position>,
}

/// A sum of whole numbers.
#[derive(Default)]
pub struct Position {
    pub constant: i64,
    /// Each variable but the counter, with its sign.
    pub terms: Vec<(Slot, i64)>,
    /// How many times the counter is added.
    pub counter: i64,
}

/// A test, with all worked out that is the same in each turn.
#[derive(Clone, Copy)]
struct Scan {
    vector: Object,
    indices: Ramp,
    /// The bits of an idle turn's item: the first, and how many there are. They may wrap round.
    idle: (u64, u64),
}

impl Search {
    /// The search that makes the first of `tests`, and as many more as it can.
    pub fn new<N: Float>(mut tests: Vec<Test>, is_steady: bool) -> Option<Self> {
        let is_plain = |test: &&Test| test.item.part.is_none() && !test.may_be_text;
        let plain = tests.iter().take_while(is_plain).count();
        let run = match plain {
            0 if tests.first()?.may_be_text => Self::run_tests::<N, 1, true, true>,
            0 => Self::run_tests::<N, 1, true, false>,
            1 => Self::run_tests::<N, 1, false, false>,
            2 => Self::run_tests::<N, 2, false, false>,
            _ => Self::run_tests::<N, MOST_TESTS, false, false>,
        };
        tests.truncate(plain.clamp(1, MOST_TESTS));
        let is_steady = is_steady && tests.iter().all(|test| test.item.steps.is_empty());
        Some(Self { fewest_turns: (SET_UP / tests.len()) as i64, tests, is_steady, run })
    }

    fn run_tests<N: Float, const TESTS: usize, const PART: bool, const TEXT: bool>(
        &self,
        frame: Frame,
        counter: Ramp,
        turns: i64,
        take_turn: TakeTurn,
    ) -> i64 {
        let (tests, mut turn, mut cost) = (&self.tests[..TESTS], 0, 0);
        let mut get_on = || {
            let (first, key) = (&tests[0], tests[0].key.get(frame));
            let mut scans = [first.scan::<N>(frame, counter, turns)?; TESTS];
            for test in 1..TESTS {
                scans[test] = tests[test].scan::<N>(frame, counter, turns)?;
            }
            let part = first.item.part.as_ref().filter(|_| PART).map(|it| it.at::<N>(frame, 0));
            // It is zero unless the test makes the turn idle.
            let idleness = |scan: &Scan, turn: i64| {
                let mut item = scan.vector.get(scan.indices.at(turn) as usize);
                if let Some(part) = part {
                    item = item.reference()?.checked_get(part?)?;
                }
                Some(match TEXT {
                    true => u64::from(equal::<N>(item, key) == first.idle[1]),
                    false => scan.idle.1.saturating_sub(item.bits().wrapping_sub(scan.idle.0)),
                })
            };
            loop {
                while turn < turns {
                    // The compiler would split an `|` into a branch for each test, but not a sum.
                    let mut sum: u64 = 0;
                    for scan in &scans {
                        sum = sum.wrapping_add(idleness(scan, turn).unwrap_or(0));
                    }
                    if sum == 0 {
                        break;
                    }
                    turn += 1;
                }
                // A busy turn costs more than it would alone, so the search gives up on many.
                cost += if self.is_steady { 2 } else { 4 };
                (turn < turns && cost <= turn + turns / 2 && take_turn(turn)).then_some(())?;
                turn += 1;
                if !self.is_steady {
                    return Some(());
                }
            }
        };
        while get_on().is_some() {}
        turn
    }
}

impl Test {
    /// `None` if the test might fail, or might round an index, in any of `turns`.
    #[inline(always)]
    fn scan<N: Float>(&self, frame: Frame, counter: Ramp, turns: i64) -> Option<Scan> {
        let Path { root, steps, index, .. } = &self.item;
        let mut vector = frame.get(*root).reference()?;
        for step in steps {
            vector = vector.checked_get(step.at::<N>(frame, 0)?)?.reference()?;
        }
        let start = index.at::<N>(frame, counter.start)?;
        let indices = Ramp { start, step: index.counter * counter.step };
        let last = indices.at(turns - 1) as u64;
        (last.max(start as u64) < (vector.length() as u64).min(N::MODEST)).then_some(())?;
        let (first, end) = self.known_bits.or_else(|| self.idle_bits::<N>(self.key.get(frame)))?;
        Some(Scan { vector, indices, idle: (first, end.wrapping_sub(first)) })
    }

    /// A range of bits that only an idle turn's item has. From zero to infinity, the numbers and
    /// their bits are in the same order. The others are mostly left to the loop.
    #[inline(always)]
    pub fn idle_bits<N: Float>(&self, key: Value) -> Option<(u64, u64)> {
        let ([less, equal, greater], bits) = (self.idle, key.bits());
        let [infinity, minus_zero] = [f64::INFINITY, -0.0].map(|it| N::narrow(it).value().bits());
        let is_ordered = bits <= infinity;
        let is_distinct = !key.is_number() || (1..=infinity).contains(&(bits & !minus_zero));
        match (less, greater) {
            (true, true) if is_distinct => Some((bits + 1, bits)),
            (false, false) if is_distinct => Some((bits, bits + 1)),
            (_, true) if is_ordered => Some((bits + u64::from(!equal), infinity + 1)),
            _ => is_ordered.then_some((0, bits + u64::from(equal))),
        }
    }
}

impl Position {
    #[inline(always)]
    fn at<N: Float>(&self, frame: Frame, counter: i64) -> Option<i64> {
        let mut sum = self.constant + self.counter * counter;
        for &(term, sign) in &self.terms {
            sum += sign * frame.number::<N>(term).modest()?;
        }
        (sum as u64 <= N::MODEST).then_some(sum)
    }
}
