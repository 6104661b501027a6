//! Writes programs with no annotations, out of containers, visitors and higher-order functions.
//!
//! Most are right by construction, and in some the writer slips on purpose. The text has marks
//! where the laws change it: [`Sample::text`] takes them out.

use std::collections::BTreeMap;

use hulk_core::tooling::Random;

use super::sort::{Holder, Sort};

/// The declarations that programs take what they name from, one to a line.
const LIBRARY: &str = include_str!("library.hulk");

/// Around an argument that no written type expects.
pub const ARGUMENT: [char; 2] = ['⟨', '⟩'];
/// Where a statement could stand.
pub const GAP: char = '·';

/// Declarations, and two main expressions over them.
#[derive(Clone)]
pub struct Sample {
    pub declarations: Vec<String>,
    pub mains: [String; 2],
}

/// A generated function or method, generic in one sort.
#[derive(Clone)]
struct Helper {
    /// A call of it, up to its arguments.
    call: String,
    /// The sorts of its parameters, of which the first is the generic one.
    parameters: [Sort; 2],
    result: Sort,
}

struct Writer {
    random: Random,
    /// In how many of a thousand expressions it gives another sort than the one wanted.
    slips: usize,
    helpers: Vec<Helper>,
    scope: Vec<(String, Sort)>,
    names: usize,
}

impl Sample {
    /// The program of `seed`.
    pub fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let slips = random.pick(&[0, 0, 0, 10, 40]);
        let mut writer = Writer { random, slips, helpers: Vec::new(), scope: Vec::new(), names: 0 };
        let mut declarations: Vec<_> =
            (0..writer.random.below(3)).map(|_| writer.helper()).collect();
        let mains = [writer.main(), writer.main()];
        let mut unused: BTreeMap<_, _> = LIBRARY.lines().map(|it| (words(it).nth(1), it)).collect();
        let mut unread: Vec<_> = declarations.iter().chain(&mains).map(String::as_str).collect();
        let mut needed = Vec::new();
        while let Some(code) = unread.pop() {
            for line in words(code).filter_map(|word| unused.remove(&Some(word))) {
                unread.push(line);
                needed.push(line.to_owned());
            }
        }
        declarations.extend(needed);
        Self { declarations, mains }
    }

    /// The declarations followed by `main`, with no marks.
    pub fn text(&self, main: &str) -> String {
        let text = format!("{}\n{main}\n", self.declarations.join("\n"));
        text.replace([ARGUMENT[0], ARGUMENT[1], GAP], "")
    }
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|letter: char| !letter.is_alphanumeric())
}

impl Writer {
    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn sort(&mut self, depth: usize) -> Sort {
        let is_generic = self.scope.iter().any(|(_, sort)| *sort == Sort::Parameter);
        Sort::any(&mut self.random, depth, is_generic)
    }

    /// Calls `work` with a new variable of `sort`, and gives its name too.
    fn with(&mut self, sort: &Sort, work: impl FnOnce(&mut Self) -> String) -> (String, String) {
        let name = self.name("v");
        self.scope.push((name.clone(), sort.clone()));
        let code = work(self);
        self.scope.pop();
        (name, code)
    }

    fn helper(&mut self) -> String {
        let [other, result] = [(); 2].map(|()| Sort::any(&mut self.random, 1, true));
        self.scope = vec![("x".into(), Sort::Parameter), ("y".into(), other.clone())];
        let (name, body) = (self.name("help"), self.expression(&result, 2));
        self.scope.clear();
        let (call, declaration) = match self.random.below(3) {
            0 => (format!("{name}("), format!("function {name}(x, y) {{ {GAP}{body}; }}")),
            1 => (
                format!("{name}(2, "),
                format!(
                    "function {name}(n, x, y) => if (n == 0) {{ {GAP}{body}; }} \
                     else same({name}(n - 1, x, y));"
                ),
            ),
            _ => (
                format!("new T{name}().go("),
                format!("type T{name} {{ go(x, y) {{ {GAP}{body}; }} }}"),
            ),
        };
        self.helpers.push(Helper { call, parameters: [Sort::Parameter, other], result });
        declaration
    }

