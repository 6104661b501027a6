//! Closure conversion: each lambda becomes a class, whose fields are the variables that it shares
//! and whose method `invoke` is its body.
//!
//! A shared variable that is never assigned is copied into the field. One that is assigned lives in
//! a *cell*, an object with one field, and the cell is what gets copied.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::id::Table;
use crate::ir::{
    Class, ClassId, ClassKind, Expr, Function, Lambda, LocalId, Method, Program, SiteId,
};

/// Takes the lambdas out of `function`, and defines their bodies in `program`.
pub fn convert(function: &mut Function, program: &mut Program) {
    let mut has_lambda = false;
    function.body.for_each(&mut |expr| has_lambda |= matches!(expr, Expr::Lambda(_)));
    if !has_lambda {
        return;
    }
    let cells = find_cells(function);
    let names = mem::take(&mut function.locals);
    let mut converter = Converter { program, names, cells, cell_class: None, scopes: Vec::new() };
    let scope = converter.function(&mut function.parameters, &mut function.body, Scope::default());
    function.locals = scope.locals;
}

/// The locals that are both assigned and shared with a lambda, each with that lambda's site.
fn find_cells(function: &mut Function) -> FxHashMap<LocalId, SiteId> {
    #[derive(Default)]
    struct Uses {
        /// The lambda in which each local was first seen, which is the one that makes it.
        homes: FxHashMap<LocalId, Option<ClassId>>,
        shared: FxHashMap<LocalId, SiteId>,
        assigned: FxHashSet<LocalId>,
    }
    fn search(expr: &mut Expr, mut inside: Option<(ClassId, SiteId)>, uses: &mut Uses) {
        if let Expr::Lambda(lambda) = expr {
            inside = Some((lambda.class, lambda.site));
            uses.homes.extend(lambda.parameters.iter().map(|local| (*local, Some(lambda.class))));
        }
        if let Expr::SetLocal { local, .. } = expr {
            uses.assigned.insert(*local);
        }
        if let Some(&mut local) = expr.local_mut() {
            let home = *uses.homes.entry(local).or_insert(inside.map(|(class, _)| class));
            if let Some((_, site)) = inside.filter(|(class, _)| home != Some(*class)) {
                uses.shared.insert(local, site);
            }
        }
        expr.for_each_child_mut(|child| search(child, inside, uses));
    }
    let mut uses = Uses::default();
    uses.homes.extend(function.parameters.iter().map(|local| (*local, None)));
    search(&mut function.body, None, &mut uses);
    uses.shared.retain(|local, _| uses.assigned.contains(local));
    uses.shared
}

/// A function that is being written: the original one, or the body of a lambda in it.
#[derive(Default)]
struct Scope {
    locals: Table<LocalId, SmolStr>,
    /// The new id of each original local that this function makes.
    own: FxHashMap<LocalId, LocalId>,
    /// For a lambda: its receiver, and its site.
    receiver: Option<(LocalId, SiteId)>,
    /// The field of each original local that it shares with the functions around it.
    fields: FxHashMap<LocalId, usize>,
}

struct Converter<'a> {
    program: &'a mut Program,
    /// The names of the original locals.
    names: Table<LocalId, SmolStr>,
    cells: FxHashMap<LocalId, SiteId>,
    cell_class: Option<ClassId>,
    /// Outermost first.
    scopes: Vec<Scope>,
}

