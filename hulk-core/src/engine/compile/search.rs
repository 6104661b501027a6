//! Finds the tests that make a turn of a counted loop idle, for a [`Search`].

use std::slice;

use super::Compiler;
use crate::engine::batch::Turn;
use crate::engine::search::{MOST_TERMS, MOST_TESTS, Path, Position, Search, Test};
use crate::ir::{Arithmetic, Comparison, Constant, Expr, effects};
use crate::runtime::{Float, Kept, Leaf, Value};

struct Finder<'c, 'a, N> {
    compiler: &'c mut Compiler<'a, N>,
    turn: Turn,
    body: &'c [Expr],
    /// Whether the body assigns none of the variables that have been met.
    is_steady: bool,
}

impl<N: Float> Compiler<'_, N> {
    /// The search for a loop that makes `tests` before `body`, if some of its turns do nothing.
    pub(super) fn search(
        &mut self,
        turn: Turn,
        tests: &[Expr],
        body: &[Expr],
    ) -> Option<Kept<Search>> {
        let (condition, idle) = match (tests, body) {
            _ if !self.image.specializes => return None,
            ([test], []) => (test, true),
            ([], [Expr::If { arms, otherwise }]) => match &arms[..] {
                [(condition, then), ..] if then.is_leaf() => (condition, true),
                [(condition, _)] if otherwise.is_leaf() => (condition, false),
                _ => return None,
            },
            _ => return None,
        };
        let parts = match (condition, idle) {
            (Expr::Any(parts), true) | (Expr::All(parts), false) => parts,
            _ => slice::from_ref(condition),
        };
        let mut finder = Finder { compiler: self, turn, body, is_steady: true };
        // An idle turn stops at the part that says so, and never sees those that are left out.
        let tests = parts.iter().take(MOST_TESTS).map_while(|part| finder.test(part, idle));
        let search = Search::new::<N>(tests.collect(), finder.is_steady)?;
        Some(self.image.arena.keep(search))
    }
}

impl<N: Float> Finder<'_, '_, N> {
    /// `test`, which makes a turn idle if it gives `idle`.
    fn test(&mut self, test: &Expr, idle: bool) -> Option<Test> {
        let truth = Expr::Constant(Constant::Boolean(true));
        let (item, operator, key, sign) = match test {
            Expr::Not(opposite) => return self.test(opposite, !idle),
            Expr::Compare { operator, left, right } if self.leaf(left).is_some() => {
                (&**right, *operator, &**left, -1)
            }
            Expr::Compare { operator, left, right } => (&**left, *operator, &**right, 1),
            _ => (test, Comparison::Equal, &truth, 1),
        };
        let idle = [-sign, 0, sign].map(|order| operator.holds(order, 0) == idle);
        let (item, key) = (self.path(item).filter(|it| it.index.counter != 0)?, self.leaf(key)?);
        let constant = key.as_constant();
        let may_be_text = operator == Comparison::Equal && !constant.is_some_and(Value::is_boolean);
        let test = Test { item, key, idle, may_be_text, known_bits: None };
        Some(Test { known_bits: constant.and_then(|key| test.idle_bits::<N>(key)), ..test })
    }

    /// `expr`, if it is a leaf other than the loop's variable.
    fn leaf(&mut self, expr: &Expr) -> Option<Leaf> {
        self.is_steady &= !expr.is_leaf() || effects::is_unchanged_by(expr, self.body);
        (expr.as_local() != Some(self.turn.local())).then(|| self.compiler.leaf_of(expr))?
    }

    /// The way to `expr`. If that does not depend on the counter, its index is empty.
    fn path(&mut self, expr: &Expr) -> Option<Path> {
        let start = |root, index| Some(Path { root, steps: Vec::new(), index, part: None });
        let mut step = Position::default();
        let mut path = match (expr, self.turn) {
            (Expr::Local(local), Turn::Read(item, vector)) if *local == item => {
                return start(vector, Position { counter: 1, ..step });
            }
            (Expr::Field { object, field, .. }, _) => {
                step.constant = *field as i64;
                self.path(object)?
            }
            (Expr::Index { vector, index, .. }, _) => {
                self.add_terms(index, 1, &mut step).filter(|&count| count <= MOST_TERMS)?;
                self.path(vector)?
            }
            _ => return start(self.leaf(expr)?.as_slot()?, step),
        };
        match (step.counter, path.index.counter, &path.part) {
            (0, 0, _) => path.steps.push(step),
            (_, 0, _) => path.index = step,
            (0, _, None) => path.part = Some(step),
            _ => return None,
        }
        Some(path)
    }

    /// Adds `expr` to `sum` with this sign, and tells how many terms it has.
    fn add_terms(&mut self, expr: &Expr, sign: i64, sum: &mut Position) -> Option<usize> {
        use Arithmetic::{Add, Subtract};
        match (expr, self.turn) {
            (Expr::Arithmetic { operator: operator @ (Add | Subtract), left, right }, _) => {
                let other = if *operator == Add { sign } else { -sign };
                return Some(self.add_terms(left, sign, sum)? + self.add_terms(right, other, sum)?);
            }
            (&Expr::Constant(Constant::Number(number)), _) => {
                sum.constant += sign * N::narrow(number).modest()?;
            }
            (Expr::Local(local), Turn::Count(counter)) if *local == counter => sum.counter += sign,
            _ => sum.terms.push((self.leaf(expr)?.as_slot()?, sign)),
        }
        Some(1)
    }
}
