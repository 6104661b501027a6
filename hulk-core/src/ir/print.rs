//! The IR as text, for `hulk dump ir`.
//!
//! Names get their ids after a `#` (or a `%`, for locals), since they need not be unique.

use std::fmt::{self, Display, Formatter};

use super::{
    Arithmetic, ClassId, Comparison, Constant, Expr, Function, FunctionId, Items, LocalId, Loop,
    LoopHeader, Program,
};
use crate::id::Id;
use crate::numeral;

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut methods = self.methods.clone();
        methods.sort_by_key(|method| method.class);
        let mut methods = methods.into_iter().peekable();
        for id in self.classes.ids() {
            write!(out, "class {}", self.class_name(id))?;
            while let Some(method) = methods.next_if(|method| method.class == id) {
                let selector = &self.selectors[method.selector];
                let function = self.function_name(method.function);
                write!(out, "\n    {}/{} = {function}", selector.name, selector.arity)?;
            }
            writeln!(out)?;
        }
        for &id in &self.fresh {
            let Some(function) = &self.functions[id] else { continue };
            let printer = Printer { program: self, function, depth: 0 };
            let parameters = list(&function.parameters, ", ", |local| printer.local(*local));
            let body = printer.expr(&function.body);
            writeln!(out, "function {}({parameters}) => {body}", self.function_name(id))?;
        }
        Ok(())
    }
}

impl Program {
    fn class_name(&self, class: ClassId) -> String {
        format!("{}#{}", self.classes[class].name, class.index())
    }

    fn function_name(&self, function: FunctionId) -> String {
        let name = self.functions[function].as_ref().and_then(|function| function.name.as_deref());
        format!("{}#{}", name.unwrap_or_default(), function.index())
    }
}

fn list<'a, T, D: Display>(
    items: &'a [T],
    separator: &'a str,
    show: impl Fn(&'a T) -> D,
) -> impl Display {
    fmt::from_fn(move |out| {
        items.iter().enumerate().try_for_each(|(index, item)| {
            write!(out, "{}{}", if index == 0 { "" } else { separator }, show(item))
        })
    })
}

#[derive(Clone, Copy)]
struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
    depth: usize,
}

impl<'a> Printer<'a> {
    fn expr(self, expr: &'a Expr) -> impl Display {
        fmt::from_fn(move |out| self.write(out, expr))
    }

    fn exprs(self, exprs: &'a [Expr], separator: &'a str) -> impl Display {
        list(exprs, separator, move |expr| self.expr(expr))
    }

    fn local(self, local: LocalId) -> String {
        format!("{}%{}", self.function.locals[local], local.index())
    }

    fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    /// A line end and the next line's indentation, which stops growing so that the text stays
    /// proportional to the program.
    fn line(self) -> String {
        const DEEPEST: usize = 32;
        format!("\n{}", "    ".repeat(self.depth.min(DEEPEST)))
    }