    fn main(&mut self) -> String {
        let count = self.random.between(1, 4);
        self.statements(count)
    }

    /// Some variables, changes to them, and a `print` of each.
    fn statements(&mut self, count: usize) -> String {
        let (sort, depth) = (self.sort(2), self.random.between(1, 3));
        let value = self.expression(&sort, depth);
        let (name, body) = self.with(&sort, |writer| {
            let name = writer.scope[writer.scope.len() - 1].0.clone();
            let change = writer.change(&name, &sort);
            let rest = if count > 1 { writer.statements(count - 1) } else { "0".into() };
            format!("{{ {GAP}{change}; {rest}; {GAP}print({}); }}", writer.observe(&name, &sort))
        });
        format!("(let {name} = {value} in {body})")
    }

    fn change(&mut self, name: &str, sort: &Sort) -> String {
        match sort {
            _ if self.random.percent(40) => "0".into(),
            Sort::Holder(holder, item) if self.random.percent(70) => {
                let item = self.argument(item, 1);
                match holder {
                    Holder::Box => format!("{name}.set({item})"),
                    Holder::Stack => format!("{name}.push({item})"),
                    Holder::List => format!("{name}.add({item})"),
                    Holder::Tree => format!("{name}.put({}, {item})", self.random.below(9)),
                    Holder::Vector => format!("store({name}, {item})"),
                }
            }
            _ => format!("{name} := {}", self.expression(sort, 1)),
        }
    }

    /// Something printable that can only be computed if `code` has the sort `sort`.
    fn observe(&mut self, code: &str, sort: &Sort) -> String {
        match sort {
            Sort::Number => format!("({code} + 1)"),
            Sort::Boolean => format!("(!{code})"),
            Sort::Text | Sort::Parameter => format!("({code} @ \".\")"),
            Sort::Speaker => format!("same(⟨{code}⟩).say()"),
            Sort::Formula => format!("same(⟨{code}⟩).accept(⟨new Show()⟩)"),
            Sort::Holder(Holder::Box, _) if self.random.percent(15) => {
                format!("({code} is Source)")
            }
            Sort::Holder(Holder::Vector, _) if self.random.percent(15) => {
                format!("({code} is Number[])")
            }
            Sort::Holder(holder, item) => {
                let taken = self.take(*holder, code, item);
                self.observe(&taken, item)
            }
            Sort::Pair(first, _) if self.random.percent(50) => {
                self.observe(&format!("{code}.first()"), first)
            }
            Sort::Pair(_, second) => self.observe(&format!("{code}.second()"), second),
            Sort::Function(from, to) => {
                let argument = self.argument(from, 0);
                self.observe(&format!("{code}({argument})"), to)
            }
        }
    }

    /// An item of the `holder` that `code` gives.
    fn take(&mut self, holder: Holder, code: &str, item: &Sort) -> String {
        match holder {
            Holder::Box if self.random.percent(20) => format!("through({code}).get()"),
            Holder::Box => format!("{code}.get()"),
            Holder::Stack => format!("{code}.peek()"),
            Holder::Tree => {
                format!("{code}.find({}, {})", self.random.below(9), self.argument(item, 0))
            }
            Holder::List | Holder::Vector if self.random.percent(25) => format!("last(⟨{code}⟩)"),
            Holder::List => format!("{code}.at(0)"),
            Holder::Vector if self.random.percent(25) => format!("new Tools().first(⟨{code}⟩)"),
            Holder::Vector => format!("{code}[0]"),
        }
    }

    fn argument(&mut self, sort: &Sort, depth: usize) -> String {
        format!("⟨{}⟩", self.expression(sort, depth))
    }

