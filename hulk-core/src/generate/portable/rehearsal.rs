//! Runs a program by walking its tree: variables, control flow and vectors.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::order::{Effect, Order};
use super::value::{FOREIGN, Scope, Store, Value};
use super::{Script, Verdict, require};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Item, Iteration, NewVector};

/// What a portable program does.
pub struct Performance {
    /// What it prints.
    pub output: String,
    /// How many expressions it evaluates.
    pub steps: usize,
}

/// Is told each value that the text at a place comes to have.
pub type Audience<'a> = &'a mut dyn FnMut(Span, &Value);

/// Runs `script` for `steps` steps at most, unless it does something that is not portable.
pub fn rehearse(
    script: &mut Script,
    steps: usize,
    order: Order,
    audience: Audience,
) -> Verdict<Performance> {
    let tree = script.expanded()?;
    let mut rehearsal = Rehearsal {
        declarations: tree
            .items
            .iter()
            .filter_map(|item| Some((item.name()?.text.as_str(), item)))
            .collect(),
        store: Store::default(),
        output: String::new(),
        frozen: None,
        order,
        effects: Vec::new(),
        walked: Vec::new(),
        calls: 0,
        steps_left: steps,
        audience,
    };
    for item in &tree.items {
        if let Item::Expr(main) = item {
            rehearsal.evaluate(main, Scope::default())?;
        }
    }
    Ok(Performance { steps: steps - rehearsal.steps_left, output: rehearsal.output })
}

/// A run in progress.
pub struct Rehearsal<'a> {
    pub(super) declarations: FxHashMap<&'a str, &'a Item>,
    pub(super) store: Store<'a>,
    pub(super) output: String,
    /// To the right of `&` or `|`, the age of the store when that operand began. Older cells must
    /// not change, and nothing may be printed.
    pub(super) frozen: Option<usize>,
    pub(super) order: Order,
    /// All that has been done so far.
    pub(super) effects: Vec<Effect>,
    /// The cells of the vectors that loops are walking. A compiler may have copied them.
    walked: Vec<Range<usize>>,
    /// How many calls are in progress.
    pub(super) calls: usize,
    steps_left: usize,
    audience: Audience<'a>,
}

impl<'a> Rehearsal<'a> {
    /// The value of `expr`, for some use.
    pub(super) fn value(&mut self, expr: &'a Expr, scope: Scope) -> Verdict<Value<'a>> {
        self.evaluate(expr, scope)?.specified()
    }

    /// The values of `exprs`, which stand beside all that was done since `mark`.
    pub(super) fn values(
        &mut self,
        exprs: &'a [Expr],
        scope: Scope,
        mark: usize,
    ) -> Verdict<Vec<Value<'a>>> {
        exprs.iter().map(|expr| self.beside(mark, |this| this.value(expr, scope))).collect()
    }

