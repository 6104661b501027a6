//! The rules of portability that hold of a program's text, whether or not that part of it runs.

use rustc_hash::FxHashSet;

use super::{Script, Unportable, Verdict, require};
use crate::generate::code::Level;
use crate::generate::parts::{Part, Role};
use crate::generate::{Constructs, Needs};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Name};

/// Checks that the text rests on no ruling, its parentheses, its uses of `print`, and that no
/// captured variable is ever assigned. Gives the constructs that it uses.
pub fn check_form(Script { tree: program, text, .. }: &Script) -> Verdict<Constructs> {
    let Needs { constructs, ruling } = Needs::of(program, text);
    ruling.map_or(Ok(()), |ruling| Err(Unportable(ruling)))?;
    let mut form = Form::default();
    Part::roots(program).iter().try_for_each(|root| form.part(root))?;
    require(form.assigned.is_disjoint(&form.captured), "it assigns a captured variable")?;
    Ok(constructs)
}

#[derive(Default)]
struct Form<'a> {
    /// The declarations in scope, innermost last.
    scope: Vec<&'a Name>,
    /// How many of them lie outside the innermost closure.
    outside_closure: usize,
    /// Variables, by the place of their declaration.
    assigned: FxHashSet<Span>,
    captured: FxHashSet<Span>,
}

impl<'a> Form<'a> {
    fn part(&mut self, part: &Part<'a>) -> Verdict {
        require(Level::of(part.expr) >= part.level, "it relies on precedence")?;
        let (known, outside_closure) = (self.scope.len(), self.outside_closure);
        if part.role == Role::ClosureBody {
            self.outside_closure = known;
        }
        self.scope.extend(&part.declared);
        match &part.expr.kind {
            ExprKind::Name(_) => {
                let outer =
                    self.declaration(part.expr).filter(|index| *index < self.outside_closure);
                self.captured.extend(outer.map(|index| self.scope[index].span));
            }
            ExprKind::Assign { target, .. } | ExprKind::Symbol(target) => {
                self.assigned.extend(self.declaration(target).map(|index| self.scope[index].span));
            }
            ExprKind::Call { callee, .. } if name_of(callee) == Some("print") => {
                require(part.role == Role::Statement, "it uses the value of 'print'")?;
            }
            _ => {}
        }
        part.children().iter().try_for_each(|child| self.part(child))?;
        self.scope.truncate(known);
        self.outside_closure = outside_closure;
        Ok(())
    }

    /// Where in the scope `expr` is declared, if it is a variable.
    fn declaration(&self, expr: &Expr) -> Option<usize> {
        let name = name_of(expr)?;
        self.scope.iter().rposition(|declared| declared.text == name)
    }
}

fn name_of(expr: &Expr) -> Option<&str> {
    match &expr.kind {
        ExprKind::Name(name) => Some(&name.text),
        _ => None,
    }
}