    fn write(self, out: &mut Formatter<'_>, expr: &'a Expr) -> fmt::Result {
        let program = self.program;
        let one = |expr: &'a Expr| self.expr(expr);
        let all = |exprs: &'a [Expr]| self.exprs(exprs, ", ");
        let class_name = |class: &ClassId| program.class_name(*class);
        match expr {
            Expr::Constant(constant) => self.constant(out, constant),
            Expr::Local(local) => write!(out, "{}", self.local(*local)),
            Expr::Define { local, value } => {
                write!(out, "let {} = {}", self.local(*local), one(value))
            }
            Expr::SetLocal { local, value } => {
                write!(out, "({} := {})", self.local(*local), one(value))
            }
            Expr::Global(global) => write!(out, "{}", program.globals[*global]),
            Expr::SetGlobal { global, value } => {
                write!(out, "({} := {})", program.globals[*global], one(value))
            }
            Expr::Negate(operand) => write!(out, "-{}", one(operand)),
            Expr::Not(operand) => write!(out, "!{}", one(operand)),
            Expr::Arithmetic { operator, left, right } => {
                write!(out, "({} {operator} {})", one(left), one(right))
            }
            Expr::Compare { operator, left, right } => {
                write!(out, "({} {operator} {})", one(left), one(right))
            }
            Expr::All(tests) => write!(out, "({})", self.exprs(tests, " & ")),
            Expr::Any(tests) => write!(out, "({})", self.exprs(tests, " | ")),
            Expr::Concat { parts, .. } => write!(out, "Concat({})", all(parts)),
            Expr::Builtin { builtin, arguments, .. } => {
                write!(out, "{builtin:?}({})", all(arguments))
            }
            Expr::Block(items) => {
                let line = self.deeper().line();
                let items = list(items, &line, |item| self.deeper().expr(item));
                write!(out, "{{{line}{items}{}}}", self.line())
            }
            Expr::If { arms, otherwise } => self.conditional(out, arms, otherwise),
            Expr::Loop(turns) => self.repetition(out, turns),
            Expr::Call { function, arguments, .. } => {
                write!(out, "{}({})", program.function_name(*function), all(arguments))
            }
            Expr::CallMethod { selector, arguments, .. } => {
                let name = &program.selectors[*selector].name;
                write!(out, "{}.{name}({})", one(&arguments[0]), all(&arguments[1..]))
            }
            Expr::New { class, fields, .. } => {
                write!(out, "new {}({})", class_name(class), all(fields))
            }
            Expr::Field { object, field, .. } => write!(out, "{}.{field}", one(object)),
            Expr::SetField { object, field, value, .. } => {
                write!(out, "({}.{field} := {})", one(object), one(value))
            }
            Expr::Is { value, test } => {
                write!(out, "({} is {})", one(value), program.tests[*test].name)
            }
            Expr::Cast { value, test, .. } => {
                write!(out, "({} as {})", one(value), program.tests[*test].name)
            }
            Expr::Vector { class, items, .. } => {
                write!(out, "new {}[{}]", class_name(class), all(items))
            }
            Expr::NewVector(new) => {
                write!(out, "new {} of {} ", class_name(&new.class), one(&new.size))?;
                match &new.items {
                    Items::Filled(item) => write!(out, "times ").and(self.constant(out, item)),
                    Items::Computed { index, item } => {
                        write!(out, "({} -> {})", self.local(*index), one(item))
                    }
                }
            }
            Expr::Collect { class, turns } => {
                write!(out, "new {} from ", class_name(class))?;
                self.repetition(out, turns)
            }
            Expr::Index { vector, index, .. } => write!(out, "{}[{}]", one(vector), one(index)),
            Expr::SetIndex { vector, index, value, .. } => {
                write!(out, "({}[{}] := {})", one(vector), one(index), one(value))
            }
        }
    }

    fn constant(self, out: &mut Formatter<'_>, constant: &Constant) -> fmt::Result {
        match constant {
            Constant::Number(value) => {
                write!(out, "{}", numeral::to_text(*value, self.program.width))
            }
            Constant::Boolean(value) => write!(out, "{value}"),
            Constant::String(text) => write!(out, "{text:?}"),
            Constant::Null => write!(out, "null"),
        }
    }

    fn conditional(
        self,
        out: &mut Formatter<'_>,
        arms: &'a [(Expr, Expr)],
        otherwise: &'a Expr,
    ) -> fmt::Result {
        let inner = self.deeper();
        for (index, (condition, body)) in arms.iter().enumerate() {
            let keyword = if index == 0 { "if" } else { "elif" };
            let (condition, body) = (inner.expr(condition), inner.expr(body));
            write!(out, "{keyword} {condition} then {body}{}", inner.line())?;
        }
        write!(out, "else {}", inner.expr(otherwise))
    }

    fn repetition(self, out: &mut Formatter<'_>, turns: &'a Loop) -> fmt::Result {
        match &turns.header {
            LoopHeader::While(condition) => write!(out, "while {}", self.expr(condition)),
            LoopHeader::Range { local, from, below } => {
                let [from, below] = [from, below].map(|end| self.expr(end));
                write!(out, "count {} from {from} below {below}", self.local(*local))
            }
            LoopHeader::Items { local, vector } => {
                write!(out, "each {} of {}", self.local(*local), self.expr(vector))
            }
        }?;
        write!(out, " do {}", self.expr(&turns.body))
    }
}

impl Display for Arithmetic {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Power => "^",
            Self::Minimum => "min",
            Self::Maximum => "max",
        })
    }
}

impl Display for Comparison {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::EqualNumbers => "==",
            Self::Equal => "equals",
        })
    }
}