    fn read(&mut self, cell: usize) -> Verdict<Value<'a>> {
        self.effects.push(Effect::Read(cell));
        self.store.read(cell)
    }

    fn step(&mut self) -> Verdict {
        require(self.steps_left > 0, "it runs for too long").map(|()| self.steps_left -= 1)
    }

    fn evaluate(&mut self, expr: &'a Expr, scope: Scope) -> Verdict<Value<'a>> {
        self.step()?;
        let value = match &expr.kind {
            ExprKind::Number(literal) => Value::small(literal.parse().map_err(|_| FOREIGN)?)?,
            ExprKind::String(text) => Value::String(text.clone()),
            ExprKind::Boolean(boolean) => Value::Boolean(*boolean),
            ExprKind::Name(_) | ExprKind::Member { .. } | ExprKind::Index { .. } => {
                let cell = self.place(expr, scope)?;
                self.read(cell)?
            }
            ExprKind::Group(inner) => self.evaluate(inner, scope)?,
            ExprKind::Promised(promise) => self.evaluate(&promise.value, scope)?,
            ExprKind::Unary { operator, operand } => self.unary(*operator, operand, scope)?,
            ExprKind::Chain { first, links } => self.chain(first, links, scope)?,
            ExprKind::Assign { target, value } => self.assign(target, value, scope)?,
            ExprKind::Is { value, target } => Value::Boolean(self.test(value, target, scope)?.1),
            ExprKind::As { value, target } => {
                let (object, belongs) = self.test(value, target, scope)?;
                require(belongs, "a cast fails").map(|()| Value::Object(object))?
            }
            ExprKind::Call { callee, arguments } => self.call(callee, arguments, scope)?,
            ExprKind::New { name, arguments } => self.instantiate(name, arguments, scope)?,
            ExprKind::Lambda(lambda) => Value::Closure(lambda, scope),
            ExprKind::Vector(_) | ExprKind::Generator(_) | ExprKind::NewVector(_) => {
                let items = self.items(expr, scope)?;
                self.store.vector(items)
            }
            _ => self.control(expr, scope)?,
        };
        (self.audience)(expr.span, &value);
        Ok(value)
    }

    fn control(&mut self, expr: &'a Expr, mut scope: Scope) -> Verdict<Value<'a>> {
        let mut last = Value::Unspecified;
        match &expr.kind {
            ExprKind::Block(items) => {
                for item in items {
                    last = self.evaluate(item, scope)?;
                }
            }
            ExprKind::Let { bindings, body: Some(body) } => {
                for binding in bindings {
                    let value = self.value(&binding.value, scope)?;
                    scope = self.store.bind(&binding.name, value, scope);
                }
                last = self.evaluate(body, scope)?;
            }
            ExprKind::If { arms, otherwise } => {
                for arm in arms {
                    if self.value(&arm.condition, scope)?.boolean()? {
                        return self.evaluate(&arm.body, scope);
                    }
                }
                last = self.evaluate(otherwise, scope)?;
            }
            ExprKind::While { condition, body } => {
                while self.value(condition, scope)?.boolean()? {
                    last = self.evaluate(body, scope)?;
                }
            }
            ExprKind::For(iteration) => last = self.turns(iteration, scope)?.pop().unwrap_or(last),
            _ => return Err(FOREIGN),
        }
        Ok(last)
    }

    /// The value of each turn of a `for` or a generator.
    fn turns(&mut self, iteration: &'a Iteration, scope: Scope) -> Verdict<Vec<Value<'a>>> {
        let mut source = self.value(&iteration.items, scope)?;
        let mut values = Vec::new();
        self.walked.push(if let Value::Vector(cells) = &source { cells.clone() } else { 0..0 });
        while let Some(item) = self.next_item(&mut source)? {
            let scope = self.store.bind(&iteration.variable, item, scope);
            values.push(self.evaluate(&iteration.body, scope)?);
        }
        self.walked.pop();
        Ok(values)
    }

    fn next_item(&mut self, source: &mut Value<'a>) -> Verdict<Option<Value<'a>>> {
        match source {
            Value::Counter(numbers) => {
                Ok(numbers.next().map(|number| Value::Number(number.into())))
            }
            Value::Vector(cells) => cells.next().map(|cell| self.read(cell)).transpose(),
            Value::Object(object) => {
                let goes_on = self.send(*object, "next", Vec::new())?.boolean()?;
                goes_on.then(|| self.send(*object, "current", Vec::new())).transpose()
            }
            _ => Err(FOREIGN),
        }
    }

    /// The items of a new vector.
    fn items(&mut self, vector: &'a Expr, scope: Scope) -> Verdict<Vec<Value<'a>>> {
        let items = match &vector.kind {
            ExprKind::Vector(items) => self.values(items, scope, self.mark())?,
            ExprKind::Generator(iteration) => self.turns(iteration, scope)?,
            ExprKind::NewVector(vector) => self.sized_items(vector, scope)?,
            _ => return Err(FOREIGN),
        };
        require(!items.is_empty(), "a vector is empty").map(|()| items)
    }

    fn sized_items(&mut self, vector: &'a NewVector, scope: Scope) -> Verdict<Vec<Value<'a>>> {
        let size = self.value(&vector.size, scope)?.number()?;
        let mark = self.mark();
        let item = |index: i32| {
            let Some((name, item)) = &vector.initializer else {
                return self.step().map(|()| Value::Unspecified);
            };
            let scope = self.store.bind(name, Value::Number(index.into()), scope);
            self.beside(mark, |this| this.value(item, scope))
        };
        (0..size as i32).map(item).collect()
    }

    /// The cell of a variable, an attribute or an item.
    fn place(&mut self, expr: &'a Expr, scope: Scope) -> Verdict<usize> {
        match &expr.kind {
            ExprKind::Name(name) => self.store.find(name, scope).ok_or(FOREIGN),
            ExprKind::Promised(promise) => self.place(&promise.value, scope),
            ExprKind::Member { object, name } => {
                let object = self.value(object, scope)?.object()?;
                self.store.find(name, object.attributes).ok_or(FOREIGN)
            }
            ExprKind::Index { vector, index } => {
                let mark = self.mark();
                let Value::Vector(cells) = self.value(vector, scope)? else { return Err(FOREIGN) };
                let index = self.beside(mark, |this| this.value(index, scope))?.number()?;
                require((0.0..cells.len() as f64).contains(&index), "an index is out of range")?;
                Ok(cells.start + index as usize)
            }
            _ => Err(FOREIGN),
        }
    }

    fn assign(&mut self, target: &'a Expr, value: &'a Expr, scope: Scope) -> Verdict<Value<'a>> {
        let mark = self.mark();
        let cell = self.place(target, scope)?;
        let value = self.beside(mark, |this| this.value(value, scope))?;
        let is_walked = self.walked.iter().any(|cells| cells.contains(&cell));
        require(!is_walked, "it changes a vector that a loop is walking")?;
        self.effects.push(Effect::Write(cell));
        require(
            self.frozen.is_none_or(|age| cell >= age),
            "it assigns to the right of '&' or '|'",
        )?;
        self.store.write(cell, value.clone());
        Ok(value)
    }
}