impl Converter<'_> {
    fn function(&mut self, parameters: &mut [LocalId], body: &mut Expr, scope: Scope) -> Scope {
        self.scopes.push(scope);
        let mut items: Vec<Expr> =
            parameters.iter_mut().filter_map(|local| self.receive(local)).collect();
        self.expression(body);
        if !items.is_empty() {
            items.push(body.take());
            *body = Expr::Block(items);
        }
        self.scopes.pop().expect("it was pushed above")
    }

    fn expression(&mut self, expr: &mut Expr) {
        if let Expr::Lambda(lambda) = expr {
            *expr = self.lambda(lambda);
            return;
        }
        let prelude = expr.turn_variable_mut().and_then(|(local, _)| self.receive(local));
        if let Expr::Block(items) = expr
            && let Some(last @ Expr::Define { .. }) = items.last_mut()
            && let Expr::Define { value, .. } = last.take()
        {
            // Nothing sees this variable, and the block's value must not become a cell.
            *last = *value;
        }
        expr.for_each_child_mut(|child| self.expression(child));
        match expr {
            Expr::Local(local) => {
                let (variable, cell) = (self.variable(*local), self.cells.get(local));
                *expr = match cell {
                    Some(&site) => Expr::Field { object: Box::new(variable), field: 0, site },
                    None => variable,
                };
            }
            Expr::SetLocal { local, value } => match self.cells.get(local) {
                Some(&site) => {
                    let (object, value) = (Box::new(self.variable(*local)), Box::new(value.take()));
                    *expr = Expr::SetField { object, field: 0, value, site };
                }
                None => *local = self.innermost().own[local],
            },
            Expr::Define { local, value } => *expr = self.define(*local, value.take()),
            _ => {
                if let (Some(prelude), Some((_, body))) = (prelude, expr.turn_variable_mut()) {
                    *body = Expr::Block(vec![prelude, body.take()]);
                }
            }
        }
    }

    fn lambda(&mut self, lambda: &mut Lambda) -> Expr {
        let Lambda { class, site, .. } = *lambda;
        let mut scope = Scope::default();
        let receiver = scope.locals.push("closure".into());
        scope.receiver = Some((receiver, site));
        let Scope { locals, fields, .. } =
            self.function(&mut lambda.parameters, &mut lambda.body, scope);

        let selector = self.program.invoke(lambda.parameters.len());
        let parameters = [receiver].into_iter().chain(lambda.parameters.drain(..)).collect();
        let (function, body) = (self.program.declare(), lambda.body.take());
        self.program
            .define(function, Function { name: Some("lambda".into()), parameters, locals, body });
        self.program.methods.push(Method { class, selector, function });

        let mut shared: Vec<(LocalId, usize)> = fields.into_iter().collect();
        shared.sort_by_key(|(_, field)| *field);
        let fields = shared.into_iter().map(|(local, _)| self.variable(local)).collect();
        Expr::New { class, fields, site }
    }

    fn innermost(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("a function is being written")
    }

    /// A new local of the function being written, which stands for `original` from now on.
    fn adopt(&mut self, original: LocalId) -> LocalId {
        let name = self.names[original].clone();
        let scope = self.innermost();
        let local = scope.locals.push(name);
        scope.own.insert(original, local);
        local
    }

    /// Makes the variable `original`, in a cell if it needs one.
    fn define(&mut self, original: LocalId, mut value: Expr) -> Expr {
        if let Some(&site) = self.cells.get(&original) {
            let cell = || Class { name: "Cell".into(), kind: ClassKind::Object };
            let class = *self.cell_class.get_or_insert_with(|| self.program.classes.push(cell()));
            value = Expr::New { class, fields: vec![value], site };
        }
        Expr::Define { local: self.adopt(original), value: Box::new(value) }
    }

    /// Adopts a parameter or a loop's variable. If it needs a cell, gives the statement that makes
    /// that.
    fn receive(&mut self, local: &mut LocalId) -> Option<Expr> {
        let original = *local;
        *local = self.adopt(original);
        self.cells.contains_key(&original).then(|| self.define(original, Expr::Local(*local)))
    }

    /// The value of `original`, or its cell, as the function being written reaches it.
    fn variable(&mut self, original: LocalId) -> Expr {
        let scope = self.innermost();
        if let Some(&local) = scope.own.get(&original) {
            return Expr::Local(local);
        }
        let (receiver, site) =
            scope.receiver.expect("only a lambda names a local that it didn't make");
        let count = scope.fields.len();
        let field = *scope.fields.entry(original).or_insert(count);
        Expr::Field { object: Box::new(Expr::Local(receiver)), field, site }
    }
}