    /// An expression of `sort` that can be followed by a suffix.
    fn expression(&mut self, sort: &Sort, depth: usize) -> String {
        if self.random.below(1000) < self.slips {
            let other = self.sort(1);
            return self.made(&other, 0);
        }
        let known =
            self.scope.iter().filter(|(_, other)| other == sort).map(|(name, _)| name.clone());
        match self.random.any(known.collect::<Vec<_>>()) {
            Some(name) if self.random.percent(if depth == 0 { 85 } else { 30 }) => name,
            _ if depth == 0 || self.random.percent(40) => self.made(sort, depth.saturating_sub(1)),
            _ => self.routed(sort, depth - 1),
        }
    }

    /// A value of `sort` that comes through something generic.
    fn routed(&mut self, sort: &Sort, depth: usize) -> String {
        let (other, holder) = (self.sort(1), Holder::any(&mut self.random));
        let (to_sort, test) = (Sort::function(&other, sort), self.random.percent(50));
        match self.random.below(14) {
            0 => format!(
                "{}({})",
                self.random.pick(&["same", "new Tools().pass"]),
                self.argument(sort, depth)
            ),
            1 => format!(
                "either({test}, {}, {})",
                self.argument(sort, depth),
                self.argument(sort, 0)
            ),
            2 => format!(
                "(if ({test}) same({}) else {})",
                self.argument(sort, depth),
                self.expression(sort, 0)
            ),
            3 => format!("{}({})", self.expression(&to_sort, depth), self.argument(&other, 0)),
            4 => format!(
                "new Task({}, {}).run()",
                self.argument(&to_sort, depth),
                self.argument(&other, 0)
            ),
            5 => format!(
                "twice({}, {})",
                self.argument(&Sort::function(sort, sort), 0),
                self.argument(sort, depth)
            ),
            6 => {
                let (items, start) = (
                    self.argument(&Holder::Vector.of(other.clone()), depth),
                    self.argument(sort, 0),
                );
                let (item, step) = self.with(&other, |writer| writer.expression(sort, depth));
                format!(
                    "fold({items}, {start}, ⟨(so_far, {item}) => either({test}, so_far, {step})⟩)"
                )
            }
            7 => {
                let value = self.expression(&other, depth);
                let (name, body) = self.with(&other, |writer| writer.expression(sort, depth));
                format!("(let {name} = {value} in {{ {GAP}{body}; }})")
            }
            8 if matches!(sort, Sort::Number | Sort::Text | Sort::Boolean) => {
                format!(
                    "new Tools().repeat({}, {})",
                    self.argument(sort, depth),
                    self.random.below(2)
                )
            }
            9..12 if let Some(call) = self.helper_call(sort, depth) => call,
            _ => {
                let code = self.expression(&holder.of(sort.clone()), depth);
                self.take(holder, &code, sort)
            }
        }
    }

    fn helper_call(&mut self, sort: &Sort, depth: usize) -> Option<String> {
        let choices =
            self.helpers.iter().flat_map(|it| sort.parts().into_iter().map(move |part| (it, part)));
        let fitting = choices.filter(|(helper, chosen)| helper.result.with(chosen) == *sort);
        let (helper, chosen) = self
            .random
            .any(fitting.map(|(it, chosen)| (it.clone(), chosen)).collect::<Vec<_>>())?;
        let [x, y] =
            helper.parameters.map(|parameter| self.expression(&parameter.with(&chosen), depth));
        Some(format!("{}{x}, {y})", helper.call))
    }

    /// A new value of `sort`.
    fn made(&mut self, sort: &Sort, depth: usize) -> String {
        let is_deep = depth > 0;
        match sort {
            Sort::Number if is_deep => {
                format!("same({}).accept(⟨new Evaluate()⟩)", self.argument(&Sort::Formula, depth))
            }
            Sort::Number => self.random.below(10).to_string(),
            Sort::Text if self.random.percent(40) => {
                format!("new Chorus().sing(⟨{}⟩)", self.literal(&Sort::Speaker, depth))
            }
            Sort::Text => format!("\"{}\"", self.random.pick(&["a", "b", "c"])),
            Sort::Boolean => self.random.percent(50).to_string(),
            Sort::Speaker => format!("new {}()", self.random.pick(&["Cat", "Dog", "Robot"])),
            Sort::Formula => match self.random.below(if is_deep { 5 } else { 1 }) {
                0 => format!("new Literal({})", self.argument(&Sort::Number, 0)),
                1 => format!("same({}).accept(⟨new Mirror()⟩)", self.argument(sort, depth)),
                2 | 3 => format!("new Group(⟨{}⟩)", self.literal(sort, depth)),
                _ => format!("new Sum({}, {})", self.argument(sort, depth), self.argument(sort, 0)),
            },
            Sort::Parameter => "x".into(),
            Sort::Holder(holder, item) => self.holder(*holder, item, depth),
            Sort::Pair(a, b) => match (self.argument(a, depth), self.argument(b, depth)) {
                (a, b) if self.random.percent(25) => format!("new Pair({b}, {a}).swap()"),
                (a, b) => format!("new Pair({a}, {b})"),
            },
            Sort::Function(from, to) => self.function(from, to, depth),
        }
    }

    fn holder(&mut self, holder: Holder, item: &Sort, depth: usize) -> String {
        if depth > 0 && matches!(holder, Holder::Box | Holder::Vector) && self.random.percent(40) {
            let other = self.sort(1);
            let source = self.expression(&holder.of(other.clone()), depth - 1);
            let change = self.argument(&Sort::function(&other, item), depth - 1);
            return match holder {
                Holder::Box => format!("{source}.map({change})"),
                _ => format!("map(⟨{source}⟩, {change})"),
            };
        }
        let is_other_way = self.random.percent(35);
        if holder == Holder::Vector && !is_other_way {
            return self.literal(item, depth);
        }
        let item = self.expression(item, depth);
        match (holder, is_other_way) {
            (Holder::Box, true) => format!("new Crate(⟨{item}⟩)"),
            (Holder::Box, false) => format!("new Box(⟨{item}⟩)"),
            (Holder::Stack, true) => format!("fresh().push(⟨{item}⟩)"),
            (Holder::Stack, false) => format!("new Stack(⟨new Bottom()⟩).push(⟨{item}⟩)"),
            (Holder::List, _) => format!("new List().add(⟨{item}⟩)"),
            (Holder::Tree, _) => format!("new Leaf().put({}, ⟨{item}⟩)", self.random.below(9)),
            (Holder::Vector, _) => format!("single(⟨{item}⟩)"),
        }
    }

    fn literal(&mut self, item: &Sort, depth: usize) -> String {
        let items = [depth, 0].into_iter().take(self.random.between(1, 2));
        let items: Vec<_> = items.map(|depth| self.expression(item, depth)).collect();
        format!("[{}]", items.join(", "))
    }

    fn function(&mut self, from: &Sort, to: &Sort, depth: usize) -> String {
        match self.random.below(6) {
            0 if from == to => "same".into(),
            1 => format!("constant({})", self.argument(to, depth)),
            2 if depth > 0 => {
                let between = self.sort(1);
                let parts = [(&between, to), (from, &between)].map(|(a, b)| Sort::function(a, b));
                let [outer, inner] = parts.map(|part| self.argument(&part, depth - 1));
                format!("compose({outer}, {inner})")
            }
            _ => {
                let (name, body) = self.with(from, |writer| match to {
                    Sort::Text => {
                        let name = writer.scope[writer.scope.len() - 1].0.clone();
                        format!("\"\" @ {}", writer.observe(&name, from))
                    }
                    _ => writer.expression(to, depth),
                });
                format!("(({name}) => {body})")
            }
        }
    }
}
